"""Routes of survey reports and handover archives."""

from django.urls import path

from surveys.documents import views

urlpatterns = [
    path("ships/<int:pk>/archive/", views.archive, name="ship-archive"),
    path("surveys/<int:pk>/report/", views.report, name="survey-report"),
]
