from django.urls import include, path

from reports import calendar_feed
from reports.queue import views as queue
from reports.search.views import search
from reports.ship import views as ship
from reports.survey.views import survey
from reports.technical_files.views import technical_file

urlpatterns = [
    path("", queue.home, name="home"),
    path("queue/<slug:slug>/", queue.queue, name="queue"),
    path("search/", search, name="search"),
    path("ships/<int:pk>/", ship.ship, name="ship"),
    path("ships/<int:pk>/history/", ship.history, name="ship-history"),
    path("ships/<int:pk>/status.pdf", ship.report, name="ship-status-report"),
    path("surveys/<int:pk>/", survey, name="survey"),
    path("technical-files/<int:pk>/", technical_file, name="technical-file"),
    path("calendar/<str:token>.ics", calendar_feed.feed, name="calendar"),
    path("", include("reports.lists.urls")),
    path("", include("reports.planner.urls")),
    path("", include("reports.dashboards.urls")),
]
