"""The yearly cycle: fuel reports (27), the CII rating (28) and the Statement of Compliance (6, 9).

A mark follows the rule that it covers: [law] was checked in the regulation or a resolution,
[secondary] comes from class notices or other implementations, [unconfirmed] is neither, and
[choice] is our reading. G1 to G5 are IMO's CII guidelines, whose own text we have not seen.
"""
