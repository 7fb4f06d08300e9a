"""Makes plausible misspellings of a word."""

import math
import random
from collections import defaultdict
from collections.abc import Iterable, Mapping

from ..._kernels.channel import LONGEST_RULE
from ..._model.alphabet import WORD_EDGE, Alphabet
from ..channel.model import Rules
from ..channel.respelling import Respeller

_COMMON_LETTERS = 24


class Misspeller:
    """Draws on more than the channel, or the decision would learn to trust the channel blindly."""

    def __init__(
        self,
        alphabet: Alphabet,
        slips: Rules,
        respeller: Respeller,
        pairs: Iterable[tuple[str, str]],
        frequencies: Mapping[str, float],
    ) -> None:
        self._alphabet = alphabet
        self._respeller = respeller
        self._slips = _grouped({(m, t): p for (m, t), p in slips.items() if len(m) <= 2 and m})
        self._real = _grouped(
            {
                (meant, typed): math.sqrt(frequencies.get(typed, 0) + 2e-9)
                for typed, meant in pairs
                if " " not in typed + meant
            }
        )

    def misspell(self, word: str, by_ear: float, rng: random.Random) -> str:
        """`by_ear` is the share of errors made by sound. The result may be another word."""
        if rng.random() < by_ear:
            doubt = rng.uniform(0.1, 0.3 + by_ear / 2)
            for _ in range(6):
                if (typed := self._respeller.respell(word, doubt, rng)) != word:
                    return typed
        if word in self._real and rng.random() < 0.4:
            return rng.choices(*self._real[word])[0]
        typed = self._slip(word, rng)
        while len(typed) > 4 and rng.random() < 0.1:
            typed = self._slip(typed, rng)
        return typed

    def _slip(self, word: str, rng: random.Random) -> str:
        edged = WORD_EDGE + self._alphabet.encode(word) + WORD_EDGE
        places = [
            (start, start + size)
            for size in range(1, LONGEST_RULE)
            for start in range(len(edged) - size + 1)
            if edged[start : start + size] in self._slips
        ]
        if places and len(edged) > 2 and rng.random() < 0.8:
            chances = [sum(self._slips[edged[start:end]][1]) for start, end in places]
            start, end = rng.choices(places, chances)[0]
            typed = edged[:start] + rng.choices(*self._slips[edged[start:end]])[0] + edged[end:]
            return self._alphabet.decode(typed.replace(WORD_EDGE, b"")) or word
        at, letter = rng.randrange(len(word)), rng.choice(self._alphabet.letters[:_COMMON_LETTERS])
        head, own, tail = word[:at], word[at], word[at + 1 :]
        return rng.choice(
            [
                head + tail or word,
                head + tail or word,
                head + letter + tail,
                head + own + rng.choice([letter, own]) + tail,
                head + tail[:1] + own + tail[1:],
            ]
        )


def _grouped(weights: Mapping) -> dict:
    """{meant: (the ways it is typed, their weights)}"""
    groups: dict = defaultdict(lambda: ([], []))
    for (meant, typed), weight in sorted(weights.items()):
        groups[meant][0].append(typed)
        groups[meant][1].append(weight)
    return dict(groups)
