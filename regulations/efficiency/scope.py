"""Which rules of chapter 4 apply to a ship on a day, each with its paragraph. [law]"""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from regulations.dates import spell
from regulations.efficiency import sources
from regulations.efficiency.build_dates import AS_BUILT, NEW_SHIP, Background, reached
from regulations.efficiency.phases import Phase, phase_of, type_counts
from regulations.efficiency.required import Requirement, eedi_limit, eexi_limit
from regulations.efficiency.rulings import (
    Ground,
    Ruling,
    all_of,
    any_of,
    cannot_tell,
    fact_names,
    no,
    type_name,
    yes,
)
from regulations.efficiency.seemp import PARAGRAPHS, Part, part_applies
from regulations.efficiency.tables import TWELVE_TYPES
from regulations.particulars import Particulars, Propulsion, ShipType
from regulations.reasons import Reason

# Conventional propulsion is a reciprocating engine that drives the shaft (2.2.19).
NON_CONVENTIONAL = set(Propulsion) - {Propulsion.DIESEL, Propulsion.NONE}
ANY_PROPULSION = {ShipType.CRUISE_PASSENGER, ShipType.LNG_CARRIER}


@dataclass(frozen=True)
class Applicability:
    """The rules of chapter 4 that apply to a ship on a day.

    Each answer is worked out when first asked for: an import asks a few of a whole fleet.
    """

    ship: Particulars
    on: date
    background: Background

    @cached_property
    def chapter_4(self) -> Ruling:
        return in_chapter_4(self.ship, self.on)

    @cached_property
    def new_ship(self) -> Ruling:
        return is_new(self.ship, self.background)

    @cached_property
    def phase(self) -> Phase:
        if self.attained_eedi.applies is False:
            return Phase(self.attained_eedi)
        limit = self.required_eedi.limit
        return self._phases[limit.ship_type if limit else self.ship.ship_type]

    @cached_property
    def attained_eedi(self) -> Ruling:
        by_type = (_has_attained_eedi(self.ship, t, self.on, self.background) for t in self._types)
        conditions = [self.chapter_4, self.new_ship]
        if self.new_ship.applies is False:
            conditions[1] = no("22.1", "The EEDI is for new ships only", Ground.NOT_NEW)
        if self.background.waived:
            conditions.append(no("19.4", "The Administration has waived the EEDI", Ground.WAIVER))
        return all_of(any_of(*by_type), *conditions)

    @cached_property
    def required_eedi(self) -> Requirement:
        by_type = [
            _required_eedi(self.ship, ship_type, phase, self.on, self.background)
            for ship_type, phase in self._phases.items()
        ]
        return _cited("24.1", _lowest(by_type, self.attained_eedi))

    @cached_property
    def attained_eexi(self) -> Ruling:
        by_type = [_has_eexi(self.ship, ship_type, self.on) for ship_type in self._types]
        ruling = all_of(any_of(*by_type), self.chapter_4)
        if ruling.applies is False and self._cruise_ship_under_eexi:
            text = "None is asked of a conventionally propelled cruise ship; one may be recorded"
            return no("23.1", text, *ruling.grounds)
        return ruling

    @property
    def eexi_optional(self) -> bool:
        """Tell whether she may have an attained EEXI although none is asked of her.

        [choice] 23.1 does not excuse a conventionally propelled cruise ship, but practice differs.
        """
        return self.attained_eexi.applies is False and self._cruise_ship_under_eexi

    @property
    def _cruise_ship_under_eexi(self) -> bool:
        return (
            ShipType.CRUISE_PASSENGER in self._types
            and self.on >= sources.EEXI.in_force
            and not self.ship.polar_category_a
            and bool(self.chapter_4.applies)
        )

    @cached_property
    def required_eexi(self) -> Requirement:
        by_type = [_required_eexi(self.ship, ship_type, self.on) for ship_type in self._types]
        if self.eexi_optional:
            return _cited("25.1", _lowest(by_type, self.chapter_4))
        return _cited("25.1", _lowest(by_type, self.attained_eexi))

    @cached_property
    def seemp(self) -> dict[Part, Ruling]:
        return {p: all_of(part_applies(p, self.ship, self.on), self.chapter_4) for p in PARAGRAPHS}

    @property
    def _types(self) -> tuple[ShipType | None, ...]:
        return (self.ship.ship_type, *self.ship.other_types)

    @cached_property
    def _phases(self) -> dict[ShipType | None, Phase]:
        return {t: phase_of(self.ship, t, self.on, self.background) for t in self._types}

    def rulings(self) -> dict[str, Ruling]:
        """Return every answer under its heading, in the order in which a surveyor asks."""
        return {
            "Chapter 4": self.chapter_4,
            "New ship": self.new_ship,
            "Phase": self.phase.ruling,
            "Attained EEDI": self.attained_eedi,
            "Required EEDI": self.required_eedi.ruling,
            "Attained EEXI": self.attained_eexi,
            "Required EEXI": self.required_eexi.ruling,
            **{f"SEEMP Part {part}": ruling for part, ruling in self.seemp.items()},
        }

    @property
    def missing(self) -> tuple[str, ...]:
        facts = (fact for ruling in self.rulings().values() for fact in ruling.missing)
        return tuple(dict.fromkeys(facts))


def what_applies(ship: Particulars, on: date, background: Background = AS_BUILT) -> Applicability:
    return Applicability(ship, on, background)


def in_chapter_4(ship: Particulars, on: date) -> Ruling:
    """Decide whether chapter 4 applies to a ship on a day.

    [choice] An exclusion of 19.2 must be on record: an unknown type or propulsion is none.
    """
    if on < sources.CHAPTER_4.in_force:
        text = f"Chapter 4 came into force on {spell(sources.CHAPTER_4.in_force)}"
        return no("19.1", text, Ground.SCOPE)
    for excluded, who in (
        (ship.domestic_only, "a ship on domestic voyages only"),
        (ship.propulsion == Propulsion.NONE, "a ship without mechanical propulsion"),
        (ship.ship_type == ShipType.PLATFORM, "a platform or drilling rig"),
    ):
        if excluded:
            return no("19.2", f"Chapter 4 does not cover {who}", Ground.SCOPE)
    if ship.gross_tonnage is None:
        return cannot_tell("19.1", "gross_tonnage")
    if ship.gross_tonnage < 400:
        return no("19.1", "Chapter 4 does not cover a ship under 400 GT", Ground.SCOPE)
    return yes("19.1", "She is of 400 GT or over, and no exclusion is on record")


def is_new(ship: Particulars, background: Background = AS_BUILT) -> Ruling:
    test = reached(ship, NEW_SHIP, background)
    if test.applies is None:
        return test
    if test.applies:
        return yes(test.reason.paragraph, f"A new ship: {test.reason.text}")
    return no(test.reason.paragraph, f"An existing ship: {test.reason.text}", Ground.NOT_NEW)


def _propulsion_covered(ship: Particulars, exception: Ruling) -> Ruling:
    """Apply 19.3. `exception` says whether her type is covered whatever its propulsion."""
    if ship.polar_category_a:
        text = "The indices do not apply to a Polar Code category A ship"
        return no("19.3", text, Ground.TYPE)
    if ship.propulsion is None:
        return any_of(exception, cannot_tell("19.3", "propulsion"))
    if ship.propulsion not in NON_CONVENTIONAL:
        return yes("19.3", "Her propulsion is conventional")
    kind = "non-conventional" if ship.propulsion == Propulsion.OTHER else ship.propulsion
    text = f"The index does not apply to her {kind.replace('_', '-')} propulsion"
    return any_of(no("19.3", text, Ground.PROPULSION), exception)


def _any_propulsion(ship_type: ShipType | None) -> Ruling:
    if ship_type is None:
        return cannot_tell("19.3", "ship_type")
    return (yes if ship_type in ANY_PROPULSION else no)("19.3", "By her type")


def _eedi_propulsion(
    ship: Particulars, ship_type: ShipType | None, on: date, background: Background
) -> Ruling:
    amended = (yes if on >= sources.FIVE_MORE_TYPES.in_force else no)("19.3", "By the day")
    exception = all_of(
        _any_propulsion(ship_type), amended, type_counts(ship, ship_type, background)
    )
    return _propulsion_covered(ship, exception)


def _has_attained_eedi(
    ship: Particulars, ship_type: ShipType | None, on: date, background: Background
) -> Ruling:
    # Ro-ro, gas and passenger ships had an attained EEDI from the start (MEPC.203(62), 20.1),
    # so the five types' later date matters here only through their propulsion.
    if ship_type is None:
        by_type = cannot_tell("22.1", "ship_type")
    elif ship_type in TWELVE_TYPES or ship_type == ShipType.PASSENGER:
        by_type = yes("22.1", f"It is calculated for a new {type_name(ship_type)}")
    else:
        by_type = no("22.1", "The EEDI is not calculated for her type", Ground.TYPE)
    return all_of(by_type, _eedi_propulsion(ship, ship_type, on, background))


def _has_line(paragraph: str, ship: Particulars, ship_type: ShipType | None) -> Ruling:
    if ship_type is None:
        return cannot_tell(paragraph, "ship_type")
    if ship_type not in TWELVE_TYPES:
        return no(paragraph, "Her type has no reference line", Ground.TYPE)
    if ship_type == ShipType.CRUISE_PASSENGER and ship.propulsion not in NON_CONVENTIONAL:
        if ship.propulsion is None:
            return cannot_tell(paragraph, "propulsion")
        text = "Only a cruise ship with non-conventional propulsion has a reference line"
        return no(paragraph, text, Ground.TYPE)
    return yes(paragraph, f"It is calculated for every {type_name(ship_type)}, whatever her date")


def _has_eexi(ship: Particulars, ship_type: ShipType | None, on: date) -> Ruling:
    if on < sources.EEXI.in_force:
        text = f"The EEXI came into force on {spell(sources.EEXI.in_force)}"
        return no("23.1", text, Ground.SCOPE)
    covered = _propulsion_covered(ship, _any_propulsion(ship_type))
    return all_of(_has_line("23.1", ship, ship_type), covered)


def _required_eedi(
    ship: Particulars, ship_type: ShipType | None, phase: Phase, on: date, background: Background
) -> Requirement:
    conditions = all_of(
        _has_line("24.1", ship, ship_type),
        _eedi_propulsion(ship, ship_type, on, background),
        type_counts(ship, ship_type, background),
    )
    if ship_type is None or not phase.possible:
        return Requirement(all_of(conditions, phase.ruling))
    found = [eedi_limit(ship, ship_type, number, on) for number in phase.possible]
    if phase.number is not None or all(each.applies is False for each in found):
        return _given(found[-1], conditions)
    missing = (*phase.ruling.missing, *(fact for each in found for fact in each.ruling.missing))
    if all(each.applies for each in found):
        return _given(_without_value("24.1", missing), conditions)
    return _given(Requirement(cannot_tell("24.1", *missing)), conditions)


def _required_eexi(ship: Particulars, ship_type: ShipType | None, on: date) -> Requirement:
    covered = _has_eexi(ship, ship_type, on)
    if ship_type is None or covered.applies is False:
        return Requirement(covered)
    return _given(eexi_limit(ship, ship_type, on), covered)


def _without_value(paragraph: str, missing: tuple[str, ...]) -> Requirement:
    facts = tuple(dict.fromkeys(missing))
    text = f"It applies, but its value needs the {fact_names(facts)}"
    return Requirement(Ruling(True, Reason(paragraph, text), facts))


def _cited(paragraph: str, requirement: Requirement) -> Requirement:
    """Cite a required value by its own paragraph where that of the attained value decided it."""
    ruling = requirement.ruling
    if ruling.reason.paragraph not in ("22.1", "23.1"):
        return requirement
    reason = Reason(paragraph, ruling.reason.text)
    return replace(requirement, ruling=replace(ruling, reason=reason))


def _given(requirement: Requirement, condition: Ruling) -> Requirement:
    if condition.applies:
        return requirement
    return Requirement(all_of(requirement.ruling, condition))


def _lowest(by_type: list[Requirement], condition: Ruling) -> Requirement:
    """Take the lowest value of a ship that fits several types (24.4), so each must be known."""
    best = any_of(*(each.ruling for each in by_type))
    missing = tuple(fact for each in by_type for fact in each.ruling.missing)
    if not best.applies:
        return _given(Requirement(best), condition)
    if missing:
        return _given(_without_value(best.reason.paragraph, missing), condition)
    valued = [each for each in by_type if each.limit]
    return _given(min(valued, key=lambda each: each.value or 0), condition)
