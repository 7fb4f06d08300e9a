"""Writes a replacement the way the text is written: its capitals and its apostrophes."""

import re

from .alphabet import APOSTROPHES

MASK_BITS = 16

_CURLY = re.compile(r"’(?<=\w’)\w")
_STRAIGHT = re.compile(r"'(?<=\w')\w")


def capitals_mask(word: str) -> int:
    """A bit for each capital, as the lexicon stores a word's usual form."""
    return sum(1 << i for i, letter in enumerate(word[:MASK_BITS]) if letter.isupper())


def apply_mask(word: str, mask: int) -> str:
    if not mask:
        return word
    return "".join(c.upper() if mask >> i & 1 else c for i, c in enumerate(word))


def match_case(replacement: str, typed: str) -> str:
    """Carry the typed capitals over. A form with its own inner capitals (iPhone) keeps them."""
    if typed[:1].islower():
        return replacement
    if typed.isupper() and len(typed) > 1:
        return replacement.upper()
    if typed[:1].isupper() and replacement.partition(" ")[0].islower():
        return replacement[0].upper() + replacement[1:]
    return replacement


def apostrophe_style(text: str) -> str:
    """The apostrophe that a text mostly uses; with none to go by, that of its quotation marks."""
    if text.isascii():
        return "'"
    curly, straight = len(_CURLY.findall(text)), len(_STRAIGHT.findall(text))
    if curly == straight == 0:
        curly, straight = text.count("“") + text.count("‘"), text.count('"')
    return "’" if curly > straight else "'"


def match_apostrophe(replacement: str, typed: str, style: str) -> str:
    return replacement.replace("'", next((c for c in typed if c in APOSTROPHES), style))
