"""What a dialog, or a report's page, says of its rating and its warnings."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from fuel.inputs import GROUPS
from fuel.models import FuelReport
from fuel.records import FuelRecords
from regulations.fuel.assessment import Outcome
from regulations.fuel.rating import printed
from surveys.dialogs.design_form.fields import locate
from ui.dialogs import Note


def rating_note(report: FuelReport) -> Note:
    if report.rating and report.attained and report.required:
        text = _(
            "Rated %(rating)s for %(year)d: her CII is %(attained)s, against %(required)s required."
        )
        words = {"attained": printed(report.attained), "required": printed(report.required)}
        return Note(text % (words | {"rating": report.rating, "year": report.year}))
    if report.rating:
        return Note(_("Rated %(rating)s for %(year)d.") % vars(report))
    texts: dict[str, str] = {
        "": _("A part-year is not rated. Its fuel and miles count in the year's rating."),
        Outcome.NO_MILES: _("She sailed no miles, so the year has no rating."),
        Outcome.NOT_YET_SET: _("No required CII is set yet for that year."),
        Outcome.CANNOT_TELL: _("Cannot tell her rating without her type and size."),
    }
    return Note(texts.get(report.outcome, _("She reports her fuel, but is not rated.")))


def warning_notes(report: FuelReport) -> Iterator[Note]:
    for path, text in report.warnings:
        spec = locate(path, GROUPS)[2]
        # Some say only "it".
        named = spec and text.startswith(("It ", "The register differs"))
        yield Note(f"{spec.label}: {text}" if spec and named else text, "warning")


def plan_notes(records: FuelRecords, report: FuelReport) -> Iterator[Note]:
    plan = records.plan(report.year)
    met = report.standing_statement or (plan and plan.verification.verified_on)
    if report.kind != report.Kind.ANNUAL or met:
        return
    needed = records.needs_plan(report)
    if needed.applies:
        text = _("%s, so her Statement waits for a verified corrective plan in SEEMP Part III.")
        yield Note(text % needed.reason.text, "danger")
    elif needed.applies is None:
        yield Note(_("%s. Record that before her Statement.") % needed.reason.text, "warning")


def all_notes(records: FuelRecords, report: FuelReport) -> Iterator[Note]:
    yield rating_note(report)
    yield from plan_notes(records, report)
    yield from warning_notes(report)
