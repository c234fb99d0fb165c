"""MARPOL Annex I as resolution MEPC.75(40) amended it, and numbered as it was then.

[law] marks what the resolution says, and [choice] what Sextant decides where it is silent.
"""

SOURCE = "MEPC.75(40)"
