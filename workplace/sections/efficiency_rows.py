"""One line for each index and each part of the SEEMP: its status, and what to do next."""

from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from regulations.dates import spell
from regulations.efficiency.rulings import Ruling
from regulations.efficiency.seemp import Part, needs_revision_mark
from regulations.efficiency.terms import printed
from ships.models import User
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import SeempVerification, TechnicalFile
from ui.dialogs import Action, dialogs


@dataclass
class Row:
    title: str
    label: str
    tone: str
    text: str
    # Labels and addresses.
    links: list[tuple[str, str]] = field(default_factory=list)
    plan_id: int | None = None
    # The slug, the record's id, the label and the query of each dialog on offer.
    offers: list[tuple[str, int, str, dict[str, str]]] = field(default_factory=list)

    def offer(self, slug: str, pk: int, label: str, **query: str) -> None:
        self.offers.append((slug, pk, label, query))

    def actions(self, user: User) -> list[Action]:
        return [
            replace(dialogs()[slug].action(pk, **query), label=label, tone="")
            for slug, pk, label, query in self.offers
            if user.has_role(*dialogs()[slug].roles)
        ]


def index_row(efficiency: EfficiencyStatus, index: str) -> Row:
    applies, ship_id, title = efficiency.applies, efficiency.records.ship.pk, index.upper()
    eedi = index == TechnicalFile.Index.EEDI
    ruling = applies.attained_eedi if eedi else applies.attained_eexi
    requirement = applies.required_eedi if eedi else applies.required_eexi
    file, draft = efficiency.verified_file(index), efficiency.draft(index)
    optional = not eedi and applies.eexi_optional
    if (ruling.applies is None or optional) and not (file or draft):
        row = _not_asked(title, ruling)
        if optional:
            row.offer("record-index", ship_id, _("Verified by others"), index=index)
            row.offer("eexi-file", ship_id, _("Enter the file"))
        return row
    if ruling.applies is False and not optional:
        return _not_asked(title, ruling)
    if file:
        label, tone = (_("Too high"), "danger") if file.exceeds else (_("Verified"), "good")
        row = Row(title, label, tone, _values(file.attained, file.required, file.phase))
        if file.underpowered:
            row.label, row.tone = _("Unresolved"), "danger"
            row.text += " " + _("She is short of minimum propulsion power (24.5).")
    elif not eedi and efficiency.eexi:
        text = _values(efficiency.eexi.attained, efficiency.eexi.required, None)
        row = Row(title, _("Verified"), "good", f"{text} " + _("Her EEDI serves (23.3)."))
    else:
        text = f"{requirement.ruling.reason}."
        if requirement.value:
            text = _values(None, requirement.value, applies.phase.number if eedi else None)
        if requirement.value and not (eedi or efficiency.eedi) and applies.attained_eedi.applies:
            text += " " + _("A verified EEDI at or below that will serve (23.3).")
        if eedi and (declared := efficiency.records.ship.declared_eedi):
            text += " " + _("Declared by others, unverified: %(value)g.") % {"value": declared}
        row = Row(title, _("Not verified"), "warning", text)
    row.links = [(str(each), each.get_absolute_url()) for each in (file, draft) if each]
    if draft:
        row.offer("verify-technical-file", draft.pk, _("Verify the file"))
    elif row.tone != "good":
        row.offer(f"{index}-file", ship_id, _("Revise the file") if file else _("Enter the file"))
        row.offer("record-index", ship_id, _("Verified by others"), index=index)
    return row


def seemp_row(efficiency: EfficiencyStatus, part: Part, *, seen: bool | None = None) -> Row:
    """Build a SEEMP part's row. `seen` overrides whether Part I counts as verified."""
    title, ruling = _("SEEMP Part %(part)s") % {"part": part}, efficiency.applies.seemp[part]
    if not ruling.applies:
        return _not_asked(title, ruling)
    current, verified = efficiency.open_seemp(part), efficiency.verified_seemp(part)
    if part == Part.MANAGEMENT:
        met = efficiency.seemp_on_board if seen is None else seen
    else:
        met = efficiency.confirmation(part) is not None
    if current and (current.revision or current.deficient_on or not met):
        row = _in_hand(title, current)
    elif met:
        row = _verified(title, efficiency, part, verified)
        if revision := efficiency.revisions.get(part):
            row.label, row.text = _("To be revised"), f"{row.text} {revision.reason}."
            row.tone = "danger" if (revision.deadline or date.max) < efficiency.on else "warning"
    else:
        row = Row(title, _("Not verified"), "warning", f"{ruling.reason}.")
        if part == Part.MANAGEMENT and efficiency.iee and not efficiency.valid_iee:
            row.text += " " + _("Her IEE certificate has ceased, and no longer stands for it.")
    ship_id, in_order = efficiency.records.ship.pk, row.tone == "good"
    if not in_order:
        row.offer("verify-seemp", ship_id, _("Verify"), part=part)
    plan = efficiency.confirmed_plan(part) if part == Part.FUEL_DATA else None
    if plan and plan.verified_on and needs_revision_mark(plan.verified_on):
        row.offer("mark-2025-revision", plan.pk, _("Mark the 2025 revision"))
    if part == Part.FUEL_DATA:
        for conversion, _revision in efficiency.part_ii_rebuildings[-1:]:
            row.offer("conversion-part-ii", conversion.pk, _("Not affected"))
    row.offer("submit-seemp", ship_id, _("New revision") if in_order else _("Hand in"), part=part)
    if not (current and current.state == current.State.DEFICIENT):
        row.offer("seemp-deficient", ship_id, _("Deficient"), part=part)
    if last := current or verified:
        row.plan_id = last.plan_id
        if last.revision or last.deficient_on:
            row.offer("void-seemp", last.pk, _("Void"))
    return row


def _not_asked(title: str, ruling: Ruling) -> Row:
    if ruling.applies is None:
        return Row(title, _("Cannot tell"), "unknown", f"{ruling.reason}.")
    return Row(title, _("Not required"), "neutral", f"{ruling.reason}.")


def _values(attained: float | None, required: float | None, phase: int | None) -> str:
    parts = [_("attained %s") % printed(attained)] if attained else []
    if required:
        in_phase = "" if phase is None else " " + _("in phase %d") % phase
        parts.append(_("required %s") % printed(required) + in_phase)
    else:
        parts.append(_("no required value"))
    return f"{', '.join(parts).capitalize()}."


def _in_hand(title: str, verification: SeempVerification) -> Row:
    if verification.state == verification.State.DEFICIENT:
        return Row(title, _("Deficient"), "danger", verification.deficiency)
    text = _("To be verified at her survey (regulation %s).") % verification.regulation
    if verification.revision:
        text = _("“%s” awaits verification.") % verification.revision
    return Row(title, _("Pending"), "warning", text)


def _verified(
    title: str, efficiency: EfficiencyStatus, part: Part, verification: SeempVerification | None
) -> Row:
    if not (verification and verification.verified_on):
        return Row(title, _("Verified"), "good", _("Her IEE certificate stands for it."))
    words: dict[str, Any] = {
        "revision": verification.revision,
        "day": spell(verification.verified_on),
    }
    row = Row(title, _("Verified"), "good", _("“%(revision)s”, on %(day)s.") % words)
    if part != Part.MANAGEMENT and (confirmation := efficiency.confirmation(part)):
        row.text += " " + _("Confirmation %s.") % confirmation.number
    if verification.covers_2025_revision:
        row.text += " " + _("It covers the 2025 revision.")
    if part == Part.CARBON_INTENSITY and (until := efficiency.part_iii_until):
        row.text += " " + _("It covers the years to %s.") % spell(until)
        if until < efficiency.on:
            row.label, row.tone = _("Out of date"), "danger"
    return row
