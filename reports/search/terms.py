"""How text becomes terms: without case, accents, spaces or punctuation, and in Latin letters."""

import re

from common.folding import fold

LONGEST = 60
# Both sides are spelled alike, so this need only be close to what people type, not a standard.
CYRILLIC = "а:a б:b в:v г:g д:d е:e ж:zh з:z и:i к:k л:l м:m н:n о:o п:p р:r с:s т:t у:u ф:f х:kh"
CYRILLIC += " ц:ts ч:ch ш:sh щ:shch ъ: ы:i ь: э:e ю:iu я:ia і:i є:ie ґ:g"
GREEK = "α:a β:v γ:g δ:d ε:e ζ:z η:i θ:th ι:i κ:k λ:l μ:m ν:n ξ:x ο:o π:p ρ:r σ:s τ:t υ:i φ:f"
GREEK += " χ:ch ψ:ps ω:o"
IN_LATIN = str.maketrans(dict(pair.split(":") for pair in f"{CYRILLIC} {GREEK} y:i".split()))
# Thai, Japanese and Chinese put no spaces between words, so any character may begin one.
UNSPACED = "\u0e01-\u0e30\u3041-\u30fa\u3400-\u9fff"
WORD = re.compile(rf"[{UNSPACED}]|[^\W_{UNSPACED}]+")


def words(text: str) -> list[str]:
    folded = text.lower() if text.isascii() else fold(text)
    return WORD.findall(folded.translate(IN_LATIN))


def term(text: str) -> str:
    if text.isascii() and text.isdigit():
        return text[:LONGEST]
    return "".join(words(text))[:LONGEST]


def name_terms(name: str) -> set[str]:
    """Return the name from each of its words on, so that any word or phrase begins a term."""
    parts = words(name)
    return {"".join(parts[start:])[:LONGEST] for start in range(len(parts))}


def number_terms(number: str) -> set[str]:
    """Return a certificate's number, and its serial with and without leading zeros."""
    parts = words(number)
    serial = parts[-1] if parts else ""
    return {"".join(parts)[:LONGEST], serial, serial.lstrip("0")} - {""}
