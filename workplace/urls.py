"""The addresses of the workplace's pages."""

from django.urls import include, path

from workplace.following import following
from workplace.fuel.bulk import take_step
from workplace.queue import views as queue
from workplace.search import search
from workplace.ship import views as ship
from workplace.survey.views import survey
from workplace.technical_files.views import technical_file

urlpatterns = [
    path("", queue.home, name="home"),
    path("queue/<slug:slug>/", queue.queue, name="queue"),
    path("following/", following, name="following"),
    path("fuel/all/<slug:slug>/", take_step, name="fuel-step"),
    path("search/", search, name="search"),
    path("ships/status.pdf", ship.fleet_report, name="fleet-status-report"),
    path("ships/<int:pk>/", ship.ship, name="ship"),
    path("ships/<int:pk>/history/", ship.history, name="ship-history"),
    path("ships/<int:pk>/status.pdf", ship.report, name="ship-status-report"),
    path("surveys/<int:pk>/", survey, name="survey"),
    path("technical-files/<int:pk>/", technical_file, name="technical-file"),
    path("", include("workplace.planner.urls")),
    path("", include("workplace.visit.urls")),
    path("", include("workplace.stability.urls")),
]
