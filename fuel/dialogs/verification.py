"""Dialogs to verify, return or void a fuel report."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from fuel.checking import review_again
from fuel.dialogs.notes import all_notes
from fuel.models import FuelReport
from fuel.records import load_one
from fuel.services import reports
from surveys.dialogs.common import ReasonDialog
from ui.dialogs import Dialog, Note
from ui.fields import LongTextField


class VerifyReport(Dialog[FuelReport]):
    slug, title, roles = "verify-fuel", _("Verify the report"), reports.VERIFIERS
    model, transition, tone = FuelReport, "verify", "primary"

    note = LongTextField(
        label=_("Note"), required=False, help_text=_("Needed if it passes despite a warning.")
    )

    def consequences(self) -> Iterator[Note]:
        records = load_one(self.ship)
        review_again(records, self.record)
        yield from all_notes(records, self.record)
        yield Note(_("Verifying freezes its figures. Only a correction can supersede them."))

    def perform(self) -> str:
        return _("%s is verified.") % reports.verify_report(self.record, **self.answers)


class ReturnReport(ReasonDialog[FuelReport]):
    slug, title, roles = "return-fuel", _("Return the report"), reports.VERIFIERS
    model, transition = FuelReport, "send_back"
    service, done = reports.return_report, _("The report is returned.")
    effect = _("It is due from the company again, who will read your reason.")


class VoidReport(ReasonDialog[FuelReport]):
    slug, title, roles = "void-fuel", _("Void the report"), reports.VERIFIERS
    model, transition, tone = FuelReport, "void", "danger"
    service, done = reports.void_report, _("The report is void.")
    effect = _(
        "For a report entered by mistake. If it is verified, this takes a certifier, and the "
        "period's Statements become void too. To change its figures, correct it instead."
    )
