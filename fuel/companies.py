"""Keeping the periods in which each company had a ship. The register holds only the last."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date

from common.bulk import among
from fuel.models import CompanyPeriod
from ships.models import Office, Ship
from surveys.due.rewrite import batches


def keep_company_periods(ship_ids: Collection[int], today: date) -> None:
    """Follow the register's company and day of change, whichever page or import set them."""
    if not Office.current().fuel_since:
        return
    for batch in batches(ship_ids):
        kept = defaultdict(list)
        for period in CompanyPeriod.objects.filter(among("ship", batch)).order_by("pk"):
            kept[period.ship_id].append(period)
        ships = Ship.objects.filter(among("pk", batch))
        added, dropped = [], []
        for pk, company, since in ships.values_list("pk", "company", "company_since"):
            periods = kept[pk]
            if periods and (periods[-1].company_id, periods[-1].registered_since) == (
                company,
                since,
            ):
                continue
            staying, begins = _before(periods, company, since)
            dropped += [period.pk for period in periods if period not in staying]
            added.append(
                CompanyPeriod(ship_id=pk, company_id=company, since=begins, registered_since=since)
            )
        CompanyPeriod.objects.filter(pk__in=dropped).delete()
        CompanyPeriod.objects.bulk_create(added)


def _before(
    periods: list[CompanyPeriod], company: int | None, since: date | None
) -> tuple[list[CompanyPeriod], date | None]:
    """Return the periods that stay before the present company's, and the day that it begins."""
    if not periods:
        return [], since
    last = periods[-1]
    if since == last.registered_since:
        # Another company without another day corrects a mistake.
        return periods[:-1], last.since
    if since is None:
        # Emptying the day says that the last change, or this one, only corrected a mistake.
        undone = company == last.company_id or company in [p.company_id for p in periods[-2:-1]]
        replaced = periods[-2:] if undone else periods[-1:]
        staying = periods[: -len(replaced)]
        return staying, replaced[0].since if staying else None
    earlier = periods[:-1] if company == last.company_id else periods
    return [period for period in earlier if (period.since or date.min) < since], since
