"""A ship's status as the dates that are stored for lists, which answer for today and later days."""

from dataclasses import replace
from datetime import date

from regulations.certificates import record as law
from regulations.certificates.cycle import cycle
from regulations.certificates.scope import needs_certificate
from regulations.certificates.standing import Status
from regulations.dates import DAY
from surveys.due.other_certificates import CertificateStatus, other_statuses, unneeded_until
from surveys.due.records import ShipRecords
from surveys.due.series import Series
from surveys.due.sources import Source
from surveys.due.status import iee_standing
from surveys.due.trading import answer_for
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import CertificateStanding, MayTrade, Standing
from surveys.models.due import BEGINS_AFTER

LastDays = dict[str, date | None]
_BARRING = ("ceases_after", "valid_until", "lapses_after")


def stored_standings(
    records: ShipRecords, today: date
) -> tuple[Standing, list[CertificateStanding]]:
    standing = _standing(records, today)
    statuses = (s for s in other_statuses(records, today) if s.series.kind not in records.sources)
    others = [(each, _certificate_standing(each, today)) for each in statuses]
    rows = [row for _each, row in others]
    barred, doubtful = _verdict_days(standing.iapp, vars(standing))
    # While she is exempted, her IAPP certificate decides nothing.
    exempt_until = standing.exempt_until or date.min
    days = [(max(barred, exempt_until), max(doubtful, exempt_until))]
    days.append(_verdict_days(standing.iee, {}))
    days += [_verdict_days(row.status, vars(row)) for each, row in others if each.decisive]
    unneeded = (unneeded_until(each, today) for each, _row in others)
    standing.complete_until = min(unneeded, default=date.max)
    for kind, source in records.sources.items():
        row, verdict_days = _of_source(records.series(kind), source)
        rows.append(row)
        days.append(verdict_days)
        standing.complete_until = min(standing.complete_until, source.complete_until(today))
    barred, doubtful = map(min, zip(*days, strict=True))
    standing.barred_after = date.min if records.withdrawn_by(today) else barred
    standing.doubtful_after = doubtful
    return standing, rows


def _of_source(series: Series, source: Source) -> tuple[CertificateStanding, tuple[date, date]]:
    """Read a source's row, and its two days of `_verdict_days`, off each day on which it turns."""
    row = CertificateStanding(ship_id=series.ship.pk, kind=series.kind, title=series.short_title)
    last_days: dict[MayTrade, date] = {}
    for day in source.turning_days():
        held, day_before = source.held(day), day - DAY
        status = held.standing.status
        if not row.status:
            row.status, row.certificate = status.value, held.certificate
            row.valid_until = held.standing.valid_until if status is Status.EXPIRED else None
            day_before = date.min
        elif status in BEGINS_AFTER and status != row.status:
            setattr(row, BEGINS_AFTER[status], getattr(row, BEGINS_AFTER[status]) or day_before)
        if held.followed:
            last_days.setdefault(answer_for(status), day_before)
        if MayTrade.NO in last_days:
            break
    return row, (
        last_days.get(MayTrade.NO, date.max),
        last_days.get(MayTrade.CANNOT_TELL, date.max),
    )


def _verdict_days(status: str, days: LastDays) -> tuple[date, date]:
    """Return the last day on which one certificate lets her trade, and the last without a doubt."""
    answer = answer_for(Status(status))
    barred = min(filter(None, map(days.get, _BARRING)), default=date.max)
    doubtful = days.get("unconfirmed_after") or date.max
    return (
        date.min if answer == MayTrade.NO else barred,
        date.min if answer == MayTrade.CANNOT_TELL else doubtful,
    )


def _last_days(certificate: law.Certificate) -> LastDays:
    last_day = certificate.last_day(date.max)
    if last_day == law.NO_EXPIRY:
        return {}
    owed = cycle(certificate).owed
    return {
        "valid_until": last_day,
        "lapses_after": next((w.closes for w in owed if not w.unconfirmed), None),
        "unconfirmed_after": next((w.closes for w in owed if w.unconfirmed), None),
    }


def _certificate_standing(status: CertificateStatus, today: date) -> CertificateStanding:
    series, current = status.series, status.series.on(today)
    row = CertificateStanding(
        ship_id=series.ship.pk,
        kind=series.kind,
        series=series.number,
        title=series.short_title,
        certificate=status.certificate,
        status=status.standing.status.value,
    )
    if not current or status.standing.status in (Status.NONE, Status.NOT_REQUIRED):
        return row
    row.status = (Status.VALID if series.type.known else Status.UNCONFIRMED).value
    days = _last_days(current[1])
    if cessation := current[1].cessation:
        days["ceases_after"] = cessation.on - DAY
    if parent := series.parent and series.parent.on(today):
        theirs = _last_days(parent[1])
        ceases = parent[1].cessation.on - DAY if parent[1].cessation else None
        ends = (
            days.get("lapses_after"),
            theirs.get("lapses_after"),
            theirs.get("valid_until"),
            ceases,
        )
        doubts = (days.get("unconfirmed_after"), theirs.get("unconfirmed_after"))
        days["lapses_after"] = min(filter(None, ends), default=None)
        days["unconfirmed_after"] = min(filter(None, doubts), default=None)
    for name, day in days.items():
        setattr(row, name, day)
    return row


def _standing(records: ShipRecords, today: date) -> Standing:
    ship, efficiency = records.ship, EfficiencyStatus.of(records, today)
    row = Standing(
        ship_id=ship.id,
        exempt_until=ship.exempt_until,
        iee=iee_standing(records, today).status.value,
    )
    _add_eedi(row, efficiency)
    if not records.iapps:
        unexempted = efficiency.registered
        if unexempted.exempt_until:
            unexempted = replace(unexempted, exempt_until=None)
        needed = needs_certificate(unexempted, today).applies
        row.iapp = (Status.NOT_REQUIRED if needed is False else Status.NONE).value
    elif (certificate := records.iapps_in_law[-1]).cessation:
        row.iapp = Status.CEASED.value
    else:
        row.iapp = Status.VALID.value
        for name, day in _last_days(certificate).items():
            setattr(row, name, day)
    return row


def _add_eedi(row: Standing, efficiency: EfficiencyStatus) -> None:
    applies = efficiency.applies
    if not (applies.chapter_4.applies and applies.new_ship.applies) or efficiency.background.waived:
        return
    if file := efficiency.verified_file("eedi"):
        row.eedi_phase, row.required_eedi, row.attained_eedi = (
            file.phase,
            file.required,
            file.attained,
        )
    elif applies.attained_eedi.applies:
        row.eedi_phase, row.required_eedi = applies.phase.number, applies.required_eedi.value
