"""The IMO ship identification number (resolution A.600(15))."""

import re

from regulations.reasons import Refusal


def check_digit(first_six: str) -> str:
    weighted = zip(first_six, range(7, 1, -1), strict=True)
    return str(sum(int(digit) * weight for digit, weight in weighted) % 10)


def check_imo_number(number: str) -> None:
    if not re.fullmatch(r"[1-9][0-9]{6}", number):
        raise Refusal(f"An IMO number has seven digits; {number!r} is not one.", field="imo")
    if number[6] != check_digit(number[:6]):
        raise Refusal(
            f"{number} fails the IMO check digit: look for a mistyped or swapped digit.",
            field="imo",
        )
