"""Spells words by ear, as weak spellers do. Lists of misspellings hold few such errors."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import accumulate

from ..inputs.sources import Sounds

Segment = tuple[Sounds, str]  # a silent letter has no sounds

# The chance of each kind of fault in a segment, relative to that of choosing its spelling afresh.
_MISHEARD = 0.06
_ELIDED = 0.12
_ADDED_E = 0.2
_MOST_SILENT = 3


class Respeller:
    def __init__(
        self,
        table: Iterable[str],
        pronunciations: Mapping[str, Sequence[Sounds]],
        words: Iterable[str],
    ) -> None:
        self._spellings: dict[Sounds, list[str]] = {}
        self._near: dict[Sounds, list[str]] = {}
        for line in table:
            unit, _, rest = line.partition(":")
            spellings, _, near = rest.partition("~")
            self._spellings[tuple(unit.split())] = spellings.split()
            self._near[tuple(unit.split())] = near.split()
        self.segments = {
            word: segments
            for word in words
            if word in pronunciations and (segments := self._align(word, pronunciations[word][0]))
        }
        seen: dict[tuple[Sounds, int], Counter[str]] = defaultdict(Counter)
        for segments in self.segments.values():
            for index, (sounds, letters) in enumerate(segments):
                seen[sounds, _place(index, segments)][letters] += 1
        # Writers in doubt reach for the usual spelling of a sound, and for a short one.
        self._choices = {
            key: (list(counts), list(accumulate(n**0.8 / len(s) for s, n in counts.items())))
            for key, counts in seen.items()
        }

    def respell(self, word: str, doubt: float, rng: random.Random) -> str:
        """`doubt` is the chance that each sound is spelled by ear. The result may be the word."""
        segments = self.segments.get(word)
        if not segments:
            return word
        written = []
        for index, (sounds, letters) in enumerate(segments):
            if rng.random() < doubt:
                place = _place(index, segments)
                if not sounds or (
                    place and _is_elidable(index, segments) and rng.random() < _ELIDED
                ):
                    continue
                if self._near[sounds] and rng.random() < _MISHEARD:
                    sounds = (rng.choice(self._near[sounds]),)
                if choices := self._choices.get((sounds, place)):
                    letters = rng.choices(choices[0], cum_weights=choices[1])[0]
            written.append(letters)
        if word[-1] not in "aeiouys" and rng.random() < doubt * _ADDED_E:
            written.append("e")
        return "".join(written) or word

    def _align(self, word: str, sounds: Sounds) -> Sequence[Segment]:
        @cache
        def rest(letter: int, sound: int) -> tuple[int, tuple[Segment, ...]]:
            """The alignment from here on with the fewest silent letters, and their number."""
            if letter == len(word):
                return (0 if sound == len(sounds) else _MOST_SILENT + 1), ()
            options = []
            for unit in {sounds[sound : sound + 1], sounds[sound : sound + 2]}:
                for spelling in self._spellings.get(unit, ()):
                    if word.startswith(spelling, letter):
                        silent, tail = rest(letter + len(spelling), sound + len(unit))
                        options.append((silent, ((unit, spelling), *tail)))
            silent, tail = rest(letter + 1, sound)
            return min([*options, (silent + 1, (((), word[letter]), *tail))])

        silent, segments = rest(0, 0)
        return segments if silent <= _MOST_SILENT else ()


def _place(index: int, segments: Sequence[Segment]) -> int:
    return 0 if index == 0 else 2 if index == len(segments) - 1 else 1


def _is_elidable(index: int, segments: Sequence[Segment]) -> bool:
    """A reduced vowel, or a consonant beside another."""

    def consonant(at: int) -> bool:
        sounds = segments[at][0] if at < len(segments) else ()
        return bool(sounds) and sounds[0][0] not in "AEIOU"

    if consonant(index):
        return consonant(index - 1) or consonant(index + 1)
    return segments[index][0] in (("AH",), ("IH",)) and len(segments) > 5
