"""Exports the register, and imports it into an empty one."""

import io
from contextlib import contextmanager

from django.db import transaction

from exchange.exporting.files import write_export
from exchange.exporting.rows import kinds_on_record
from ships.models import HistoryEntry, Ship
from tests.exchange.loading import load


def exported(kind, file_format="csv"):
    write_export(out := io.BytesIO(), kind, file_format, Ship.objects.all())
    return out.getvalue()


def export_all(file_format="csv"):
    if file_format == "xlsx":
        return dict.fromkeys(kinds_on_record(), exported("all", "xlsx"))
    return {kind: exported(kind) for kind in kinds_on_record()}


def import_all(files, **options):
    reports = [load(kind, data, **options) for kind, data in files.items()]
    for report in reports:
        assert not (report.errors or report.ignored), [*map(str, report.errors), *report.ignored]
    return reports


def assert_changes_nothing(files, **options):
    entries = HistoryEntry.objects.count()
    for report in import_all(files, **options):
        assert set(report.counts) <= {"unchanged", "repeated"}, report.samples
    assert HistoryEntry.objects.count() == entries


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


@contextmanager
def moved(**options):
    """What is built inside is replaced by its copy."""
    with undone():
        yield
        files = export_all()
    import_all(files, **options)
