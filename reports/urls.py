"""The addresses of the reports."""

from django.urls import include, path

from reports import calendar_feed

urlpatterns = [
    path("calendar/<str:token>.ics", calendar_feed.feed, name="calendar"),
    path("", include("reports.lists.urls")),
    path("", include("reports.dashboards.urls")),
]
