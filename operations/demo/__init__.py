"""A made-up office and fleet, dated from today and built through the real services."""

from datetime import date
from importlib import import_module

from django.db import transaction

from certificates.documents.publishing import deferred
from operations.demo.office import Demo, SignIn, sign_ins
from ships.changes import updating_derived_once

# Each module has a `build(demo)`, and sees what is due after those before it.
TOPICS = [
    "routine",
    "bookings",
    "situations",
    "annex_i",
    "efficiency",
    "fuel",
    "documents",
    "other_certificates",
    "visits",
    "reminders",
]

__all__ = ["build", "sign_ins"]


def build(today: date) -> list[SignIn]:
    # The PDFs are made in the background, or when first asked for.
    with transaction.atomic(), deferred():
        demo = Demo(today)
        for topic in TOPICS:
            with updating_derived_once(today):
                import_module(f"operations.demo.{topic}").build(demo)
        return sign_ins()
