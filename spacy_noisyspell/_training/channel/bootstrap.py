"""Learns a channel from raw text alone (Kernighan, Church and Gale, 1990).

Correct the text's non-words with the present channel, count the edits that those corrections
imply, and repeat. Each non-word is shared among its candidates by their probability.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import permutations

from ..._model.alphabet import Alphabet
from ..._model.parts import Parts
from ..._model.tables import Tables
from ..report import Report
from ..words.counts import Usage
from .model import ChannelModel, Pair

_SHORTEST = 4  # shorter strings are near too many words to tell anything
_MOST_SIGHTINGS = 5  # one habitual error must not drown the rest
_LEAST_SHARE = 0.05
_CHANCE_SHARE = 0.25  # of errors, for each of the four kinds of edit
_WORD_LETTERS = 7
_COMMON_LETTERS = 34


def bootstrap(
    start: ChannelModel, tables: Tables, nonwords: Mapping[str, Usage], passes: int, report: Report
) -> ChannelModel:
    """`tables` hold the lexicon, and `nonwords` the usage of the text's strings outside it."""
    model, alphabet = start, Parts(tables).alphabet
    spellings = {
        spelling: usage
        for word, usage in sorted(nonwords.items())
        if len(spelling := alphabet.encode(word)) >= _SHORTEST
    }
    for number in report.track(range(passes), "Learning the channel from the text's non-words"):
        parts = Parts(tables.with_group("channel", model.pack(alphabet)))
        pairs: list[Pair] = []
        for typed, usage in spellings.items():
            # With every edit alike at first, two edits would explain anything.
            reach = 2 if number and len(typed) > 6 else 1
            matches = parts.searcher.matches(typed, reach, False, aligned=8, beam=6)
            # A name is not a slip of a common word, however like it.
            capital, count = (usage.capital or 0) > 0.5, min(usage.count, _MOST_SIGHTINGS)
            matches = [m for m in matches if (parts.capitals[m[0]] > 127) == capital]
            weights = {word: math.exp(-cost - parts.rarity(word)) for word, _, cost in matches}
            total = sum(weights.values())
            pairs += [
                (typed, meant, count * weight / total)
                for word, weight in weights.items()
                if weight > _LEAST_SHARE * total
                and not _may_be_inflected(typed, meant := parts.lexicon.letters_of(word))
            ]
        model = start.updated(pairs, alphabet)
    return model


def _may_be_inflected(typed: bytes, meant: bytes) -> bool:
    """Another ending mostly makes a form that the lexicon lacks, and is no slip."""
    stem = min(len(typed), len(meant), max(len(typed), len(meant)) - 1)
    return typed[:stem] == meant[:stem]


def share_near_words(parts: Parts, nonwords: Iterable[str]) -> float:
    """Of the non-words, those that one slip could explain."""
    spellings = [s for s in map(parts.alphabet.encode, nonwords) if len(s) >= _SHORTEST]
    near = sum(bool(parts.searcher.matches(typed, 1, False, aligned=1)) for typed in spellings)
    return near / max(len(spellings), 1)


def with_chance_slips(model: ChannelModel, alphabet: Alphabet, trust: float) -> ChannelModel:
    """Edited text shows few slips of the finger, but people make them all."""
    letters = [alphabet.encode(letter) for letter in alphabet.letters[:_COMMON_LETTERS]]
    anywhere = (1 - trust) * _CHANCE_SHARE / _WORD_LETTERS
    chances = {}
    for letter in letters:
        chances[letter, b""] = anywhere
        chances[b"", letter] = anywhere / len(letters)
        chances[letter, letter * 2] = anywhere / 4
    for first, second in permutations(letters, 2):
        chances[first, second] = anywhere / len(letters)
        chances[first + second, second + first] = anywhere
    for rule, probability in model.slips.items():
        chances[rule] = chances.get(rule, 0) + trust * probability
    return replace(model, slips=chances)
