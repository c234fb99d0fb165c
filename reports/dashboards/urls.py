"""The addresses of the dashboards."""

from django.urls import path

from reports.dashboards.views import DASHBOARDS, show

urlpatterns = [
    path(f"dashboards/{each.path}", show, {"dashboard": each}, name=each.route)
    for each in DASHBOARDS
]
