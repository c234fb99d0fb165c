"""The ship page's card of signed PDFs."""

from collections import defaultdict
from datetime import date

from django.db.models import prefetch_related_objects
from django.http import HttpRequest
from django.template.loader import render_to_string

from certificates.documents.content import grouped
from surveys.documents.handover import SENDERS
from surveys.documents.report import report_number
from surveys.due.records import ShipRecords
from ui.pages import user_of


def section(request: HttpRequest, records: ShipRecords, on: date) -> str:
    ship, by_number = records.ship, defaultdict(list)
    documents = list(ship.documents.filter(dated__lte=on).defer("content").order_by("-pk"))
    prefetch_related_objects(documents, "certificate")
    for document in documents:
        by_number[document.number].append(document)
    may_send = user_of(request).has_role(*SENDERS) and bool(records.certificates)
    if not by_number and not (may_send and ship.flag_since):
        return ""
    valid_reports = {report_number(survey) for survey in records.surveys}
    rows = [
        {
            "latest": latest,
            "earlier": earlier,
            "tracking_number": latest.certificate and grouped(latest.certificate.tracking_number),
            "void_report": not latest.certificate and number not in valid_reports,
        }
        for number, (latest, *earlier) in by_number.items()
    ]
    context = {
        "ship": ship,
        "rows": sorted(rows, key=lambda row: not row["tracking_number"]),
        "failed": [d for versions in by_number.values() for d in versions if d.error],
        "may_send": may_send,
    }
    return render_to_string("workplace/sections/documents.html", context, request)
