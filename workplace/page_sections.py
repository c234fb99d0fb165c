"""What other parts of Sextant add to the home page, the survey's page and the status report.

The ship's page has its own list, in `workplace.ship_sections`.
"""

from collections.abc import Callable
from datetime import date

from django.http import HttpRequest

from surveys.due.records import ShipRecords
from surveys.models import Survey
from workplace.report_table import ReportTable
from workplace.sections import annex_i, efficiency, reminders

# Each returns rendered HTML, or an empty string where it has nothing to say.
HOME_SECTIONS: list[Callable[[HttpRequest, date], str]] = [
    reminders.missing_contacts,
]

SURVEY_SECTIONS: list[Callable[[HttpRequest, Survey, date], str]] = [
    efficiency.survey_section,
    annex_i.survey_section,
]

REPORT_SECTIONS: list[Callable[[ShipRecords, date], list[ReportTable]]] = [
    efficiency.report_tables,
    annex_i.report_tables,
]
