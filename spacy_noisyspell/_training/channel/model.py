"""Learns the channel from pairs: substring rules, and Kernighan's four letter matrices."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..._errors import NoisyspellError
from ..._kernels.channel import ABSENT_RULE, LONGEST_RULE, UNSEEN_COST, align, build_rules
from ..._kernels.index import SOUND_OUTPUT, SOUND_PATTERN
from ..._kernels.lexicon import STEPS_PER_NAT
from ..._kernels.search import distance
from ..._model.alphabet import WORD_EDGE, Alphabet
from ..._model.letter_edits import ADD, DELETE, REVERSE, SUBSTITUTE

Pair = tuple[bytes, bytes, float]  # typed, meant, weight
Rules = dict[tuple[bytes, bytes], float]  # (meant, typed): probability, given an error in the word

_PRIOR_WEIGHT = 300  # earlier rules count as this many sightings of their letters
_SHRINKAGE = 8  # imagined sightings with no error, against rules drawn from few words
_LEAST_SUPPORT = 2


def encoded(pairs: Iterable[tuple[str, str, float]], alphabet: Alphabet) -> list[Pair]:
    """The pairs that are misspellings of one word, rather than another word altogether."""
    coded = ((alphabet.encode(a), alphabet.encode(b), weight) for a, b, weight in pairs)
    return [
        (typed, meant, weight)
        for typed, meant, weight in coded
        if typed and meant and 0 < distance(typed, meant) <= max(2, len(meant) // 2)
    ]


def learn_rules(pairs: Sequence[Pair], prior: Rules | None = None) -> Rules:
    made: Rules = defaultdict(float)
    words: dict[bytes, float] = defaultdict(float)
    for typed, meant, weight in pairs:
        words[meant] += weight
        for rule in _rules_in(align(meant, typed)):
            made[rule] += weight
    chances: dict[bytes, float] = defaultdict(float)
    for word, weight in words.items():
        chances[b""] += weight * (len(word) + 1)
        edged = WORD_EDGE + word + WORD_EDGE
        for size in range(1, LONGEST_RULE + 1):
            for start in range(len(edged) - size + 1):
                chances[edged[start : start + size]] += weight
    counts = {
        rule: count - 0.5 * (max(map(len, rule)) > 1)
        for rule, count in made.items()
        if count >= _LEAST_SUPPORT or max(map(len, rule)) == 1
    }
    for rule, probability in (prior or {}).items():
        counts[rule] = counts.get(rule, 0) + _PRIOR_WEIGHT * probability
    unseen = _PRIOR_WEIGHT if prior else _SHRINKAGE
    return {rule: count / (chances[rule[0]] + unseen) for rule, count in counts.items()}


def _rules_in(alignment: list[tuple[bytes, bytes]]) -> Iterator[tuple[bytes, bytes]]:
    for start in range(len(alignment)):
        meant = typed = b""
        for meant_letter, typed_letter in alignment[start : start + 2 * LONGEST_RULE]:
            meant, typed = meant + meant_letter, typed + typed_letter
            if len(meant) > LONGEST_RULE or len(typed) > LONGEST_RULE:
                break
            if meant != typed:
                yield meant, typed


def count_letter_edits(pairs: Iterable[Pair], n_codes: int) -> tuple[np.ndarray, np.ndarray]:
    """The four matrices, and the letter pairs of the meant words. Code 0 is a word's start."""
    edits, letter_pairs = np.zeros((4, n_codes, n_codes)), np.zeros((n_codes, n_codes))
    for typed, meant, weight in pairs:
        if distance(typed, meant) > 2:
            continue
        weight = min(weight, 1)  # the matrices count each pair once, as their authors did
        for before, letter in zip(b"\0" + meant, meant, strict=False):
            letter_pairs[before, letter] += weight
        # Aligned backwards, a doubled letter's edit falls on the second of the two.
        steps = align(meant[::-1], typed[::-1])[1:-1]
        before = 0
        while steps:
            wanted, written = steps.pop()
            if wanted and written and wanted != written:
                if steps and steps[-1] == (written, wanted):
                    edits[REVERSE, wanted[0], written[0]] += weight
                    wanted = steps.pop()[0]
                else:
                    edits[SUBSTITUTE, written[0], wanted[0]] += weight
            elif wanted != written and (letter := (wanted or written)[0]) < n_codes:
                edits[DELETE if wanted else ADD, before, letter] += weight
            before = wanted[0] if wanted and wanted != WORD_EDGE else before
    return edits, letter_pairs


@dataclass
class ChannelModel:
    """With no rules, every edit costs the same."""

    sound_keys: np.ndarray
    slips: Rules = field(default_factory=dict)
    by_ear: Rules = field(default_factory=dict)
    edits: np.ndarray = field(default_factory=lambda: np.zeros((4, 0, 0)))
    letter_pairs: np.ndarray = field(default_factory=lambda: np.zeros((0, 0)))

    def updated(self, pairs: Sequence[Pair], alphabet: Alphabet) -> "ChannelModel":
        """This model, with the pairs added to what it knows."""
        n_codes = len(alphabet.letters) + 2
        edits, letter_pairs = count_letter_edits(pairs, n_codes)
        return ChannelModel(
            self.sound_keys,
            learn_rules(pairs, self.slips),
            self.by_ear,
            edits + _widened(self.edits, n_codes),
            letter_pairs + _widened(self.letter_pairs, n_codes),
        )

    def pack(self, alphabet: Alphabet) -> dict[str, np.ndarray]:
        by_ear = self.by_ear or self.slips
        costs = {
            rule: (_steps(self.slips.get(rule)), _steps(by_ear.get(rule)))
            for rule in self.slips.keys() | by_ear.keys()
        }
        n_codes = len(alphabet.letters) + 2
        return {
            "rules": build_rules(costs),
            "sounds": self.sound_keys,
            "edits": _widened(self.edits, n_codes).astype(np.float32),
            "letter_pairs": _widened(self.letter_pairs, n_codes).astype(np.float32),
        }

    @classmethod
    def unpack(cls, arrays: Mapping[str, np.ndarray]) -> "ChannelModel":
        model = cls(arrays["sounds"], edits=arrays["edits"], letter_pairs=arrays["letter_pairs"])
        for slot in sorted(filter(None, arrays["rules"].tolist())):
            packed = slot.to_bytes(8, "big")
            rule = packed[:3].lstrip(b"\0"), packed[3:6].lstrip(b"\0")
            for rules, cost in zip((model.slips, model.by_ear), packed[6:], strict=True):
                if cost != ABSENT_RULE:
                    rules[rule] = math.exp(-cost / STEPS_PER_NAT)
        return model


def _steps(probability: float | None) -> int:
    if not probability:
        return ABSENT_RULE
    return round(STEPS_PER_NAT * min(max(-math.log(probability), 0), UNSEEN_COST))


def _widened(matrix: np.ndarray, size: int) -> np.ndarray:
    return np.pad(matrix, [(0, 0)] * (matrix.ndim - 2) + [(0, size - matrix.shape[-1])] * 2)


def pack_sound_rules(rules: Iterable[tuple[str, str]], alphabet: Alphabet) -> np.ndarray:
    rows = []
    for letters, sounds in rules:
        pattern = b"".join(WORD_EDGE if c in "^$" else alphabet.encode(c) for c in letters)
        output = alphabet.encode(sounds)
        if not 0 < len(pattern) == len(letters) <= SOUND_PATTERN or len(output) > SOUND_OUTPUT:
            raise NoisyspellError(
                f"The sound rule {letters} {sounds} must turn up to {SOUND_PATTERN} letters of the "
                f"alphabet into up to {SOUND_OUTPUT}."
            )
        rows.append(
            [len(pattern), *pattern.ljust(SOUND_PATTERN, b"\0")]
            + [len(output), *output.ljust(SOUND_OUTPUT, b"\0")]
        )
    rows.sort(key=lambda row: (row[1], -row[0], row))
    return np.array(rows, np.uint8).reshape(-1, SOUND_PATTERN + SOUND_OUTPUT + 2)
