"""The tables of which the survey status report is made."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class ReportTable:
    """A titled table of the survey status report. Without rows or `empty`, it is left out."""

    title: StrOrPromise
    headings: Sequence[StrOrPromise]
    rows: Sequence[Sequence[StrOrPromise | date | None]]
    # The columns' shares of the page; equal if not given.
    widths: Sequence[float] = ()
    empty: StrOrPromise = ""
