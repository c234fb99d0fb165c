"""Importing certificates that others issued, or that the office issued before Sextant."""

from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import Any

from django.utils.translation import gettext as _

from certificates.models import Certificate, Endorsement, Extension
from exchange.importing import certificate_rows as rows
from exchange.importing import certificate_updates as updates
from exchange.importing import last_surveys, matching
from exchange.importing.carried_over import is_carried, is_exported, keep_only
from exchange.importing.certificate_updates import FROZEN
from exchange.importing.confirmations import take_confirmations
from exchange.importing.efficiency_fields import PRINTED
from exchange.importing.efficiency_rows import KINDS, identity, take_efficiency_rows
from exchange.importing.entries import Entry
from exchange.importing.frozen_particulars import (
    PARTS,
    PLAN_COLUMNS,
    SUPPLEMENT_COLUMNS,
    frozen_particulars,
)
from exchange.importing.importer import Batch, Importer, Plan
from exchange.importing.occurrences import numbered
from exchange.importing.record_columns import CERTIFICATE, check_given
from exchange.importing.record_fields import CERTIFICATE_FIELDS, PLANS
from exchange.importing.register import Register
from exchange.importing.row_checks import checked_rows
from exchange.importing.ship_plan import ShipPlan, SurveyPlan, publish_endorsed
from regulations.certificates.succession import can_rest_on
from regulations.certificates.terms import is_brief
from regulations.dates import spell
from regulations.reasons import Refusal
from ships.changes import validate
from surveys import recording
from surveys.models import Conversion, SeempVerification, Survey, TechnicalFile, Waiver
from surveys.recording import HeldCertificate

IAPP, State = Certificate.Kind.IAPP, Certificate.State
_COLUMNS = (
    *FROZEN,
    *rows.EXTENSION,
    *last_surveys.COLUMNS,
    *("term", "issue_date_presumed", "presumed_before"),
    *("ended_on", "ground", "complete_history", "taken_over_on", "missed_through"),
)
_key = numbered(CERTIFICATE.identity)
_IF_CARRIED = ("by_exporting_office", "superseded_from", *PRINTED)
# A list may know these by their expiry alone.
_LISTED = (IAPP, Certificate.Kind.IEE)


@dataclass
class _Taken:
    """A certificate whose rows have passed, with what they change."""

    group: list[Entry]
    certificate: Certificate
    changes: dict[str, list[str]]


class CertificateImporter(Importer):
    kind = "certificates"
    fields = CERTIFICATE_FIELDS
    usual_sheets = ("certificates", "certificats", "certificados", "свидетельства")
    creates = (
        *(Certificate, Extension, Survey, Endorsement),
        *(Conversion, Waiver, TechnicalFile, SeempVerification),
    )

    def identify(self, entry: Entry, register: Register) -> int | str:
        row = entry.values
        if row["kind"] not in (*_LISTED, *PLANS, "conversion", "waiver"):
            check_given(row, "number")
        if row["kind"] not in _LISTED:
            check_given(row, "issued_on")
        return super().identify(entry, register)

    def plan(self, batch: Batch) -> Plan:
        plan = SurveyPlan()
        batch = checked_rows(self, batch, identity)
        for records, entries in self.ship_records(take_confirmations(self, batch)):
            certificates = [entry for entry in entries if entry.values["kind"] not in KINDS]
            others = [entry for entry in entries if entry.values["kind"] in KINDS]
            added = self._take_certificates(ShipPlan.of(self, records, plan), certificates)
            take_efficiency_rows(self, records, others, added, plan)
        return plan

    def write(self, plan: Plan) -> None:
        # A ship has one verified file of an index, so the old one gives way first.
        self.save_edited([record for record in plan.edited if isinstance(record, TechnicalFile)])
        plan.edited = [record for record in plan.edited if not isinstance(record, TechnicalFile)]
        super().write(plan)
        publish_endorsed(self, plan)

    def _take_certificates(self, work: ShipPlan, entries: list[Entry]) -> list[Certificate]:
        """Take a ship's rows of certificates, and return the new ones, oldest first."""
        taken: list[_Taken] = []
        added: list[Certificate] = []
        certificates: list[HeldCertificate] = []
        entries = [entry for entry in entries if self._make_ready(work, entry)]
        # Newest first: whether a certificate still stands depends on those after it.
        for group in sorted(self._by_certificate(entries), key=_start, reverse=True):
            try:
                if known := matching.on_record(work.records.certificates, group[0].values):
                    taken.append(_Taken(group, known, updates.update(work, known, group)))
                else:
                    taken.append(self._record(work, group, added, certificates))
            except Refusal as refusal:
                for entry in group:
                    self.source.refuse(entry, refusal)
        added.reverse()
        work.plan.new += added
        self._supersede(work, added)
        if certificates:
            self._link_surveys(work, certificates[::-1])
        for each in reversed(taken):
            self._conclude(work, each)
        return added

    def _make_ready(self, work: ShipPlan, entry: Entry) -> bool:
        """Give the row a date of issue and drop what it cannot hold, or else refuse it."""
        row, certificates = entry.values, work.records.certificates
        if "attained" in row:
            cause = "An index takes a row of its own, of kind EEDI or EEXI. It is left out."
            work.warn(entry, cause, "attained")
            del row["attained"]
        if row["kind"] != IAPP:
            # A list fills these in for every certificate alike.
            for column in ("term", *last_surveys.COLUMNS):
                row.pop(column, None)
        try:
            last_surveys.check_days(row, self.today)
            if "issued_on" in row:
                return True
            if known := matching.on_record(certificates, row):
                row.update(issued_on=known.issued_on, issue_date_presumed=True)
                row.update({"number": known.number} if known.number else {})
            else:
                matching.presume_issue(certificates, row, self.today)
        except Refusal as refusal:
            self.source.refuse(entry, refusal)
            return False
        return True

    def _by_certificate(self, entries: list[Entry]) -> list[list[Entry]]:
        """Group the rows by certificate, which has one row, or one for each of its extensions."""
        groups: dict[Any, list[Entry]] = {}
        for entry in self.distinct(entries, lambda e: (_key(e), _extension_key(e))):
            groups.setdefault(_key(entry), []).append(entry)
        agreed = []
        for group in groups.values():
            first = group[0]
            other = next((e for e in group[1:] if not _is_further_extension(e, first)), None)
            if other is None:
                agreed.append(sorted(group, key=lambda e: _extension_key(e) or ()))
            for entry in group if other else ():
                self.refuse_conflict(entry, other if entry is first else first)  # type: ignore[arg-type]
        # Of two that start on one day, the one further down the file is the later.
        return agreed[::-1]

    def _record(
        self,
        work: ShipPlan,
        group: list[Entry],
        added: list[Certificate],
        certificates: list[HeldCertificate],
    ) -> _Taken:
        """Check a new certificate, and put it in `added` and, if an IAPP, in `certificates`."""
        row, ship, start = group[0].values, work.records.ship, _start(group)
        of_its_kind = PLAN_COLUMNS if row["kind"] in PARTS else SUPPLEMENT_COLUMNS
        keep_only(self, group[0], "certificate", _COLUMNS, (*_IF_CARRIED, *of_its_kind))
        # The office's own certificate has no takeover, so none of its windows is presumed held.
        taken_over = not (row.get("by_exporting_office") or row["kind"] in PARTS)
        later = [c for c in work.records.certificates if c.valid_from > start] + added
        successors = [c.valid_from for c in later if c.kind == row["kind"]]
        ended_on, ground = rows.ending(row, start, self.today) or (
            rows.succession(row, successors, self.today),
            "",
        )
        certificate = Certificate(
            **{"valid_from": start, **{name: row[name] for name in FROZEN if name in row}},
            **Certificate.term_fields(row.get("term", "full")),
            ship=ship,
            state=_state(ended_on, ground),
            ended_on=ended_on,
            ground=ground,
            particulars=frozen_particulars(row, ship, self.today),
            recorded=True,
            issue_date_presumed=row.get("issue_date_presumed", False),
            taken_over_on=row.get("taken_over_on", self.today if taken_over else None),
            complete_history=row.get("complete_history", self.options.complete_history),
            missed_through=row.get("missed_through"),
            presumed_before=row.get("presumed_before", last_surveys.last_periodic(row)),
        )
        validate(certificate, only=row)
        check = rows.check_carried if is_carried(row) else recording.check_recordable
        check(certificate, self.today)
        rows.check_dates(certificate, self.today)
        held = (
            HeldCertificate(certificate, certificate.as_written()) if row["kind"] == IAPP else None
        )
        if held and certificate.expires_on:
            self._rest_on_renewal(held, certificate.expires_on, group[0])
        extensions = updates.new_extensions(work, certificate, held, group)

        added.append(certificate)
        certificates += [held] if held else []
        work.plan.new += extensions
        changes = _described(certificate, extensions)
        text = _("%(certificate)s recorded, as issued by others")
        if certificate.issued_by_office:
            text = _("%(certificate)s carried over from the installation that issued it")
        work.note("certificate.record", text % {"certificate": certificate}, **changes)
        return _Taken(group, certificate, changes)

    def _rest_on_renewal(self, held: HeldCertificate, expires_on: date, entry: Entry) -> None:
        """Take the row's last renewal for the survey behind it, and query a brief full term."""
        row, record = entry.values, held.record
        day = row.get("last_renewal")
        if day and day <= record.issued_on and can_rest_on(day, expires_on):
            record.full_survey_on = record.full_survey_on or day
            held.in_law = record.as_written()
        if is_brief(record.issued_on, expires_on) and "term" not in row:
            cause = "Taken as the reissue of a full term. If it is interim, mark it short_term."
            self.source.warn(entry, cause, "expires_on")

    def _supersede(self, work: ShipPlan, added: list[Certificate]) -> None:
        every = [*work.records.certificates, *added] if added else []
        for old, new in pairwise(sorted(every, key=lambda c: (c.kind, c.valid_from))):
            if old.pk and old.kind == new.kind and old.state == State.ISSUED:
                old.supersede()
                old.ended_on = new.valid_from
                work.plan.edited.append(old)
                names = {"certificate": old, "successor": new}
                summary = _("%(certificate)s superseded by %(successor)s") % names
                work.note("certificate.supersede", summary)

    def _link_surveys(self, work: ShipPlan, added: list[HeldCertificate]) -> None:
        links = recording.link_surveys(work.records.series(), work.certificates, added)
        work.plan.new += links.endorsements
        work.plan.edited += links.surveys
        for summary, cause in links.unendorsed:
            self.report.notes.append(f"{work.records.ship}: {summary}. {cause}")
            work.note("certificate.unendorsed", f"{summary}. {cause}")

    def _conclude(self, work: ShipPlan, taken: _Taken) -> None:
        """Record the surveys that its row lists, and count the row."""
        (first, *further), certificate = taken.group, taken.certificate
        held = next((held for held in work.certificates if held.record is certificate), None)
        try:
            surveys = last_surveys.take(work, held, first) if held else []
        except Refusal as refusal:
            self.source.refuse(first, refusal)
            return
        changes = taken.changes | {str(s): ["", spell(s.requested_on)] for s in surveys}
        outcome = "new" if not certificate.pk else "changed" if changes else "unchanged"
        self.report.count(outcome, first.place, f"{certificate.ship}: {certificate}", changes)
        for entry in further:
            self.report.count("repeated", entry.place, f"A further extension of {certificate}")


def _start(group: list[Entry]) -> date:
    day: date = group[0].values.get("valid_from", group[0].values["issued_on"])
    return day


def _extension_key(entry: Entry) -> tuple[date, date, str] | None:
    row = entry.values
    if "extended_on" not in row:
        return None
    # Two grants of one day are a slip in a typed file, but a fact in an export.
    until = row.get("extended_until", date.min) if is_exported(row) else date.min
    return row["extended_on"], until, row.get("extended_under", "")


def _is_further_extension(entry: Entry, first: Entry) -> bool:
    one, other = (
        {k: v for k, v in e.values.items() if k not in rows.EXTENSION} for e in (entry, first)
    )
    return one == other and bool(_extension_key(entry) and _extension_key(first))


def _state(ended_on: date | None, ground: str) -> str:
    if ground:
        withdrawn = ground == Certificate.Ground.NO_CORRECTIVE_ACTION
        return State.WITHDRAWN if withdrawn else State.CEASED
    return State.SUPERSEDED if ended_on else State.ISSUED


def _described(certificate: Certificate, extensions: list[Extension]) -> dict[str, list[str]]:
    days = {
        _("Issued on"): None if certificate.issue_date_presumed else certificate.issued_on,
        _("Expires on"): certificate.expires_on,
        _("Ended on"): certificate.ended_on,
    }
    changes = {label: ["", spell(day)] for label, day in days.items() if day}
    return changes | updates.extension_changes(extensions)
