"""A certificate as the law sees it: its dates, what is written on it, and its term."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from regulations.certificates.table import IAPP
from regulations.certificates.types import CertificateType, Kind, Pattern, Provision
from regulations.dates import add_years

__all__ = ["Certificate", "Cessation", "Endorsement", "Extension", "Kind", "Takeover", "Term"]

# Stands for the expiry of a certificate that has none.
NO_EXPIRY = date.max


@dataclass(frozen=True, slots=True, kw_only=True)
class Endorsement:
    """An annual, intermediate or periodical survey written on the certificate."""

    kind: Kind
    completed_on: date
    new_anniversary: date | None = None
    # A certifier has accepted this survey as restoring a lapsed certificate.
    revalidates: bool = False
    # Copied from somebody else's record: whether it revalidated is read from its date.
    recorded: bool = False
    # On a certificate with several tracks. Without one, it was the survey of them all [choice].
    track: str = ""

    def is_same_survey(self, other: "Endorsement") -> bool:
        tracks = {self.track, other.track} - {""}
        return self.completed_on == other.completed_on and len(tracks) < 2


@dataclass(frozen=True, slots=True, kw_only=True)
class Extension:
    # A `Provision`, and so Annex VI's paragraph whatever the type.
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
    # [choice] A list gave only the last surveys: windows that closed before this day count as held.
    presumed_before: date | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Cessation:
    on: date
    paragraph: str
    ground: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Term:
    """The years from an initial or renewal survey to the full-term expiry.

    The anniversaries and the surveys belong to it, whichever certificate is on board.
    """

    starts_on: date
    expires_on: date
    full_survey_on: date | None = None
    # Only a short-term certificate shows it, so it has just the anniversaries inside that.
    short: bool = False
    # Only an interim certificate has been issued, so the expiry is the latest that is allowed.
    provisional: bool = False
    takeover: Takeover | None = None
    # Windows that closed before this day count as held, where the record is silent.
    presumed_before: date = date.min
    endorsements: tuple[Endorsement, ...] = ()
    # The renewal survey that ends it, whether or not the next certificate has been issued.
    renewed_on: date | None = None
    # Every inspection of the outside of her bottom, in this term and the others, oldest first.
    bottom_inspections: tuple[date, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Certificate:
    type: CertificateType = IAPP
    issued_on: date
    expires_on: date
    # 9.2: a renewed certificate is valid from its survey, which may precede the issue.
    valid_from: date | None = None
    # Completion of the initial or renewal survey behind it, where known.
    full_survey_on: date | None = None
    short_term: bool = False
    # Headed "interim" or "conditional": a full-term certificate is meant to follow.
    interim: bool = False
    # The latest expiry that 9.1, 9.2 or 9.7 allowed at issue, where known.
    longest_term: date | None = None
    endorsements: tuple[Endorsement, ...] = ()
    extensions: tuple[Extension, ...] = ()
    takeover: Takeover | None = None
    cessation: Cessation | None = None
    succeeded_on: date | None = None
    # Set by `succession.in_terms`. Without it, the certificate is the whole of its term.
    within: Term | None = None
    term: Term = field(init=False, repr=False, compare=False)
    # What `cycle` has found for it, by day: status, due items and gaps all ask about the same days.
    cycles: dict[date, Any] = field(init=False, repr=False, compare=False, default_factory=dict)

    def __post_init__(self) -> None:
        term = self.within or self._own_term()
        if self.within:
            own = self.endorsements
            others = (e for e in term.endorsements if not any(map(e.is_same_survey, own)))
            term = replace(term, endorsements=(*others, *self.endorsements))
        object.__setattr__(self, "term", term)

    def _own_term(self) -> Term:
        takeover = self.takeover
        return Term(
            starts_on=self.full_survey_on or self.issued_on,
            expires_on=self.expires_on,
            full_survey_on=self.full_survey_on,
            short=self.short_term,
            takeover=takeover,
            presumed_before=(
                max(self.issued_on, takeover.presumed_before or date.min) if takeover else date.min
            ),
            endorsements=self.endorsements,
        )

    @property
    def in_force_from(self) -> date:
        return self.valid_from or self.issued_on

    @property
    def term_starts(self) -> date:
        return self.term.starts_on

    def extensions_by(self, day: date) -> list[Extension]:
        return [extension for extension in self.extensions if extension.granted_on <= day]

    def expiry(self, day: date) -> date:
        """Its own expiry. Lengthening (9.3) moves it; the other extensions do not."""
        lengthened = [
            e.until for e in self.extensions_by(day) if e.paragraph == Provision.LENGTHENING
        ]
        return max([self.expires_on, *lengthened])

    def last_day(self, day: date) -> date:
        """The expiry with every extension granted by `day`."""
        expires_on = self.shortened_expiry(day) or self.expires_on
        return max([expires_on, *(e.until for e in self.extensions_by(day))])

    def shortened_expiry(self, day: date) -> date | None:
        """Return the earlier expiry that an early intermediate gives a security certificate."""
        tracks = self.type.tracks
        if not (self.type.has(Provision.EARLY_SURVEY) and tracks[0].pattern is Pattern.MID):
            return None
        held = [e.completed_on for e in self.term.endorsements if e.completed_on <= day]
        # A further verification that keeps the intervals restores the expiry.
        latest = add_years(max(held), 3) if held else NO_EXPIRY
        return latest if latest < self.expires_on else None

    def awaits_full_term(self, day: date) -> bool:
        """Whether a full-term certificate is to follow on the same survey."""
        if not self.term.provisional:
            return False
        # [choice] Lengthened beyond the survey's first year, it is the term's certificate itself.
        limit = max(self.expires_on, add_years(self.term.starts_on, 1))
        return self.expiry(day) <= limit

    def term_expiry(self, day: date) -> date:
        """Return the expiry from which the anniversaries are counted back."""
        if self.term.provisional and not self.awaits_full_term(day):
            return self.expiry(day)
        return max(self.term.expires_on, self.expiry(day))

    def expiry_for_renewal(self) -> date:
        """Return E of the term table. A term that has only an interim certificate ends with it."""
        if self.term.provisional:
            return self.expiry(date.max)
        return self.shortened_expiry(date.max) or self.term_expiry(date.max)

    def term_last_day(self, day: date) -> date:
        return max(self.shortened_expiry(day) or self.term_expiry(day), self.last_day(day))

    def keeping(self, wanted: Callable[[Endorsement], bool]) -> "Certificate":
        """Return it with only those of its term's endorsements that are `wanted`."""
        within = self.within
        return replace(
            self,
            endorsements=tuple(filter(wanted, self.endorsements)),
            within=within and replace(within, endorsements=(*filter(wanted, within.endorsements),)),
        )
