"""Importing certificates that others issued, or that the office issued before Sextant."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import Any

from django.utils.translation import gettext as _

from certificates.models import Certificate, Endorsement, Extension
from exchange.importing import certificate_rows as rows
from exchange.importing import certificate_updates as updates
from exchange.importing import company_rows, last_surveys, matching, side_by_side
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
from exchange.importing.record_columns import Row, check_given
from exchange.importing.record_fields import CERTIFICATE_FIELDS, PLANS
from exchange.importing.register import Register
from exchange.importing.row_checks import checked_rows
from exchange.importing.ship_plan import (
    ShipPlan,
    SurveyPlan,
    cancel_answered,
    has_term,
    publish_endorsed,
)
from regulations.certificates.succession import can_rest_on
from regulations.certificates.table import TYPES, type_of
from regulations.certificates.terms import is_brief
from regulations.certificates.types import Expiry
from regulations.dates import spell
from regulations.reasons import Refusal
from ships.changes import updating_derived_once, validate
from surveys import recording
from surveys.due.series import Series
from surveys.models import Conversion, SeempVerification, Survey, TechnicalFile, Waiver
from surveys.recording import HeldCertificate

IAPP, State = Certificate.Kind.IAPP, Certificate.State
_COLUMNS = (
    *FROZEN,
    *rows.EXTENSION,
    *last_surveys.COLUMNS,
    *("term", "issue_date_presumed", "presumed_before", "title", "series", "printed_ranges"),
    *("ended_on", "ground", "complete_history", "taken_over_on", "missed_through"),
)
_key = numbered(identity)
_IF_CARRIED = ("by_exporting_office", "superseded_from", *PRINTED)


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

    def group(self, entries: Iterable[Entry]) -> Batch:
        return company_rows.gathered(super().group(entries), "kind")

    def identify(self, entry: Entry, register: Register) -> int | str:
        row = entry.values
        # A list may know a certificate by its expiry alone.
        if row["kind"] not in TYPES:
            if row["kind"] not in (*PLANS, "conversion", "waiver"):
                check_given(row, "number")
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
        with updating_derived_once(self.today):
            super().write(plan)
            cancel_answered(self, plan)
        publish_endorsed(self, plan)

    def _take_certificates(self, work: ShipPlan, entries: list[Entry]) -> list[Certificate]:
        """Take a ship's rows of certificates, and return the new ones, oldest first."""
        by_kind: dict[str, list[Entry]] = {}
        for entry in entries:
            self._fit_to_type(work, entry)
            by_kind.setdefault(entry.values["kind"], []).append(entry)
        new: list[_Taken] = []
        for kind, rows_of_kind in by_kind.items():
            type = type_of(kind)
            if type.of_company:
                rows_of_kind = company_rows.merged(work, rows_of_kind)
            by_series = (
                side_by_side.in_series(work, rows_of_kind, entries)
                if type.several
                else {0: rows_of_kind}
            )
            for number, its_rows in by_series.items():
                new += self._take_series(work, work.records.series(kind, number), its_rows)
        # Those of one day keep the order of the file, whatever their kinds.
        order = {id(entry): at for at, entry in enumerate(entries)}
        new.sort(key=lambda each: (each.certificate.valid_from, order[id(each.group[0])]))
        added = [each.certificate for each in new]
        work.plan.new += added
        return added

    def _take_series(self, work: ShipPlan, series: Series, entries: list[Entry]) -> list[_Taken]:
        """Take the rows of one series, and return the new certificates."""
        taken: list[_Taken] = []
        added: list[Certificate] = []
        certificates: list[HeldCertificate] = []
        entries = [entry for entry in entries if self._make_ready(series, entry)]
        # Newest first: whether a certificate still stands depends on those after it.
        for group in sorted(self._by_certificate(entries), key=_start, reverse=True):
            try:
                if known := _on_record(series, group[0].values):
                    taken.append(_Taken(group, known, updates.update(work, known, group)))
                else:
                    taken.append(self._record(work, series, group, added, certificates))
            except Refusal as refusal:
                for entry in group:
                    self.source.refuse(entry, refusal)
        added.reverse()
        self._supersede(work, series, added)
        if certificates:
            self._link_surveys(work, series, certificates[::-1])
        for each in reversed(taken):
            self._conclude(work, each)
        return [each for each in taken if not each.certificate.pk]

    def _fit_to_type(self, work: ShipPlan, entry: Entry) -> None:
        """Drop what the row's type cannot hold: a list fills in every column for all alike."""
        row = entry.values
        type = type_of(row["kind"]).for_ship(work.records.ship.ship_type)
        if "attained" in row:
            cause = "An index takes a row of its own, of kind EEDI or EEXI. It is left out."
            work.warn(entry, cause, "attained")
            del row["attained"]
        if entry.lenient and type.expiry is Expiry.NEVER and "expires_on" in row:
            title = " ".join(filter(None, (type.title, row.get("title"))))
            cause = f"The {type.title} has no expiry. To keep this one in view, the row is OTHER."
            work.warn(entry, cause, "expires_on")
            row["kind"], row["title"], type = "OTHER", title, TYPES["OTHER"]
        if type.several and "last_endorsed" in row:
            # Nothing is endorsed on it: it was issued when the work was last done.
            row.setdefault("issued_on", row["last_endorsed"])
        if not type.several:
            row.pop("title", None)
            row.pop("series", None)
        if entry.lenient and type.expiry is not Expiry.OPTIONAL:
            row.pop("period_months", None)
        if type.expiry is Expiry.NEVER or not type.known:
            row.pop("term", None)
        last_surveys.keep_those_of(type, row)

    def _make_ready(self, series: Series, entry: Entry) -> bool:
        """Give the row a date of issue, or else refuse it."""
        row = entry.values
        try:
            if entry.lenient:
                last_surveys.drop_impossible(self.source, entry, self.today)
            last_surveys.check_days(row, self.today)
            if "issued_on" in row:
                return True
            if "period_months" in row and "expires_on" not in row:
                check_given(row, "issued_on")
            if known := _on_record(series, row):
                row.update(issued_on=known.issued_on, issue_date_presumed=True)
                row.update({"number": known.number} if known.number else {})
            else:
                matching.presume_issue(series.certificates, row, self.today)
        except Refusal as refusal:
            self.source.refuse(entry, refusal)
            return False
        return True

    def _by_certificate(self, entries: list[Entry]) -> list[list[Entry]]:
        """Group the rows by certificate, which has one row, or one for each of its extensions."""
        if len(entries) == 1:
            return [entries]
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
        series: Series,
        group: list[Entry],
        added: list[Certificate],
        certificates: list[HeldCertificate],
    ) -> _Taken:
        """Check a new certificate, and put it in `added` and, if surveyed, in `certificates`."""
        row, ship, start = group[0].values, work.records.ship, _start(group)
        of_its_kind = PLAN_COLUMNS if row["kind"] in PARTS else SUPPLEMENT_COLUMNS
        keep_only(self, group[0], "certificate", _COLUMNS, (*_IF_CARRIED, *of_its_kind))
        # The office's own certificate has no takeover, so none of its windows is presumed held.
        taken_over = not (row.get("by_exporting_office") or row["kind"] in PARTS)
        later = [c for c in series.certificates if c.valid_from > start] + added
        successors = [c.valid_from for c in later]
        ended_on, ground = rows.ending(row, start, self.today) or (
            rows.succession(row, successors, self.today),
            "",
        )
        certificate = Certificate(
            **{"valid_from": start, **{name: row[name] for name in FROZEN if name in row}},
            **Certificate.term_fields(row.get("term", "full")),
            ship=ship,
            title=row.get("title", ""),
            series=series.number,
            printed_ranges=row.get("printed_ranges", {}),
            state=_state(ended_on, ground),
            ended_on=ended_on,
            ground=ground,
            particulars=frozen_particulars(row, ship, self.today, work.snapshot),
            recorded=True,
            issue_date_presumed=row.get("issue_date_presumed", False),
            taken_over_on=row.get("taken_over_on", self.today if taken_over else None),
            complete_history=row.get("complete_history", self.options.complete_history),
            missed_through=row.get("missed_through"),
            presumed_before=row.get("presumed_before", last_surveys.last_periodic(row)),
        )
        validate(certificate, only=row)
        recording.complete_certificate(certificate)
        check = rows.check_carried if is_carried(row) else recording.check_recordable
        check(certificate, self.today)
        rows.check_dates(certificate, self.today)
        held = (
            HeldCertificate(certificate, certificate.as_written())
            if has_term(certificate)
            else None
        )
        if held and certificate.expires_on and series.type.is_surveyed:
            self._rest_on_renewal(held, certificate.expires_on, group[0])
        extensions = updates.new_extensions(work, certificate, held, group)

        if group[0].lenient and added and (certificate.expires_on or date.min) > self.today:
            cause = f"She holds one at a time, so the later {added[-1]} is taken to replace it."
            work.warn(group[0], f"{cause} If it stands too, give it a name of its own.", "kind")
        added.append(certificate)
        work.touch(certificate)
        certificates += [held] if held and series.type.is_surveyed else []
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

    def _supersede(self, work: ShipPlan, series: Series, added: list[Certificate]) -> None:
        every = [*series.certificates, *added] if added else []
        for old, new in pairwise(sorted(every, key=lambda c: c.valid_from)):
            if old.pk and old.state == State.ISSUED:
                old.supersede()
                old.ended_on = new.valid_from
                work.plan.edited.append(old)
                names = {"certificate": old, "successor": new}
                summary = _("%(certificate)s superseded by %(successor)s") % names
                work.note("certificate.supersede", summary)

    def _link_surveys(self, work: ShipPlan, series: Series, added: list[HeldCertificate]) -> None:
        links = recording.link_surveys(series, work.held(series.kind, series.number), added)
        work.plan.new += links.endorsements
        work.plan.edited += links.surveys
        for summary, cause in links.unendorsed:
            self.report.notes.append(f"{work.records.ship}: {summary}. {cause}")
            work.note("certificate.unendorsed", f"{summary}. {cause}")

    def _conclude(self, work: ShipPlan, taken: _Taken) -> None:
        """Record the surveys that its row lists, and count the row."""
        (first, *further), certificate = taken.group, taken.certificate
        listed = not first.values.keys().isdisjoint(last_surveys.COLUMNS)
        held = work.find_held(certificate) if listed else None
        try:
            surveys = last_surveys.take(work, held, first) if held else []
        except Refusal as refusal:
            self.source.refuse(first, refusal)
            return
        changes = taken.changes | {str(s): ["", spell(s.requested_on)] for s in surveys}
        outcome = "new" if not certificate.pk else "changed" if changes else "unchanged"
        self.report.count(outcome, first.place, f"{work.records.ship}: {certificate}", changes)
        for entry in further:
            self.report.count("repeated", entry.place, f"A further extension of {certificate}")


def _on_record(series: Series, row: Row) -> Certificate | None:
    if series.type.several:
        return side_by_side.on_record(series.certificates, row)
    return matching.on_record(series.certificates, row)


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
