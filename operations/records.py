"""Reading the whole database, whatever models it has, as it stood at one moment."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.apps import apps as installed
from django.apps.registry import Apps
from django.db import connection, models, transaction

# Sessions are as good as passwords, and neither they nor lock-outs are worth keeping.
PASSING = ("sessions", "axes")


@contextmanager
def snapshot() -> Iterator[None]:
    """Let every query inside see the same records, without making writers wait."""
    if connection.in_atomic_block:
        yield
    elif connection.vendor == "sqlite":
        connection.ensure_connection()
        sqlite: Any = connection
        usual, sqlite.transaction_mode = sqlite.transaction_mode, "DEFERRED"
        try:
            with transaction.atomic():
                yield
        finally:
            sqlite.transaction_mode = usual
    else:
        with transaction.atomic():
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield


def tables(apps: Apps = installed) -> dict[str, type[models.Model]]:
    return {
        model._meta.label_lower: model
        for model in apps.get_models(include_auto_created=True)
        if model._meta.managed and not model._meta.proxy and model._meta.app_label not in PASSING
    }


@dataclass(frozen=True)
class StoredFile:
    model: type[models.Model]
    pk: object
    name: str
    # Empty where the record keeps no hash.
    sha256: str

    @property
    def record(self) -> str:
        return str(self.model._base_manager.filter(pk=self.pk).first() or self.name)


def stored_files() -> Iterator[StoredFile]:
    """Yield each file that a record names."""
    for model in tables().values():
        fields = model._meta.local_concrete_fields
        hashes = [field.name for field in fields if field.name == "sha256"]
        for name in (field.name for field in fields if isinstance(field, models.FileField)):
            rows = model._base_manager.filter(**{f"{name}__gt": ""}).order_by("pk")
            for pk, stored_as, *sha256 in rows.values_list("pk", name, *hashes).iterator():
                yield StoredFile(model, pk, stored_as, "".join(sha256))
