"""The addresses of the fuel lists."""

from django.urls import path

from reports.fuel import views
from reports.fuel.due import FuelDueList
from reports.fuel.listing import FuelList

urlpatterns = [
    path("fuel/", views.show, {"kind": FuelList}, name=FuelList.route),
    path("fuel/due/", views.show, {"kind": FuelDueList}, name=FuelDueList.route),
    path("fuel/verified-data/", views.imo_data, name="fuel-imo-data"),
]
