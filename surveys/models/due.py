"""What is derived from the records and stored for fast lists. Only `surveys.due` writes it.

These rows hold dates, never a status: a stopped scheduler cannot leave a ship green. They answer
for today and later days. For a past day, ask `surveys.due.status`.
"""

from datetime import date
from typing import Self

from django.db import models
from django.db.models import Case, F, Q, Value, When
from django.utils.translation import gettext_lazy as _

from regulations.certificates.standing import PRECEDENCE, Status
from regulations.certificates.table import type_of
from regulations.certificates.windows import State, state_on
from ships.models.base import VisibleQuerySet


class DueKind(models.TextChoices):
    ANNUAL = "annual", _("Annual survey")
    INTERMEDIATE = "intermediate", _("Intermediate survey")
    ANNUAL_OR_INTERMEDIATE = "annual_or_intermediate", _("Annual or intermediate survey")
    PERIODICAL = "periodical", _("Periodical survey")
    BOTTOM = "bottom", _("Bottom inspection")
    RENEWAL = "renewal", _("Renewal survey")
    INITIAL = "initial", _("Initial survey")
    ADDITIONAL = "additional", _("Additional survey")
    IAPP_ISSUE = "iapp_issue", _("Issue the IAPP certificate")
    NEXT_CERTIFICATE = "next_certificate", _("Record the next certificate")
    REISSUE = "reissue", _("Reissue the certificate")
    CONFIRM_RECORD = "confirm_record", _("Confirm the survey record")
    FINDING = "finding", _("Finding")
    TELL_ADMINISTRATION = "tell_administration", _("Tell the Administration")
    TELL_PORT_STATE = "tell_port_state", _("Tell the port State")
    COPIES_TO_FLAG = "copies_to_flag", _("Send copies to the flag")
    DOCUMENT = "document", _("A document could not be made")
    IEE_INITIAL = "iee_initial", _("Initial energy efficiency survey")
    CONVERSION = "conversion", _("EEDI survey after conversion")
    REBUILT = "rebuilt", _("EEDI survey as newly built")
    EEXI_CONVERSION = "eexi_conversion", _("EEXI survey after conversion")
    SEEMP = "seemp", _("SEEMP verification")
    SEEMP_II = "seemp_part_ii", _("SEEMP Part II verification")
    SEEMP_III = "seemp_part_iii", _("SEEMP Part III verification")
    EEXI = "eexi", _("EEXI verification")
    IEE_ISSUE = "iee_issue", _("Issue the IEE certificate")
    REPORT_EEDI = "report_eedi", _("Report the EEDI to IMO")
    STABILITY = "stability", _("Intact stability check")
    TELL_IMO = "tell_imo", _("Tell IMO of the waiver")
    FUEL_REPORT = "fuel_report", _("Fuel report")
    FUEL_HANDOVER = "fuel_handover", _("Fuel report of the former company")
    FUEL_VERIFICATION = "fuel_verification", _("Verify the fuel report")
    CORRECTIVE_PLAN = "corrective_plan", _("Corrective plan")
    STATEMENT = "statement", _("Statement of Compliance")
    FUEL_TO_IMO = "fuel_to_imo", _("Send the fuel data to IMO")


class MayTrade(models.TextChoices):
    YES = "yes", _("May trade")
    NO = "no", _("May not trade")
    CANNOT_TELL = "cannot_tell", _("Cannot tell")


WINDOW_KINDS = (
    DueKind.ANNUAL,
    DueKind.INTERMEDIATE,
    DueKind.ANNUAL_OR_INTERMEDIATE,
    DueKind.RENEWAL,
    DueKind.PERIODICAL,
    DueKind.BOTTOM,
)
# The values of `certificate_kind` on what Annex VI and Annex I ask for.
ANNEX_VI_ITEMS = ("", "IAPP")
IS_WINDOW = Q(kind__in=[kind.value for kind in WINDOW_KINDS], unconfirmed=False)


def in_state(state: str, today: date) -> Q:
    """Return the condition that an item is upcoming, open or overdue, as `state_on` has it."""
    not_closed = Q(closes=None) | Q(closes__gte=today)
    return {
        State.OVERDUE: Q(closes__lt=today),
        State.OPEN: not_closed & (Q(opens=None) | Q(opens__lte=today)),
        State.UPCOMING: not_closed & Q(opens__gt=today),
    }[State(state)]


class DueQuerySet(VisibleQuerySet["DueItem"]):
    def outstanding(self, today: date) -> Self:
        return self.filter(ends_on__gte=today)

    def in_state(self, state: str, today: date) -> Self:
        return self.outstanding(today).filter(in_state(state, today))

    def of_annex_vi(self) -> Self:
        return self.filter(certificate_kind__in=ANNEX_VI_ITEMS)

    def by_urgency(self) -> Self:
        return self.order_by(F("closes").asc(nulls_last=True), "pk")


class DueItem(models.Model):
    ship = models.ForeignKey("ships.Ship", models.CASCADE, related_name="due", db_index=False)
    # Names the same duty for as long as it is outstanding, even when its dates move.
    key = models.CharField(max_length=60)
    kind = models.CharField(max_length=30)
    # The certificate whose cycle it belongs to, if any: its kind, series, short title and track.
    certificate_kind = models.CharField(max_length=20, default="")
    series = models.PositiveSmallIntegerField(default=0)
    certificate_title = models.CharField(max_length=200, default="")
    track = models.CharField(max_length=20, default="")
    # Each is empty where the law sets no such day.
    opens = models.DateField(null=True)
    due = models.DateField(null=True)
    closes = models.DateField(null=True)
    # A window as its issuer printed it, if the office has entered that. It decides no status.
    printed_opens = models.DateField(null=True)
    printed_closes = models.DateField(null=True)
    # The last day on which it can be met at all: an annual survey cannot follow the expiry.
    ends_on = models.DateField(default=date.max)
    regulation = models.CharField(max_length=60)
    reason = models.TextField()
    # Nobody knows yet whether this window was held, so the company is not chased for it.
    unconfirmed = models.BooleanField(default=False)
    # The unfinished survey that would meet it, or the completed one that awaits its certificate.
    survey = models.ForeignKey("surveys.Survey", models.CASCADE, null=True, related_name="+")
    booked_for = models.DateField(null=True)
    # The finding, task or certificate that the next action works on.
    subject_id = models.BigIntegerField(null=True)

    objects = DueQuerySet.as_manager()

    class Meta:
        verbose_name = _("item due")
        verbose_name_plural = _("items due")
        constraints = [models.UniqueConstraint(fields=["ship", "key"], name="one_item_per_duty")]
        indexes = [
            models.Index(fields=["closes", "id"], name="due_by_closing"),
            models.Index(
                fields=["kind", "closes", "id"],
                condition=Q(subject_id__isnull=False),
                name="due_in_hand",
            ),
            models.Index(fields=["due"], name="due_by_day"),
            models.Index(fields=["kind", "closes", "id"], name="due_by_kind"),
            models.Index(fields=["closes", "id"], condition=IS_WINDOW, name="window_by_closing"),
            models.Index(fields=["opens", "id"], condition=IS_WINDOW, name="window_by_opening"),
            models.Index(
                fields=["certificate_kind", "closes"], condition=IS_WINDOW, name="window_by_type"
            ),
        ]

    def __str__(self) -> str:
        label = str(DueKind(self.kind).label)
        if self.is_annex_vi or not self.certificate_title:
            return label
        type = type_of(self.certificate_kind)
        if self.kind == DueKind.RENEWAL and not type.is_surveyed:
            label = str(_("Renewal"))
        if self.is_condition:
            label = self.key.rpartition(":")[2]
        return f"{self.certificate_title}: {' '.join(filter(None, (self.track, label.lower())))}"

    @property
    def is_annex_vi(self) -> bool:
        return self.certificate_kind in ANNEX_VI_ITEMS

    @property
    def is_condition(self) -> bool:
        """Say whether it is a condition or a memorandum, which the end of its key names."""
        return self.kind == DueKind.FINDING and self.key.count(":") > 1

    @property
    def printed_differs(self) -> bool:
        """Say whether the issuer printed another first or last day than the law gives."""
        same_start = self.printed_opens in (None, self.opens)
        return not (same_start and self.printed_closes in (None, self.closes))

    @property
    def remind_by(self) -> date | None:
        """Return the last day that reminders follow: the law's, or an earlier printed one."""
        return min(filter(None, (self.closes, self.printed_closes)), default=None)

    def state_on(self, day: date) -> State:
        return state_on(day, self.opens, self.closes)


BEGINS_AFTER = {
    Status.UNCONFIRMED: "unconfirmed_after",
    Status.LAPSED: "lapses_after",
    Status.EXPIRED: "valid_until",
}
# The status that follows each last day of a `Standing`. The first that has passed decides.
_AFTER = {BEGINS_AFTER[status]: status for status in PRECEDENCE if status in BEGINS_AFTER}


def iapp_status(today: date, prefix: str = "") -> Case:
    """The IAPP status as an expression. From a ship, pass the prefix "standing__"."""
    tests = {"exempt_until__gte": Status.NOT_REQUIRED}
    tests |= {f"{name}__lt": status for name, status in _AFTER.items()}
    whens = [When(Q(**{prefix + test: today}), then=Value(tests[test].value)) for test in tests]
    return Case(*whens, default=F(prefix + "iapp"), output_field=models.CharField())


class Standing(models.Model):
    ship = models.OneToOneField(
        "ships.Ship", models.CASCADE, primary_key=True, related_name="standing"
    )
    # The status until one of the days below has passed: valid, ceased, none or not_required.
    iapp = models.CharField(max_length=20)
    valid_until = models.DateField(null=True)
    lapses_after = models.DateField(null=True)
    unconfirmed_after = models.DateField(null=True)
    exempt_until = models.DateField(null=True)
    iee = models.CharField(max_length=20, default="none")
    # As verified, with the required value of that day; until then, today's required value alone.
    eedi_phase = models.PositiveSmallIntegerField(null=True)
    required_eedi = models.FloatField(null=True)
    attained_eedi = models.FloatField(null=True)
    # The last day on which she may trade, and the last without a doubt about it.
    barred_after = models.DateField(default=date.max, db_index=True)
    doubtful_after = models.DateField(default=date.min)
    # After this day a duty that is not yet stored comes into view, and her rows are derived again.
    complete_until = models.DateField(default=date.max, db_index=True)

    objects = VisibleQuerySet["Standing"].as_manager()

    def __str__(self) -> str:
        return self.iapp

    def iapp_on(self, today: date) -> Status:
        if self.exempt_until and today <= self.exempt_until:
            return Status.NOT_REQUIRED
        for name, status in _AFTER.items():
            if today > (getattr(self, name) or date.max):
                return status
        return Status(self.iapp)

    def may_trade_on(self, today: date) -> MayTrade:
        if today > self.barred_after:
            return MayTrade.NO
        return MayTrade.CANNOT_TELL if today > self.doubtful_after else MayTrade.YES


def may_trade(today: date, prefix: str = "") -> Case:
    """Return `Standing.may_trade_on` as an expression. From a ship, pass "standing__"."""
    return Case(
        When(Q(**{f"{prefix}barred_after__lt": today}), then=Value(MayTrade.NO.value)),
        When(Q(**{f"{prefix}doubtful_after__lt": today}), then=Value(MayTrade.CANNOT_TELL.value)),
        default=Value(MayTrade.YES.value),
    )


_ANY_AFTER = {"ceases_after": Status.CEASED} | _AFTER


def certificate_status(today: date, prefix: str = "") -> Case:
    """Return `CertificateStanding.status_on` as an expression."""
    whens = [
        When(Q(**{f"{prefix}{name}__lt": today}), then=Value(status.value))
        for name, status in _ANY_AFTER.items()
    ]
    return Case(*whens, default=F(prefix + "status"), output_field=models.CharField())


class CertificateStanding(models.Model):
    """The dates of one of her other certificates, or of a followed one that she lacks."""

    ship = models.ForeignKey(
        "ships.Ship", models.CASCADE, related_name="certificate_standings", db_index=False
    )
    kind = models.CharField(max_length=20)
    series = models.PositiveSmallIntegerField(default=0)
    title = models.CharField(max_length=200)
    certificate = models.ForeignKey(
        "certificates.Certificate", models.CASCADE, null=True, related_name="+"
    )
    # The status until one of the days below has passed.
    status = models.CharField(max_length=20)
    ceases_after = models.DateField(null=True)
    valid_until = models.DateField(null=True)
    lapses_after = models.DateField(null=True)
    unconfirmed_after = models.DateField(null=True)

    objects = VisibleQuerySet["CertificateStanding"].as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["ship", "kind", "series"], name="one_standing_a_series")
        ]

    def __str__(self) -> str:
        return f"{self.title}: {self.status}"

    def status_on(self, today: date) -> Status:
        passed = (s for name, s in _ANY_AFTER.items() if today > (getattr(self, name) or date.max))
        return next(passed, Status(self.status))


class Gap(models.Model):
    """A spell of lapse, expiry or cessation that has ended. `Standing` gives one that lasts."""

    ship = models.ForeignKey("ships.Ship", models.CASCADE, related_name="gaps")
    certificate_kind = models.CharField(max_length=20, default="IAPP")
    series = models.PositiveSmallIntegerField(default=0)
    certificate_title = models.CharField(max_length=200, default="IAPP")
    status = models.CharField(max_length=20)
    first_day = models.DateField(db_index=True)
    last_day = models.DateField()

    objects = VisibleQuerySet["Gap"].as_manager()

    def __str__(self) -> str:
        return f"{self.status} {self.first_day} to {self.last_day}"
