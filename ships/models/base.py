"""What the models share: visibility by company, records that stay, and state machines."""

from collections.abc import Collection
from typing import Any, ClassVar, NoReturn, Self, TypeVar

from django.db import models
from django_fsm import ConcurrentTransition

from ships.roles import STAFF, Actor, Role

M = TypeVar("M", bound=models.Model)


class VisibleQuerySet(models.QuerySet[M]):
    """Permission is a filter, and empty by default. Models name their path to the company."""

    def visible_to(self, actor: Actor) -> Self:
        if actor.has_role(*STAFF):
            return self.all()
        if actor.has_role(Role.COMPANY):
            path = getattr(self.model, "company_path", "ship__company")
            return self.filter(**{path: actor.company_id})
        return self.none()


class Frozen(TypeError):
    """Code tried to edit or delete a record of law."""


class PermanentQuerySet(VisibleQuerySet[M]):
    def delete(self) -> NoReturn:
        raise Frozen(f"{self.model.__name__} records are voided, never deleted.")


class ShipOrCompanyQuerySet(PermanentQuerySet[M]):
    """Records of a ship, or of a company. The company's stay its own when the ship is sold."""

    def visible_to(self, actor: Actor) -> Self:
        if actor.has_role(*STAFF) or not actor.has_role(Role.COMPANY):
            return super().visible_to(actor)
        of_its_ships = models.Q(company=None, ship__company=actor.company_id)
        return self.filter(of_its_ships | models.Q(company=actor.company_id))


class PermanentRecord(models.Model):
    """A record that is never deleted. If `mutable` is set, only those fields change once saved."""

    mutable: ClassVar[Collection[str] | None] = None

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.mutable is not None and not self._state.adding:
            fixed = [f.attname for f in self._meta.concrete_fields if f.name not in self.mutable]
            stored = type(self)._base_manager.values(*fixed).get(pk=self.pk)
            if edited := [name for name in fixed if stored[name] != getattr(self, name)]:
                raise Frozen(f"{type(self).__name__} is frozen: {', '.join(edited)} cannot change.")
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise Frozen(f"{type(self).__name__} records are voided, never deleted.")


class StateMachine(PermanentRecord):
    """A model with a protected django-fsm field named `state`.

    The library's own mixins make `full_clean()` raise, switch protection off for every thread
    during a refresh, and hide the fields' types from mypy. This class does their job without that.
    """

    _stored_state: str | None = None

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        # A copy read before somebody else's transition must not write the old state back.
        # The update locks the row until the service's transaction ends.
        if self._stored_state is not None and self.pk:
            stored: Any = type(self)._base_manager.filter(pk=self.pk)
            if not stored.filter(state=self._stored_state).update(state=self._stored_state):
                raise ConcurrentTransition(f"{self} changed state since it was read.")
        super().save(*args, **kwargs)
        self._stored_state = self.__dict__.get("state")

    @classmethod
    def from_db(cls, *args: Any, **kwargs: Any) -> Self:
        instance = super().from_db(*args, **kwargs)
        instance._stored_state = instance.__dict__.get("state")
        return instance

    def clean_fields(self, exclude: Collection[str] | None = None) -> None:
        super().clean_fields(exclude={*(exclude or ()), "state"})

    def refresh_from_db(self, *args: Any, **kwargs: Any) -> None:
        # The field refuses assignment only while the instance holds a value.
        held = self.__dict__.pop("state", None)
        try:
            super().refresh_from_db(*args, **kwargs)
            if held is not None and not args and kwargs.get("fields") is None:
                super().refresh_from_db(using=kwargs.get("using"), fields=["state"])
        finally:
            if "state" in self.__dict__:
                self._stored_state = self.__dict__["state"]
            elif held is not None:
                self.__dict__["state"] = held
