"""The columns that carry a record over from another installation unchanged."""

from exchange.importing import values
from exchange.importing.fields import Field
from exchange.importing.values import yes_or_no

CARRIED_OVER = Field(
    "carried_over",
    yes_or_no,
    "Yes on an exported row, which passed the checks of its day. Leave it empty on a row of yours.",
)
BY_OFFICE = Field("by_exporting_office", yes_or_no, "The office that exported it did this itself.")
OCCURRENCE = Field("occurrence_number", values.ordinal, "2 for the second of two like records.")
AFTER_CONVERSION = Field(
    "after_conversion_number",
    values.count,
    "It concerns her after that conversion: 1 for her first, 0 for the ship as built.",
)
NAMESAKE = Field(
    "namesake_number",
    values.ordinal,
    "Of ships without an IMO number that share an identifier: 1 for the first that was registered.",
)
