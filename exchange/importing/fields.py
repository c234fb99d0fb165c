"""A column of the import format, and the columns by which every file names a ship."""

from dataclasses import dataclass

from common.reading import Column
from exchange.importing import values


@dataclass(frozen=True, slots=True)
class Field:
    name: str
    parse: values.Parser
    # For the guide in the template.
    about: str
    # Its other headings in English, French, Spanish and Russian, best first.
    aliases: str = ""
    required: bool = False
    # A value that is not understood is reported and left out, and the row is kept.
    lenient: bool = False
    # In the template; the others are for exports and unusual cases.
    usual: bool = False
    # False for a column that only other people's files have.
    exported: bool = True
    # A row with a value in one of these columns does without a column that is `required`.
    unless: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return (
            self.name.replace("_", " ").capitalize().replace("Imo", "IMO").replace("eedi", "EEDI")
        )

    @property
    def description(self) -> str:
        choices = f" One of: {self.parse.shown}." if isinstance(self.parse, values.Choice) else ""
        needed = "Needed. " if self.required and not self.unless else ""
        return f"{needed}{self.about}{choices}"

    @property
    def column(self) -> Column:
        aliases = tuple(filter(None, self.aliases.split("|")))
        return Column(self.name, aliases, self.required, self.unless)


IMO = Field(
    "imo",
    values.imo,
    "The seven-digit IMO number.",
    "IMO number|IMO no|IMO nr|IMO ID|IMO code|ship IMO|vessel IMO|ship IMO number|"
    "vessel IMO number|IMO ship number|IMO ship identification number|LR/IMO number|LR/IMO|"
    "LRIMOShipNo|OMI|numéro OMI|ИМО|номер ИМО",
    usual=True,
)
OFFICIAL_NUMBER = Field(
    "official_number",
    values.text,
    "Names a ship that has no IMO number.",
    "off. no|distinctive number|distinctive number or letters|registration number|"
    "numéro officiel|numéro d'immatriculation|immatriculation|número oficial|matrícula|"
    "официальный номер|регистрационный номер",
)
CALL_SIGN = Field(
    "call_sign",
    values.call_sign,
    "Names a ship that has neither an IMO nor an official number.",
    "radio call sign|signal letters|indicatif|indicatif d'appel|distintivo de llamada|"
    "indicativo|indicativo de llamada|señal distintiva|позывной|позывной сигнал",
)
SHIP_NAMES = (
    "ship name|vessel name|ship's name|vessel's name|main name|current name|vessel|ship|"
    "nom du navire|nom|navire|nombre del buque|nombre del barco|nombre|buque|название судна|"
    "наименование судна|название|наименование|имя судна|судно"
)
IDENTIFIERS = (IMO, OFFICIAL_NUMBER, CALL_SIGN)
# For files whose rows are about a ship that is already in the register.
WHICH_SHIP = (
    *IDENTIFIERS,
    Field("name", values.text, "The ship's name, as a check on her number.", SHIP_NAMES),
)
