"""The IMO ship identification number (resolution A.600(15))."""

import re

from regulations.reasons import Refusal

_SEVEN_DIGITS = re.compile(r"[1-9][0-9]{6}")


def check_digit(first_six: str) -> str:
    a, b, c, d, e, f = map(int, first_six)
    return str((7 * a + 6 * b + 5 * c + 4 * d + 3 * e + 2 * f) % 10)


def without_prefix(typed: str) -> str:
    """Strip the prefix from “IMO 9074729”, as it is painted on a hull and typed."""
    return typed.upper().removeprefix("IMO").strip(" -")


def check_imo_number(number: str) -> None:
    if not _SEVEN_DIGITS.fullmatch(number):
        raise Refusal(f"An IMO number has seven digits; {number!r} is not one.", field="imo")
    if number[6] != check_digit(number[:6]):
        raise Refusal(
            f"{number} fails the IMO check digit: look for a mistyped or swapped digit.",
            field="imo",
        )
