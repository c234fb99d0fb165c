"""Making a record without Django's walk over its every field."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from django.db import models
from django.db.models.base import DEFERRED, ModelState
from django.db.models.signals import post_init, pre_init


class _Layout(NamedTuple):
    attnames: tuple[str, ...]
    defaults: dict[str, Any]
    # The fields whose default is made afresh for each record.
    fresh: list[tuple[str, Callable[[], Any]]]
    # Those that point at another record, by name.
    links: list[str]
    known: frozenset[str]


@cache
def _layout(model: type[models.Model]) -> _Layout:
    fields = model._meta.concrete_fields
    return _Layout(
        attnames=tuple(field.attname for field in fields),
        defaults={field.attname: field.get_default() for field in fields},
        fresh=[(f.attname, f.default) for f in fields if f.has_default() and callable(f.default)],
        links=[field.name for field in fields if field.is_relation],
        known=frozenset(name for field in fields for name in (field.name, field.attname)),
    )


class Quick(models.Model):
    """For the models of which an import makes several a row. Anything unusual is left to Django."""

    class Meta:
        abstract = True

    def __init__(self, *args: Any, **values: Any) -> None:
        model = type(self)
        attnames, defaults, fresh, links, known = _layout(model)
        if (pre_init.receivers or post_init.receivers) and _watched(model):
            super().__init__(*args, **values)
        elif len(args) == len(attnames) and not values and DEFERRED not in args:
            self.__dict__ = dict(zip(attnames, args, strict=True), _state=ModelState())
        elif args or not known.issuperset(values):
            super().__init__(*args, **values)
        else:
            self.__dict__ = held = {**defaults, **values, "_state": ModelState()}
            for attname, make in fresh:
                if attname not in values:
                    held[attname] = make()
            for name in links:
                if name in values:
                    setattr(self, name, held.pop(name))


def _watched(model: type[models.Model]) -> bool:
    return pre_init.has_listeners(model) or post_init.has_listeners(model)
