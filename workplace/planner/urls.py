"""The addresses of the planner."""

from django.urls import path

from workplace.planner import booking, views

urlpatterns = [
    path("planner/", views.planner, name="planner"),
    path("planner/book/", booking.book, name="planner-book"),
]
