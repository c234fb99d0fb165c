"""Argument types that the commands share."""

from argparse import ArgumentTypeError
from datetime import date

from common.spellings import parse_typed_date


def day_argument(text: str) -> date:
    try:
        return parse_typed_date(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None
