"""Plants faults of grammar, which no edit mends.

Without them, every odd phrase that the decision meets has a misspelling to explain it, and it
learns to make `what expect` into `what except` where a `to` is missing.
"""

import random
from collections import defaultdict
from collections.abc import Mapping
from itertools import accumulate

from ..neighbours.links import Neighbours
from ..words.vocabulary import DICTIONARY, Entry, is_name

_FUNCTION_WORD = 1e-3  # the least frequency
_COMMON_FORM = 1e-6
_SHORTEST_STEM, _LONGEST_ENDING = 3, 3


class GrammarFaults:
    def __init__(self, entries: Mapping[str, Entry], neighbours: Neighbours) -> None:
        self._neighbours = neighbours
        common = {
            word: entry.frequency
            for word, entry in sorted(entries.items())
            if entry.flags & DICTIONARY and entry.frequency > _COMMON_FORM
            if word.isalpha() and not is_name(entry)
        }
        self._function_words = [word for word in common if common[word] > _FUNCTION_WORD]
        self._weights = list(accumulate(map(common.__getitem__, self._function_words)))
        self._forms = _forms_by_ending(common)

    def plant(self, text: str, rate: float, rng: random.Random) -> str:
        words = text.split(" ")
        for place, word in enumerate(words):
            if word.isalpha() and word.islower() and rng.random() < rate:
                words[place] = self._fault(word, rng)
        return " ".join(filter(None, words))

    def _fault(self, word: str, rng: random.Random) -> str:
        """The word is dropped, doubled, given another before it, or replaced."""
        if not self._function_words:
            return word
        [other] = rng.choices(self._function_words, cum_weights=self._weights)
        if word in self._function_words:
            faults = ["", "", "", f"{word} {word}", other, other]
        else:
            faults = [f"{other} {word}", *rng.choices(self._forms.get(word, [word]), k=3)]
        fault = rng.choice(faults)
        # What an edit could undo is planted elsewhere, as an error.
        return word if any(word == near.word for near in self._neighbours.get(fault, ())) else fault


def _forms_by_ending(words: Mapping[str, float]) -> dict[str, list[str]]:
    """Each word's kin: those that add an ending to it, or to the same stem."""
    families = defaultdict(list)
    for word in words:
        for cut in range(max(len(word) - _LONGEST_ENDING, _SHORTEST_STEM), len(word) + 1):
            if words.get(word[:cut], 1) < _FUNCTION_WORD:
                families[word[:cut]].append(word)
    forms: defaultdict[str, list[str]] = defaultdict(list)
    for family in families.values():
        for word in family:
            forms[word] += [other for other in family if other != word]
    return {word: kin for word, kin in forms.items() if kin}
