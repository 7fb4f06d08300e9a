"""A second opinion on a word outside the lexicon, from a dictionary's compounds and rare forms."""

import math

from .._kernels.forms import Forms
from .._kernels.lexicon import LONGEST_WORD
from .casing import match_case
from .findings import Finding, Suggestion
from .parts import Parts

SHORTEST_SIGHTING = 7  # a shorter string is near too many others by chance

_ERROR_COST = 3.5  # about one word in thirty of this length is mistyped
_STRANGER_BONUS = 2  # names and coinages are likelier than their letters make them seem
_ENDING_COST = 5  # another last letter mostly makes another form, that the dictionary lacks
_SHORTEST_LOOSE = 4
_APOSTROPHE = 1
_HIGHEST_CONFIDENCE = 0.97  # context has had no say


class RareForms:
    def __init__(self, parts: Parts, forms: Forms) -> None:
        self._parts, self._forms = parts, forms

    def read(self, typed: str, rival: Finding | None) -> list[Suggestion] | None:
        """No suggestions if the word is right; None to leave it to the lattice's `rival`."""
        letters = self._parts.alphabet.encode(typed)
        if not letters:
            return None
        if rival and _APOSTROPHE in letters[1:-1] and "'" not in rival.replacement:
            return []  # an apostrophe for a letter left out on purpose: geh'n
        sure = rival and rival.confidence > 0.5
        rival_cost = self._cost_as_typo(letters, rival.replacement) if rival and sure else math.inf
        if (cost := self._forms.cost(letters)) is not None:
            # Short parts can spell out almost any slip.
            return None if rival_cost < cost else []
        if rival_cost < math.inf:
            return None
        if self._is_loose_compound(letters):
            return []
        mends = self._mends(typed)
        return mends if mends and (not rival or mends[0][1] > min(rival.confidence, 0.5)) else None

    def merged(self, typed: str, ranked: list[Suggestion]) -> list[Suggestion]:
        """A lone word's alternatives from the lexicon, and those from outside it."""
        letters, known = self._parts.alphabet.encode(typed), dict(ranked)
        costs = {word: cost for word, cost in self._costs(typed).items() if word not in known}
        if not costs:
            return ranked
        weights = {word: math.exp(-cost) for word, cost in costs.items()}
        share = math.exp(-self._cost_as_typo(letters, ranked[0][0])) if ranked else 0
        share = max(share, 1e-3 * sum(weights.values()))
        weights |= {word: share * probability for word, probability in ranked}
        return _normalised(weights, 1 / sum(weights.values()))

    def _is_loose_compound(self, letters: bytes) -> bool:
        """Writers join more words than a dictionary lets them."""
        return self._parts.tables.meta.get("compounds", False) and any(
            self._parts.is_word(letters[cut:])
            and (self._parts.is_word(letters[:cut]) or self._forms.begins_compounds(letters[:cut]))
            for cut in range(_SHORTEST_LOOSE, len(letters) - _SHORTEST_LOOSE + 1)
        )

    def _mends(self, typed: str) -> list[Suggestion]:
        letters = self._parts.alphabet.encode(typed)
        as_typed = self._parts.lexicon.cost_of_letters(letters) - _STRANGER_BONUS
        odds = {word: math.exp(min(as_typed - c, 50)) for word, c in self._costs(typed).items()}
        return _normalised(odds, _HIGHEST_CONFIDENCE / (1 + sum(odds.values())))

    def _costs(self, typed: str) -> dict[str, float]:
        parts, letters = self._parts, self._parts.alphabet.encode(typed)
        costs = {}
        for meant in self._forms.mends(letters):
            cost = self._forms.cost(meant) if len(meant) <= LONGEST_WORD else None
            word = parts.alphabet.decode(meant)
            if cost is not None and parts.may_suggest(word):
                # Letters tell a likely form from an unlikely one, where no text has either.
                cost = (cost + max(cost, parts.lexicon.cost_of_letters(meant))) / 2
                cost += _ERROR_COST + parts.channel.cost(meant, letters)[2]
                costs[match_case(word, typed)] = cost + _ENDING_COST * (meant[:-1] == letters[:-1])
        for meant in self._sightings_near(letters):
            if parts.may_suggest(word := parts.alphabet.decode(meant)):
                cost = self._forms.sighting(meant) + parts.channel.cost(meant, letters)[2]
                word = match_case(word, typed)
                costs[word] = min(costs.get(word, math.inf), cost + _ERROR_COST)
        return costs

    def _sightings_near(self, letters: bytes) -> list[bytes]:
        """For a string that nobody has seen. A change at either end mostly makes a new word."""
        if len(letters) <= SHORTEST_SIGHTING or _APOSTROPHE in letters:
            return []
        if self._forms.sighting(letters) or self._parts.lexicon.id_of(letters) >= 0:
            return []
        return [
            meant
            for meant in self._forms.sightings_near(letters)
            if (meant[0], meant[-1]) == (letters[0], letters[-1]) and len(meant) <= LONGEST_WORD
        ]

    def _cost_as_typo(self, letters: bytes, meant: str) -> float:
        """Infinite unless `meant` is one word of the lexicon."""
        if (word := self._parts.id_of(meant)) < 0:
            return math.inf
        channel = self._parts.channel.cost(self._parts.lexicon.letters_of(word), letters)[2]
        return self._parts.rarity(word) + channel + _ERROR_COST


def _normalised(weights: dict[str, float], scale: float) -> list[Suggestion]:
    return sorted(((word, scale * weights[word]) for word in weights), key=lambda pair: -pair[1])
