"""Importing certificates that others issued, or that the office issued before Sextant."""

from collections.abc import Iterable
from datetime import date
from itertools import pairwise
from typing import Any

from django.utils.translation import gettext as _

from certificates.models import Certificate, Endorsement, Extension
from exchange.importing import certificate_rows as rows
from exchange.importing.carrying import is_carried, is_exported, keep_only
from exchange.importing.confirmations import take_confirmations
from exchange.importing.efficiency_fields import PRINTED
from exchange.importing.efficiency_rows import KINDS, identity, take_efficiency_rows
from exchange.importing.endorsing import Paper, endorse_all, papers_showing
from exchange.importing.entries import Entry, shown
from exchange.importing.importer import Batch, Importer, Plan
from exchange.importing.layouts import PAPER, agree, check_agrees, check_given
from exchange.importing.papers import (
    PARTS,
    PLAN_COLUMNS,
    SUPPLEMENT_COLUMNS,
    frozen_particulars,
    frozen_row,
)
from exchange.importing.record_fields import CERTIFICATE_FIELDS, PLANS, SHORT_TERM_IAPP
from exchange.importing.register import Register
from exchange.importing.screening import screened
from exchange.importing.twins import numbered
from regulations.dates import DAY, add_months, spell
from regulations.reasons import Refusal
from ships.changes import validate
from surveys.due.dossier import Dossier
from surveys.models import Conversion, SeempVerification, Survey, TechnicalFile, Waiver
from surveys.services.certification import check_recordable

IAPP, State = Certificate.Kind.IAPP, Certificate.State
# What the paper shows, or what follows from it. None of it changes once it is on record.
FROZEN = (
    *("kind", "number", "issued_on", "valid_from", "expires_on", "short_term", "issuer", "place"),
    *("surveyed_on", "full_survey_on", "first_issued_on", "longest_term"),
)
_COLUMNS = (
    *FROZEN,
    *rows.EXTENSION,
    *("ended_on", "ground", "complete_history", "taken_over_on", "missed_through"),
)
_key = numbered(PAPER.identity)
_IF_CARRIED = ("by_exporting_office", "superseded_from", *PRINTED)


class CertificateImporter(Importer):
    kind = "certificates"
    fields = CERTIFICATE_FIELDS
    usual_sheets = ("certificates", "certificats", "certificados", "свидетельства")
    creates = (
        Certificate,
        Extension,
        Endorsement,
        Conversion,
        Waiver,
        TechnicalFile,
        SeempVerification,
    )

    def group(self, entries: Iterable[Entry]) -> Batch:
        if "kind" not in self.source.headings:
            self.report.notes.append("No column gives the kind, so each is read as IAPP.")
        return super().group(entries)

    def identify(self, entry: Entry, register: Register) -> int | str:
        row = entry.values
        if "kind" not in row and "kind" in self.source.headings:
            raise Refusal("Say which certificate it is, such as IAPP or IEE.", field="kind")
        if row.setdefault("kind", IAPP.value) == SHORT_TERM_IAPP:
            row.update(kind=IAPP.value, short_term=True)
        if row["kind"] not in (*PLANS, "conversion", "waiver"):
            check_given(row, "number")
        return super().identify(entry, register)

    def plan(self, batch: Batch) -> Plan:
        plan = Plan()
        batch = screened(self, batch, identity)
        for dossier, entries in self.dossiers(take_confirmations(self, batch)):
            papers = [entry for entry in entries if entry.values["kind"] not in KINDS]
            others = [entry for entry in entries if entry.values["kind"] in KINDS]
            added = self._take_papers(dossier, papers, plan)
            take_efficiency_rows(self, dossier, others, added, plan)
        return plan

    def write(self, plan: Plan) -> None:
        # A ship has one verified file of an index, so the old one gives way first.
        self.save_edited([record for record in plan.edited if isinstance(record, TechnicalFile)])
        plan.edited = [record for record in plan.edited if not isinstance(record, TechnicalFile)]
        super().write(plan)

    def _take_papers(self, dossier: Dossier, entries: list[Entry], plan: Plan) -> list[Certificate]:
        """Returns the new ones, oldest first."""
        for entry in entries:
            if "attained" in entry.values:
                cause = "An index takes a row of its own, of kind EEDI or EEXI. It is left out."
                self.source.warn(entry, cause, "attained")
                del entry.values["attained"]
        papers = list(map(Paper, dossier.iapps, dossier.iapps_in_law))
        added: list[Certificate] = []
        # Newest first: whether a certificate still stands depends on those after it.
        for group in sorted(self._by_certificate(entries), key=_start, reverse=True):
            try:
                if certificate := PAPER.find(dossier.certificates, group[0].values):
                    self._update(dossier, certificate, group, plan)
                else:
                    added.append(self._record(dossier, papers, added, group, plan))
            except Refusal as refusal:
                for entry in group:
                    self.source.refuse(entry, refusal)
        added.reverse()
        if added:
            plan.new += added
            self._supersede(dossier, added, plan)
            self._carry_surveys(dossier, papers, plan)
        return added

    def _by_certificate(self, entries: list[Entry]) -> list[list[Entry]]:
        """A certificate has one row, or one for each of its extensions."""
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
        dossier: Dossier,
        papers: list[Paper],
        added: list[Certificate],
        group: list[Entry],
        plan: Plan,
    ) -> Certificate:
        row, ship, start = group[0].values, dossier.ship, _start(group)
        of_its_kind = PLAN_COLUMNS if row["kind"] in PARTS else SUPPLEMENT_COLUMNS
        keep_only(self, group[0], "certificate", _COLUMNS, (*_IF_CARRIED, *of_its_kind))
        # Without a takeover, as at home, no window of the office's own paper is presumed held.
        taken_over = not (row.get("by_exporting_office") or row["kind"] in PARTS)
        later = [c for c in dossier.certificates if c.valid_from > start] + added
        successors = [c.valid_from for c in later if c.kind == row["kind"]]
        ended_on, ground = rows.ending(row, start, self.today) or (
            rows.succession(row, successors, self.today),
            "",
        )
        certificate = Certificate(
            **{"valid_from": start, **{name: row[name] for name in FROZEN if name in row}},
            ship=ship,
            state=_state(ended_on, ground),
            ended_on=ended_on,
            ground=ground,
            particulars=frozen_particulars(row, ship, self.today),
            recorded=True,
            taken_over_on=row.get("taken_over_on", self.today if taken_over else None),
            complete_history=row.get("complete_history", self.options.complete_history),
            missed_through=row.get("missed_through"),
        )
        validate(certificate, only=row)
        (rows.check_carried if is_carried(row) else check_recordable)(certificate, self.today)
        rows.check_dates(certificate, self.today)
        survey = self._survey_behind(dossier, certificate)
        paper = Paper(certificate, rows.in_law(certificate)) if row["kind"] == IAPP else None
        extensions = self._extensions(certificate, paper, group)

        if paper:
            papers.append(paper)
            self._warn_if_short(certificate, group[0])
        if survey:
            survey.certificate = certificate
            plan.edited.append(survey)
        plan.new += extensions
        changes = _described(certificate, extensions)
        text = _("%(certificate)s recorded, as issued by others")
        if certificate.issued_by_office:
            text = _("%(certificate)s carried over from the installation that issued it")
        summary = text % {"certificate": certificate}
        plan.history.append(self.event(ship, "certificate.record", summary, **changes))
        self._count("new", group, certificate, changes)
        return certificate

    def _survey_behind(self, dossier: Dossier, certificate: Certificate) -> Survey | None:
        """The survey that was awaiting this certificate, unless it is too old to be its basis."""
        if certificate.kind != IAPP or not certificate.expires_on or certificate.first_issued_on:
            return None
        survey = dossier.awaiting_certificate(certificate.issued_on)
        day = survey and survey.completed_on
        if not day or day < add_months(certificate.expires_on, -63):
            return None
        if certificate.full_survey_on not in (None, day):
            return None
        certificate.full_survey_on = day
        certificate.surveyed_on = certificate.surveyed_on or day
        return survey

    def _extensions(
        self, certificate: Certificate, paper: Paper | None, group: list[Entry]
    ) -> list[Extension]:
        """Those in the rows that are not on the paper yet."""
        found = []
        for entry in group:
            extension = rows.extension(entry.values, certificate)
            if not (extension and paper):
                continue
            written = {(e.paragraph, e.until) for e in paper.in_law.extensions}
            if (extension.paragraph, extension.until) not in written:
                validate(extension, only=["port"])
                paper.in_law = rows.extended(paper.in_law, extension, self.today)
                found.append(extension)
        return found

    def _warn_if_short(self, certificate: Certificate, entry: Entry) -> None:
        assert certificate.expires_on
        brief = certificate.expires_on <= add_months(certificate.issued_on, 6)
        if brief and "short_term" not in entry.values:
            cause = "Taken as the reissue of a full term. If it is interim, mark it short_term."
            self.source.warn(entry, cause, "expires_on")

    def _update(
        self, dossier: Dossier, certificate: Certificate, group: list[Entry], plan: Plan
    ) -> None:
        row = group[0].values
        for name in FROZEN[3:]:
            old = issuer_of(certificate) if name == "issuer" else getattr(certificate, name)
            if name in row and not agree(row[name], old):
                raise Refusal(
                    f"{certificate} is on record with “{shown(old) or 'nothing'}”, and is never "
                    "edited. If the record is wrong, void it and import the row again.",
                    field=name,
                )
        check_agrees(certificate, row, frozen_row(certificate))
        paper = Paper(certificate, certificate.in_law()) if certificate.kind == IAPP else None
        extensions = self._extensions(certificate, paper, group)
        ending = rows.ending(row, certificate.valid_from, self.today)
        if ending and ending != (certificate.ended_on, certificate.ground):
            raise Refusal(
                f"{certificate} is on record otherwise. Enter what ended it on the ship's page.",
                field="ended_on",
            )
        if extensions and not certificate.recorded:
            raise Refusal(
                "The office issued this certificate: extend it on the ship's page.",
                field="extended_until",
            )
        changes = {_("Extended to"): ["", _extension_words(e)] for e in extensions[-1:]}
        if missed := self._newly_missed(certificate, row):
            changes[_("History complete to")] = ["", spell(missed)]
            certificate.missed_through = missed
            plan.edited.append(certificate)
        plan.new += extensions
        if changes:
            summary = _("%(certificate)s brought up to date") % {"certificate": certificate}
            plan.history.append(self.event(dossier.ship, "certificate.update", summary, **changes))
        self._count("changed" if changes else "unchanged", group, certificate, changes)

    def _newly_missed(self, certificate: Certificate, row: dict[str, Any]) -> date | None:
        """To call the history complete later is to confirm each silent window as missed."""
        if (
            certificate.kind != IAPP
            or certificate.complete_history
            or not certificate.taken_over_on
        ):
            return None
        last = certificate.taken_over_on - DAY
        complete = row.get("complete_history", self.options.complete_history)
        missed = last if complete else min(last, row.get("missed_through", date.min))
        return missed if missed > (certificate.missed_through or date.min) else None

    def _supersede(self, dossier: Dossier, added: list[Certificate], plan: Plan) -> None:
        ordered = sorted([*dossier.certificates, *added], key=lambda c: (c.kind, c.valid_from))
        for old, new in pairwise(ordered):
            if old.pk and old.kind == new.kind and old.state == State.ISSUED:
                old.supersede()
                old.ended_on = new.valid_from
                plan.edited.append(old)
                names = {"certificate": old, "successor": new}
                summary = _("%(certificate)s superseded by %(successor)s") % names
                plan.history.append(self.event(dossier.ship, "certificate.supersede", summary))

    def _carry_surveys(self, dossier: Dossier, papers: list[Paper], plan: Plan) -> None:
        """Surveys already on record count on a new paper of their term, as on a reissue."""
        earlier = {e.completed_on: e for c in dossier.iapps_in_law for e in c.endorsements}
        for survey in dossier.completed_by(date.max):
            if survey.kind not in Survey.PERIODIC or not survey.completed_on:
                continue
            fresh = [paper for paper in papers_showing(papers, survey) if not paper.record.pk]
            old = earlier.get(survey.completed_on)
            try:
                plan.new += endorse_all(fresh, survey, new_anniversary=old and old.new_anniversary)
            except Refusal as refusal:
                self.report.notes.append(
                    f"{dossier.ship}: the survey of {spell(survey.completed_on)} is on record, "
                    f"but cannot be endorsed on {fresh[0].record}. {refusal}"
                )
                continue
            if fresh and not survey.certificate_id:
                survey.certificate = fresh[0].record
                plan.edited.append(survey)

    def _count(
        self, outcome: str, group: list[Entry], certificate: Certificate, changes: dict[str, Any]
    ) -> None:
        self.report.count(outcome, group[0].place, f"{certificate.ship}: {certificate}", changes)
        for entry in group[1:]:
            self.report.count("repeated", entry.place, f"A further extension of {certificate}")


def issuer_of(certificate: Certificate) -> str:
    """A confirmation's row needs one, and an office may not have entered its name."""
    return certificate.issuer or (certificate.signed_by if certificate.kind in PARTS else "")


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


def _extension_words(extension: Extension) -> str:
    return f"{spell(extension.until)} ({extension.paragraph})"


def _described(certificate: Certificate, extensions: list[Extension]) -> dict[str, list[str]]:
    days = {
        _("Issued on"): certificate.issued_on,
        _("Expires on"): certificate.expires_on,
        _("Ended on"): certificate.ended_on,
    }
    changes = {label: ["", spell(day)] for label, day in days.items() if day}
    return changes | {_("Extended to"): ["", _extension_words(e)] for e in extensions[-1:]}
