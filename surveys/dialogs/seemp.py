"""Dialogs to submit and verify the parts of a SEEMP."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from regulations.efficiency.seemp import (
    PART_III_YEARS,
    Part,
    latest_first_year,
    needs_revision_mark,
    revision_of_2025,
)
from ships.roles import WORKERS, Role
from surveys.dialogs.common import ReasonDialog, ShipDialog
from surveys.models import SeempVerification
from surveys.services import seemp
from surveys.services.efficiency_surveys import efficiency_of
from ui.dialogs import Note
from ui.fields import DayField, LongTextField


class PartDialog(ShipDialog):
    """A dialog about one part of a SEEMP: the one named in the link, or else Part I."""

    listed = False

    def prepare(self) -> None:
        asked = self.query.get("part", "")
        self.part = Part(asked) if asked in SeempVerification.Part.values else Part.MANAGEMENT
        self.efficiency = efficiency_of(self.ship, self.today)
        self.current = self.efficiency.open_seemp(self.part)

    @property
    def subject(self) -> str:
        return f"{super().subject} · {SeempVerification.Part(self.part.value).label}"


class PlanDialog(PartDialog):
    # `revision` itself is every dialog's guard against a stale form.
    plan_revision = forms.CharField(
        label=_("Revision of the plan"), max_length=100, help_text=_("As its cover names it.")
    )
    file = forms.FileField(label=_("The plan"), required=False)

    def prepare(self) -> None:
        super().prepare()
        self.initial["plan_revision"] = self.current.revision if self.current else ""

    @property
    def answers(self) -> dict[str, Any]:
        answers = super().answers
        answers["revision"] = answers.pop("plan_revision")
        return answers


class SubmitSeemp(PlanDialog):
    slug, title, roles = "submit-seemp", _("Hand in the SEEMP"), (*WORKERS, Role.COMPANY)

    def consequences(self) -> Iterator[Note]:
        yield Note(_("It is pending until the office has verified it."))

    def perform(self) -> str:
        verification = seemp.submit_seemp(self.ship, part=self.part, **self.answers)
        return _("%(plan)s is handed in.") % {"plan": verification}


class VerifySeemp(PlanDialog):
    slug, title, roles = "verify-seemp", _("Verify the SEEMP"), seemp.VERIFIERS

    verified_on = DayField(label=_("Verified on"))
    first_year = forms.IntegerField(
        label=_("First of its three years"), min_value=1, max_value=9999
    )
    verified_by = forms.CharField(
        label=_("Verified by"),
        required=False,
        max_length=200,
        help_text=_("Only if you are recording another body's verification."),
    )
    confirmation_number = forms.CharField(
        label=_("Number of their confirmation"), required=False, max_length=60
    )
    covers_2025_revision = forms.BooleanField(
        label=_("It covers the 2025 revision"),
        required=False,
        help_text=_("MEPC.385(81). Only for a plan verified before 2026: a later one always does."),
    )

    def prepare(self) -> None:
        super().prepare()
        first_year = seemp.usual_first_year(self.efficiency)
        self.initial.update(verified_on=self.today, first_year=first_year)
        if self.part != Part.CARBON_INTENSITY:
            del self.fields["first_year"]
        elif (latest := latest_first_year(self.efficiency.particulars)) > first_year:
            text = _("After a delivery from 1 October it may be the next year, %(year)d.")
            self.fields["first_year"].help_text = text % {"year": latest}
        if self.part != Part.FUEL_DATA:
            del self.fields["covers_2025_revision"]
        if self.part == Part.MANAGEMENT:
            del self.fields["confirmation_number"]

    def consequences(self) -> Iterator[Note]:
        if self.part == Part.MANAGEMENT:
            yield Note(_("You confirm that a plan specific to this ship is on board."))
            return
        yield Note(_("Unless others verified it, this issues the confirmation of compliance."))
        if self.part == Part.CARBON_INTENSITY:
            text = _("The next Part III falls due at the end of the %(years)d years.")
            yield Note(text % {"years": PART_III_YEARS})
        elif revision_of_2025(
            self.efficiency.particulars,
            self.today,
            self.typed("verified_on") or self.today,
            marked=bool(self.typed("covers_2025_revision")),
        ):
            text = _("Unless it covers the 2025 revision, a revised Part II stays due.")
            yield Note(text, "warning")

    def perform(self) -> str:
        verification = seemp.verify_seemp(self.ship, part=self.part, **self.answers)
        done = _("%(plan)s is verified.") % {"plan": verification}
        if confirmation := verification.confirmation:
            return f"{done} " + _("Its confirmation is %(number)s.") % {
                "number": confirmation.number
            }
        return done


class Mark2025Revision(ReasonDialog[SeempVerification]):
    slug, title, model = "mark-2025-revision", _("Mark the 2025 revision"), SeempVerification
    roles, field_order = seemp.VERIFIERS, ["covers_2025_revision"]
    effect = _(
        "Look for MEPC.385(81) or its guidelines in the plan or its confirmation. Without this "
        "mark, a revised Part II is due."
    )

    covers_2025_revision = forms.BooleanField(
        label=_("It covers the 2025 revision"), required=False
    )
    reason = LongTextField(label=_("Where that is shown"), required=False)

    @classmethod
    def offered(cls, record: SeempVerification, today: date) -> bool:
        verified = record.part == Part.FUEL_DATA and record.state == record.State.VERIFIED
        return bool(verified and record.verified_on and needs_revision_mark(record.verified_on))

    def prepare(self) -> None:
        self.initial["covers_2025_revision"] = True

    def perform(self) -> str:
        if seemp.mark_2025_revision(self.record, **self.answers).covers_2025_revision:
            return str(_("It is marked as covering the 2025 revision."))
        return str(_("It has no mark, so a revised Part II is due."))


class FindSeempDeficient(PartDialog):
    slug, title, roles = "seemp-deficient", _("Find it deficient"), seemp.VERIFIERS
    tone = "danger"

    reason = LongTextField(label=_("What is missing or wrong"))

    def consequences(self) -> Iterator[Note]:
        text = _("It stays outstanding until a corrected plan is verified.")
        if self.part == Part.MANAGEMENT:
            text = _(
                "No IEE certificate is issued until a corrected plan is verified. Her IAPP survey "
                "and certificate are not affected."
            )
        yield Note(text, "warning")

    def perform(self) -> str:
        verification = seemp.find_seemp_deficient(self.ship, part=self.part, **self.answers)
        return _("%(plan)s is recorded as deficient.") % {"plan": verification}


class VoidSeempVerification(ReasonDialog[SeempVerification]):
    slug, title, model = "void-seemp", _("Void"), SeempVerification
    roles, transition, tone = (Role.CERTIFIER,), "void", "danger"
    service, done = seemp.void_seemp_verification, _("The verification is void.")
    effect = _("For one entered by mistake. Any confirmation is voided too, and it is due again.")
