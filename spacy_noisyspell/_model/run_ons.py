"""Parts a run of more words than the lattice reads: thequickbrownfoxjumpsoverthelazydog."""

import math

from .._kernels.lexicon import LONGEST_WORD
from .._kernels.runons import MOST_LATTICE_WORDS, Segmenter
from .casing import match_case
from .findings import Suggestion
from .parts import Parts

# The log odds are what the words save over the letters, less these. They were set between the
# corpus's sentences with their spaces removed, and its long unknown words.
_WORD_COST = 2.0
_RUN_COST = 2.0
_SLOPE = 0.5
_HIGHEST_CONFIDENCE = 0.93  # a long run is surely one, but some cut in it may be wrong


class RunOns:
    def __init__(self, parts: Parts) -> None:
        self._parts = parts
        self._segmenter = Segmenter(parts.lexicon, parts.ngrams, parts.splitter)

    def read(self, typed: str) -> Suggestion | None:
        if not (typed[1:].islower() or typed.isupper()):  # an identifier in CamelCase
            return None
        encode = self._parts.alphabet.encode
        pieces = [encode(typed[k : k + LONGEST_WORD]) for k in range(0, len(typed), LONGEST_WORD)]
        letters = b"".join(pieces)
        reading = self._segmenter.segment(letters) if len(letters) == len(typed) else None
        if not reading or (len(reading[0]) <= MOST_LATTICE_WORDS and len(pieces) == 1):
            return None
        words, cost = reading
        saving = self._parts.lexicon.cost_of_letters(letters) - cost
        log_odds = _SLOPE * (saving - _WORD_COST * len(words) - _RUN_COST)
        if log_odds <= 0:
            return None
        confidence = _HIGHEST_CONFIDENCE / (1 + math.exp(-log_odds))
        return match_case(self._parts.written(words), typed), confidence
