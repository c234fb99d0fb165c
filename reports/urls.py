from django.urls import include, path

from reports import views

urlpatterns = [
    path("", views.home, name="home"),
    path("ships/<int:pk>/", views.ship, name="ship"),
    path("surveys/<int:pk>/", views.survey, name="survey"),
    path("", include("reports.lists.urls")),
]
