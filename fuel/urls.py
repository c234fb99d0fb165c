"""The address of a fuel report."""

from django.urls import path

from fuel import views

urlpatterns = [path("fuel/reports/<int:pk>/", views.report_page, name="fuel_report")]
