"""The addresses of the lists."""

from django.urls import path

from reports.lists import views
from reports.lists.certificates import CertificateList
from reports.lists.due import DueList
from reports.lists.findings import FindingList
from reports.lists.indices import IndexList
from reports.lists.lapses import LapseList
from reports.lists.ships import ShipList
from reports.lists.standings import StandingList
from reports.lists.surveys import SurveyList

LISTS = {
    "ships/": ShipList,
    "due/": DueList,
    "surveys/": SurveyList,
    "certificates/": CertificateList,
    "findings/": FindingList,
    "lapses/": LapseList,
    "indices/": IndexList,
}

urlpatterns = [
    *(path(at, views.show, {"kind": kind}, name=kind.route) for at, kind in LISTS.items()),
    path("certificates/status/", views.show, {"kind": StandingList}, name=StandingList.route),
    path("companies/names/", views.company_names, name="company-names"),
]
