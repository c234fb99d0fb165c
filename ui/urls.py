"""The address of the dialogs."""

from django.urls import path

from ui import views

urlpatterns = [
    path("do/<slug:slug>/", views.dialog, name="dialog"),
    path("do/<slug:slug>/<int:pk>/", views.dialog, name="dialog"),
]
