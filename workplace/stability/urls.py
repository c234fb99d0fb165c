"""The addresses of the stability pages."""

from django.urls import path

from workplace.stability import views

urlpatterns = [
    path("ships/<int:pk>/stability/", views.check, name="check-stability"),
    path("stability/<int:pk>/", views.recorded, name="stability-check"),
]
