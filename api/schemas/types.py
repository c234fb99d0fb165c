"""The types of certificate as the API gives them, and the bodies that choose among them."""

from typing import Any

from pydantic import Field, model_validator

from api.schemas.common import CertificateKind, Input, Known, Output, WithReason, among
from regulations.certificates.extensions import GROUNDS
from regulations.certificates.types import CertificateType, Expiry
from regulations.efficiency.checking import Flag


class ExtensionGround(Output):
    paragraph: str = Field(description="What `extend` takes: the like paragraph of Annex VI")
    ground: str
    regulation: str = Field(description="Its own citation")


class Type(Output):
    kind: str
    title: str
    short_title: str
    instrument: str
    expiry: str = among(Expiry)
    months: int | None = Field(description="The longest term, if the instrument sets one")
    survey_kinds: list[str]
    track_names: list[str] = Field(description="The parts that are surveyed apart, if any")
    extensions: list[ExtensionGround]
    statutory: bool = Field(description="If followed, it decides whether she may trade")
    of_company: bool = Field(description="The company holds it, for all of its ships")
    several: bool = Field(description="She may hold several at once, each under a title")
    depends_on: Known = Field(description="It is valid only while one of this kind is")
    alternatives: list[str] = Field(description="The kinds that she may hold in its place")

    @model_validator(mode="before")
    @classmethod
    def _derive(cls, type: CertificateType) -> dict[str, Any]:
        grounds = GROUNDS | dict(type.extension_grounds)
        return {name: getattr(type, name, None) for name in cls.model_fields} | {
            "extensions": [
                {"paragraph": key, "ground": text, "regulation": type.cite(key)}
                for key, text in grounds.items()
                if type.has(key)
            ]
        }


class Followed(Output):
    kinds: list[str] = Field(description="Annex VI's are always among them")


class Following(Input):
    kinds: tuple[CertificateKind, ...] = Field(max_length=200, description="Exactly these")


class Mark(WithReason):
    kind: CertificateKind
    needed: Flag | None = Field(description="With null, the rule decides again")
