"""How the law answers: with its paragraph, and with "cannot tell" where a fact is missing."""

from dataclasses import dataclass


def cited(paragraph: str, *, capital: bool = False) -> str:
    """Spell a citation. A bare number is of Annex VI; any other names its instrument."""
    if not paragraph[:1].isdigit():
        return paragraph
    return f"{'Regulation' if capital else 'regulation'} {paragraph}"


@dataclass(frozen=True, slots=True)
class Reason:
    paragraph: str
    text: str

    def __str__(self) -> str:
        return f"{self.text} ({cited(self.paragraph)})" if self.paragraph else self.text


@dataclass(frozen=True, slots=True)
class Verdict:
    """Whether a rule applies. `applies` is None when the facts in `missing` would decide it."""

    applies: bool | None
    reason: Reason
    missing: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        raise TypeError("A verdict may be 'cannot tell': compare its `applies`.")


class Refusal(Exception):
    """An expected "no". The message names the cause, the dates and what to do instead."""

    def __init__(self, message: str, *, paragraph: str = "", field: str = "") -> None:
        super().__init__(f"{cited(paragraph, capital=True)}: {message}" if paragraph else message)
        self.paragraph = paragraph
        self.field = field
