"""A made-up office and fleet, dated from today and built through the real services."""

from datetime import date
from importlib import import_module

from django.db import transaction

from config.demo.office import Demo, SignIn, sign_ins

# Each module has a `build(demo)`. Reminders come last, so that they see the whole fleet.
TOPICS = [
    "routine",
    "situations",
]

__all__ = ["build", "sign_ins"]


def build(today: date) -> list[SignIn]:
    with transaction.atomic():
        demo = Demo(today)
        for topic in TOPICS:
            import_module(f"config.demo.{topic}").build(demo)
        return sign_ins()
