"""The steps that are taken for many fuel reports at once, and which reports each is for."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from fuel.services.batches import Batch
from fuel.services.reports import VERIFIERS, verify_reports
from fuel.services.statements import issue_statements, mark_all_sent
from ships.roles import WORKERS, Role


@dataclass(frozen=True)
class Step:
    title: Any
    about: Any
    # What became of the reports for which it was taken.
    done: Any
    roles: tuple[Role, ...]
    service: Callable[..., Batch]
    # The events of a ship's history that bring a report to this step.
    events: tuple[str, ...]
    # The list's filters, and a further condition, that select the reports.
    filters: Mapping[str, str]
    condition: Q = Q()  # noqa: RUF009 (never changed)


STEPS = {
    "verify": Step(
        _("Verify all without warnings"),
        _(
            "Each is checked once more, and then frozen in your name. A report that raises a "
            "warning is left for you to open."
        ),
        _("Verified"),
        VERIFIERS,
        verify_reports,
        ("fuelreport.submit",),
        {"stage": "submitted", "warned": "no"},
    ),
    "issue": Step(
        _("Issue their Statements"),
        _(
            "Each verified report gets its Statement of Compliance, dated today and signed in your "
            "name. One that waits for a corrective plan is left, with the reason."
        ),
        _("Issued"),
        (Role.CERTIFIER,),
        issue_statements,
        ("fuelreport.verify",),
        {"stage": "verified", "by_others": "no"},
        Q(ship__withdrawn_on=None),
    ),
    "sent": Step(
        _("Send data to IMO"),
        _(
            "Sextant sends nothing itself. Download the spreadsheet, enter its data in IMO's "
            "database, and then confirm here that they were sent today. The spreadsheet's layout "
            "is Sextant's own."
        ),
        _("Marked as sent"),
        WORKERS,
        mark_all_sent,
        ("fuelreport.verify", "certificate.issue"),
        {"stage": "passed", "by_others": "no", "sent": "no"},
        # A withdrawn ship gets no Statement, so her data follow the verification.
        Q(statement__isnull=False) | Q(ship__withdrawn_on__isnull=False),
    ),
}
