"""What only a knowledge of the format can tell: where its code, formulae and directives are.

Each format has a masker, which writes over them with characters that the prose kernel understands
(see `mask`). The length stays the same, so offsets hold and every method works on every format.
"""

from .formats import MARKUPS, SUFFIXES, check_markup, markup_of
from .passages import PASSAGE_CHARACTERS, Passage, passages, whole

__all__ = [
    "MARKUPS",
    "PASSAGE_CHARACTERS",
    "SUFFIXES",
    "Passage",
    "check_markup",
    "markup_of",
    "passages",
    "whole",
]
