"""The Parties to Annex VI, as one dated list gave them. It suggests a mark under 7.4, no more.

The list is a P&I club's, not IMO's. It is silent on second registers and on later accessions,
so a flag that it lacks may be a Party all the same.
"""

from datetime import date

from regulations.dates import spell

LISTED_ON = date(2025, 2, 1)
SOURCE = f"the Japan P&I Club's list of Parties of {spell(LISTED_ON)}"
# ISO 3166 codes.
_CODES = """
AL AG AR AU AZ BS BD BB BE BZ BJ BR BG CA CL CN CG CK
HR CY CZ DK EE FI FR GA DE GH GR GT GW GY HN HK IS IN
ID IR IQ IE IT JM JP JO KE KI KR KW LV LR LT LU MG MY
MT MH MU MC MN ME MA NA NL NZ NG NU NO PW PA PE PH PL
PT RO RU KN LC VC WS SM ST SA RS SC SL SG SK SI SB ZA
ES SE CH SY TG TO TT TN TR TM TV UA AE GB US UY VU VN
"""
LISTED = frozenset(_CODES.split())


def suggestion(code: str) -> str:
    """Say what the list tells of the flag with this code."""
    if code in LISTED:
        return f"It is on {SOURCE}."
    return (
        f"It is not on {SOURCE}, which may lack second registers and later accessions: "
        "ask its Administration."
    )
