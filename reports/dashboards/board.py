"""The filter, period and counts from which a dashboard is drawn."""

from collections import Counter
from datetime import date, timedelta
from functools import cached_property
from typing import Any

from django import forms
from django.db.models import Count
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from reports.dashboards.charts import Chart, Group, Source, chart
from reports.dashboards.measures import OF_EACH_KIND, Measure
from reports.dashboards.periods import Period, periods
from reports.dashboards.tallies import Counts, Reader
from reports.lists.certificate_filter import OF_ANNEX_VI, other_types
from reports.lists.filters import Menu
from reports.lists.fleet import FleetFilter
from ships.roles import Actor


class Board(FleetFilter):
    """The fleet filter with a period, and the counts under both."""

    # False on a dashboard whose figures do not depend on the certificate.
    by_certificate = True

    certificate = forms.CharField(label=gettext_lazy("Certificate"), required=False, widget=Menu)
    period = forms.CharField(label=gettext_lazy("Period"), required=False, widget=Menu)

    def __init__(self, data: Any, *, user: Actor, today: date, usual_period: str = "12m") -> None:
        super().__init__(data, user=user, today=today)
        self.periods, self.usual_period = periods(today), usual_period
        titles = {"" if name == usual_period else name: p.title for name, p in self.periods.items()}
        self.fields["period"].widget.options = titles
        if self.data.get("period") == usual_period:
            self.data["period"] = ""  # type: ignore[index]
        self.fields["certificate"].widget.options = {"": _("Annex VI"), **other_types()}
        self.reader = Reader(self)

    def clean_period(self) -> str:
        name: str = self.cleaned_data["period"]
        if name and name not in self.periods:
            raise forms.ValidationError(_("Choose one of the periods."))
        return name

    def clean_certificate(self) -> str:
        kind: str = self.cleaned_data["certificate"]
        if kind and kind not in other_types():
            raise forms.ValidationError(_("Choose one of the certificates."))
        return kind

    def offer_certificates(self) -> set[str]:
        offered = self.by_certificate and (self["certificate"].data or self.keeps_others)
        return set() if offered else {"certificate"}

    @property
    def kind(self) -> str:
        """The kind of certificate that was chosen. Without one, the figures are Annex VI's."""
        return str(self.chosen.get("certificate", ""))

    @property
    def kind_title(self) -> str:
        return other_types().get(self.kind, "IAPP")

    @property
    def of_certificate(self) -> dict[str, str]:
        """The filter that keeps a list to the same certificate."""
        return {"certificate": self.kind or OF_ANNEX_VI}

    @cached_property
    def past(self) -> Period:
        return self.periods[self.chosen.get("period", self.usual_period)]

    def tallied(self, measure: Measure, period: Period | None = None) -> tuple[Source, Counts]:
        """Return the list that a measure counts, and its counts by month and by its filters."""
        if self.kind and measure.name in OF_EACH_KIND:
            measure = OF_EACH_KIND[measure.name].of_kind(self.kind)
        if period is None:
            return Source(self, measure.listing, **measure.where), self.reader.counts(measure)
        source = Source(self, measure.listing, **measure.where, **period.params(measure.over))
        return source, self.reader.counts(measure, period.first, period.last)

    def live(self, source: Source, *by: str) -> Counts:
        """Count the rows of `source` now, grouped by these filters of its list."""
        named = {f"by_{name}": source.listing.choice(name).option(self.today) for name in by}
        rows = source.rows().annotate(**named).values_list(*named).annotate(Count("pk")).order_by()
        return Counter({tuple(key): count for *key, count in rows})

    def over_time(
        self, title: Any, measure: Measure, period: Period, colours: list[Group], note: Any = ""
    ) -> Chart:
        source, counts = self.tallied(measure, period)
        steps = period.steps([month for month, _group in counts])
        bars = [Group(step.title, step, step.params(measure.over)) for step in steps]
        note = f"{period.title}. {note}".strip()
        return chart(
            title, source, counts, bars, colours, heading=_("Period"), note=note, shape="columns"
        )

    def days_ago(self, title: Any, span: str, fewest: int, most: int | None, tone: str) -> Group:
        """Make a group of the rows whose day of `span` was `fewest` to `most` days ago."""
        first = None if most is None else self.today - timedelta(days=most)
        last = self.today - timedelta(days=fewest) if fewest else None
        days = Period(title, first or date.min, last or date.max)
        return Group(title, days, {f"{span}_from": first, f"{span}_to": last}, tone)
