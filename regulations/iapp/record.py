"""An IAPP certificate as the law sees it: its dates and what has been written on it."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum


class Kind(StrEnum):
    ANNUAL = "annual"
    INTERMEDIATE = "intermediate"
    ANNUAL_OR_INTERMEDIATE = "annual_or_intermediate"
    RENEWAL = "renewal"

    @property
    def words(self) -> str:
        return self.value.replace("_", " ")

    @property
    def paragraph(self) -> str:
        return {"annual": "5.1.4", "renewal": "5.1.2"}.get(self.value, "5.1.3")


@dataclass(frozen=True, slots=True, kw_only=True)
class Endorsement:
    """An annual or intermediate survey written on the certificate."""

    kind: Kind
    completed_on: date
    new_anniversary: date | None = None
    # A certifier has accepted this survey as restoring a lapsed certificate.
    revalidates: bool = False
    # Copied from somebody else's record: whether it revalidated is read from its date.
    recorded: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Extension:
    paragraph: str
    granted_on: date
    until: date


@dataclass(frozen=True, slots=True, kw_only=True)
class Takeover:
    """The office received the certificate in mid-term, and may not know all of its past."""

    on: date
    complete_history: bool = False
    # Somebody has confirmed that the windows closing up to this day were missed.
    missed_through: date | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Cessation:
    on: date
    paragraph: str
    ground: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Certificate:
    issued_on: date
    expires_on: date
    # 9.2: a renewed certificate is valid from its survey, which may precede the issue.
    valid_from: date | None = None
    # Completion of the initial or renewal survey behind it, where known.
    full_survey_on: date | None = None
    short_term: bool = False
    # The latest expiry that 9.1, 9.2 or 9.7 allowed at issue, where known.
    longest_term: date | None = None
    endorsements: tuple[Endorsement, ...] = ()
    extensions: tuple[Extension, ...] = ()
    takeover: Takeover | None = None
    cessation: Cessation | None = None
    succeeded_on: date | None = None

    @property
    def in_force_from(self) -> date:
        return self.valid_from or self.issued_on

    @property
    def term_starts(self) -> date:
        return self.full_survey_on or self.issued_on

    def extensions_by(self, day: date) -> list[Extension]:
        return [extension for extension in self.extensions if extension.granted_on <= day]

    def expiry(self, day: date) -> date:
        """E of the term table. Lengthening (9.3) moves it; the other extensions do not."""
        lengthened = [e.until for e in self.extensions_by(day) if e.paragraph == "9.3"]
        return max([self.expires_on, *lengthened])

    def last_day(self, day: date) -> date:
        """The expiry with every extension granted by `day`."""
        return max([self.expires_on, *(e.until for e in self.extensions_by(day))])
