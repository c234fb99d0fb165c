"""What a type of certificate is made of. `table` has the types themselves."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from regulations.dates import DAY, add_months
from regulations.particulars import Particulars, ShipType
from regulations.reasons import Verdict

PASSENGER_SHIPS = (ShipType.PASSENGER, ShipType.RORO_PASSENGER, ShipType.CRUISE_PASSENGER)


class Kind(StrEnum):
    """A kind of survey that has a window."""

    ANNUAL = "annual"
    INTERMEDIATE = "intermediate"
    ANNUAL_OR_INTERMEDIATE = "annual_or_intermediate"
    PERIODICAL = "periodical"
    BOTTOM = "bottom"
    RENEWAL = "renewal"

    @property
    def words(self) -> str:
        return self.value.replace("_", " ")

    @property
    def paragraph(self) -> str:
        """Annex VI's paragraph."""
        return {"annual": "5.1.4", "renewal": "5.1.2"}.get(self.value, "5.1.3")


class Provision(StrEnum):
    """Something that an instrument may provide for. The value is Annex VI's paragraph, if any."""

    NEED = "6.1"
    INITIAL_SURVEY = "5.1.1"
    RENEWAL_SURVEY = "5.1.2"
    ADDITIONAL_SURVEY = "5.1.5"
    BOTTOM_INSPECTION = "bottom"
    WITHDRAWAL = "5.3.3"
    TERM = "9.1"
    RENEWAL_IN_WINDOW = "9.2.1"
    LATE_RENEWAL = "9.2.2"
    EARLY_RENEWAL = "9.2.3"
    LENGTHENING = "9.3"
    AWAITING_CERTIFICATE = "9.4"
    VOYAGE = "9.5"
    SHORT_VOYAGES = "9.6"
    SPECIAL_CIRCUMSTANCES = "9.7"
    EARLY_SURVEY = "9.8"
    MISSED_SURVEY = "9.9.1"
    CHANGE_OF_FLAG = "9.9.3"
    CHANGE_OF_COMPANY = "company"
    OUT_OF_SERVICE = "9.9"
    ALTERATION = "alteration"


class Pattern(StrEnum):
    # An annual at each anniversary; a mid-term survey replaces the second or the third.
    FULL = "full"
    # The same survey at each anniversary.
    YEARLY = "yearly"
    # One intermediate, between the second and the third anniversary.
    MID = "mid"


class Expiry(StrEnum):
    ALWAYS = "always"
    OPTIONAL = "optional"
    NEVER = "never"


@dataclass(frozen=True, slots=True)
class Track:
    """One series of surveys within a term. Most certificates have one, or none."""

    pattern: Pattern
    # The paragraphs of the yearly and of the mid-term survey.
    yearly: str = ""
    mid_term: str = ""
    # Whether the mid-term survey or, in a yearly pattern, the yearly one is called periodical.
    periodical: bool = False
    # Of a track that is surveyed and endorsed apart from the others.
    name: str = ""
    # Months by which the window of the MID pattern reaches beyond its anniversaries.
    margin: int = 0

    def called(self, kind: Kind) -> Kind:
        """Give an annual or intermediate survey the name that this track has for it."""
        renamed = Kind.ANNUAL if self.pattern is Pattern.YEARLY else Kind.INTERMEDIATE
        return Kind.PERIODICAL if self.periodical and kind is renamed else kind

    @property
    def kinds(self) -> tuple[Kind, ...]:
        yearly = () if self.pattern is Pattern.MID else (Kind.ANNUAL,)
        mid_term = () if self.pattern is Pattern.YEARLY else (Kind.INTERMEDIATE,)
        return tuple(map(self.called, (*yearly, *mid_term)))


@dataclass(frozen=True, kw_only=True, eq=False)
class CertificateType:
    kind: str
    title: str
    # For a column's heading, and before the name of a survey.
    short_title: str
    # Cited alone where a paragraph's number is unconfirmed.
    instrument: str
    # What stands before a paragraph's number, if not the instrument and a space.
    prefix: str | None = None
    # Those that it has, each with its paragraph or "".
    provisions: Mapping[Provision, str] = field(default_factory=dict)
    needed: Callable[[Particulars, date], Verdict]
    # Other names that lists give it, beyond those in `names`.
    names: tuple[str, ...] = ()
    tracks: tuple[Track, ...] = ()
    expiry: Expiry = Expiry.ALWAYS
    # The longest term, if the instrument sets one.
    months: int | None = 60
    # Where it has an interim form of its own: that form's longest term, extended and not.
    interim_months: tuple[int, int] | None = None
    # Where an extension's length differs from Annex VI's.
    extension_months: Mapping[Provision, int] = field(default_factory=dict)
    # Where an extension is for something else than in Annex VI.
    extension_grounds: Mapping[str, str] = field(default_factory=dict)
    months_after_change_of_flag: int = 0
    # What a missed window means, if not that it is invalid until it is revalidated.
    if_missed: str = ""
    # Whether she may trade is judged on these alone.
    statutory: bool = True
    # The company holds it, for all of its ships.
    of_company: bool = False
    # She may hold several at once, each under a title.
    several: bool = False
    # It is valid only while a certificate of this kind is.
    depends_on: str = ""
    # The kinds that she may hold in its place.
    alternatives: tuple[str, ...] = ()
    # What holds instead on a passenger ship.
    on_passenger_ships: "CertificateType | None" = None
    known: bool = True

    def __repr__(self) -> str:
        return f"<CertificateType {self.kind}>"

    def has(self, provision: str) -> bool:
        return provision in self.provisions

    def cite(self, provision: str) -> str:
        """Cite the paragraph of a provision, or else the instrument."""
        return self.citation(self.provisions.get(provision, ""))  # type: ignore[call-overload]

    def citation(self, paragraph: str) -> str:
        if not paragraph:
            return self.instrument
        return f"{f'{self.instrument} ' if self.prefix is None else self.prefix}{paragraph}"

    def cite_survey(self, kind: str, track_name: str = "") -> str:
        provision = {"renewal": Provision.RENEWAL_SURVEY, "bottom": Provision.BOTTOM_INSPECTION}
        if kind in provision:
            return self.cite(provision[kind])
        for track in (each for each in self.tracks if each.name == track_name):
            if kind in track.kinds:
                yearly = track.pattern is Pattern.YEARLY or kind == Kind.ANNUAL
                return self.citation(track.yearly if yearly else track.mid_term)
        return self.instrument

    def for_ship(self, ship_type: str | None) -> "CertificateType":
        return (self.on_passenger_ships if ship_type in PASSENGER_SHIPS else None) or self

    def ends_after_change_of_flag(self, changed_on: date) -> date | None:
        """Return the first day on which it is no longer valid, if a change of flag ends it."""
        if not self.has(Provision.CHANGE_OF_FLAG):
            return None
        months = self.months_after_change_of_flag
        return add_months(changed_on, months) + DAY if months else changed_on

    @property
    def is_surveyed(self) -> bool:
        return self.has(Provision.RENEWAL_SURVEY)

    @property
    def is_withdrawn_if_missed(self) -> bool:
        return bool(self.if_missed) and self.has(Provision.WITHDRAWAL)

    @property
    def track_names(self) -> tuple[str, ...]:
        return tuple(track.name for track in self.tracks if track.name)

    @property
    def survey_kinds(self) -> tuple[str, ...]:
        """List the kinds of survey that are held for it."""
        if not self.is_surveyed:
            return ()
        periodic = dict.fromkeys(kind.value for track in self.tracks for kind in track.kinds)
        bottom = (Kind.BOTTOM.value,) if self.has(Provision.BOTTOM_INSPECTION) else ()
        return ("initial", *periodic, *bottom, "renewal", "additional")
