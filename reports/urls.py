"""The addresses of the reports."""

from django.urls import include, path

from reports import calendar_feed
from reports.matrix import views as matrix

urlpatterns = [
    path("calendar/<str:token>.ics", calendar_feed.feed, name="calendar"),
    path("matrix/", matrix.show, name="matrix"),
    path("", include("reports.lists.urls")),
    path("", include("reports.fuel.urls")),
    path("", include("reports.dashboards.urls")),
]
