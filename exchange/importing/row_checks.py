"""Checks on each row of certificates or surveys, made before its ship's records are read."""

from exchange.importing.carried_over import admit, is_carried
from exchange.importing.entries import Entry
from exchange.importing.importer import Batch, Importer
from exchange.importing.occurrences import Identity, in_sequence

# The dialogs' limit. A model does not enforce the length of a long text.
LONGEST_TEXT = 5000
_LONG_TEXTS = {
    *("plan_deficiency", "conversion_work", "conversion_decision", "waiver_grounds"),
    *("survey_request_note", "incident_account", "finding_text", "task_text", "task_done_note"),
}


def checked_rows(importer: Importer, batch: Batch, identity: Identity) -> Batch:
    """Check each row, and return the batch less those that are refused."""
    admit(importer, batch)
    return [
        (pk, in_sequence(importer, [e for e in entries if _fits(importer, e)], identity))
        for pk, entries in batch
    ]


def _fits(importer: Importer, entry: Entry) -> bool:
    row = entry.values
    for column in sorted(row.keys() & _LONG_TEXTS):
        if len(row[column]) > LONGEST_TEXT and not is_carried(row):
            importer.source.refuse(entry, f"This has more than {LONGEST_TEXT} characters.", column)
            return False
    return True
