"""The addresses of a visit's pages."""

from django.urls import path

from workplace.visit import views

urlpatterns = [
    path("ships/<int:pk>/visits/book/", views.book, name="book-visit"),
    path("ships/<int:pk>/visits/record/", views.record, name="record-visit"),
    path("visits/<int:pk>/", views.visit, name="visit"),
    path("visits/<int:pk>/move/", views.move, name="move-visit"),
    path("visits/<int:pk>/complete/", views.complete, name="complete-visit"),
]
