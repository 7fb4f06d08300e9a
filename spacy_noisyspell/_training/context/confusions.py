"""Chooses the confusion pairs, and trains a logistic model for each."""

import math
from collections.abc import Collection, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..._kernels.confusion import CONTEXT_REACH, bias_cue, build_pair
from ..._model.parts import Parts
from ..._model.tables import Tables
from ..neighbours.links import (
    HOMOPHONE,
    LISTED,
    POSSESSIVE_PAIR,
    Neighbours,
    differ_in_ending,
    is_possessive_pair,
)
from ..ngrams.counts import distinct
from ..report import Report, warn
from ..words.vocabulary import DICTIONARY, POSSESSIVE, Entry, is_name
from .descent import fit_logistic, number_cues, read_examples
from .examples import Examples, spread

_LEAST_LISTED = 5  # examples of each word, for a pair that someone asked for
_LEAST_FOUND = 40
_NEAR_SPELLINGS = 350
_MOST_PAIRS = 8000  # a neighbour's link has 13 bits for its pair
_MOST_EXAMPLES = 150_000
_MOST_WEIGHTS = 30_000
_WEIGHTS_PER_ROOT = 7  # of the number of examples; twice as many for a listed pair
_SELECT = {"epochs": 2, "rate": 0.25, "l1": 1.5, "l2": 1.0}
_FIT = {"epochs": 5, "rate": 0.4, "l1": 0.1, "l2": 1.0}

Pair = tuple[str, str]


class PairModel(NamedTuple):
    keys: np.ndarray
    weights: np.ndarray


def choose_pairs(
    neighbours: Neighbours, entries: Mapping[str, Entry], counts: Mapping[str, int]
) -> list[Pair]:
    """The listed pairs, the homophones, and the near-spellings likeliest to be mistyped."""
    linked = set()
    near: dict[Pair, float] = {}
    for typed, others in neighbours.items():
        for meant, cost, link in others:
            first, second = sorted((typed, meant))
            fewest = min(counts.get(typed, 0), counts.get(meant, 0))
            if is_possessive_pair(typed, meant, entries):
                continue
            if fewest >= (_LEAST_LISTED if link & LISTED else _LEAST_FOUND) and link:
                linked.add((first, second))
            elif fewest >= 5 * _LEAST_FOUND and not differ_in_ending(typed, meant):
                both = entries[typed], entries[meant]
                if all(entry.flags & DICTIONARY and not is_name(entry) for entry in both):
                    slips = counts[meant] ** 0.8 * fewest**0.2 * math.exp(-cost)
                    near[first, second] = near.get((first, second), 0) + slips
    likeliest = sorted(near.keys() - linked, key=lambda pair: (-near[pair], pair))
    return [*sorted(linked), *likeliest[:_NEAR_SPELLINGS]][:_MOST_PAIRS]


def choose_splits(
    splits: Mapping[str, tuple[str, str]], parts: Parts, stream: np.ndarray
) -> list[Pair]:
    """The words that are common both whole and as two, such as (everyday, every+day)."""
    pairs, seen = [], np.bincount(stream, minlength=parts.lexicon.size)
    splits = {word: two for word, two in splits.items() if seen[parts.id_of(word)] >= _LEAST_FOUND}
    wanted = np.zeros(len(seen), bool)
    wanted[[parts.id_of(first) for first, _ in splits.values()]] = True
    examples = Examples(stream, wanted)
    for word, two in sorted(splits.items()):
        if len(examples.phrase_places(*map(parts.id_of, two))) >= _LEAST_FOUND:
            pairs.append((word, "+".join(two)))
    return pairs


def warn_of_untrained(sets: Sequence[Sequence[str]], trained: Mapping[Pair, PairModel]) -> None:
    missing = [
        "/".join(pair)
        for members in sets
        for pair in combinations(sorted(members), 2)
        if pair not in trained
    ]
    if missing:
        warn(
            f"The text has under {_LEAST_LISTED} examples of a word in {', '.join(missing[:8])}"
            f"{' and more' * (len(missing) > 8)}, so only the n-grams choose between them."
        )


def sets_of(neighbours: Neighbours, trained: Mapping[Pair, PairModel]) -> list[list[str]]:
    """Each word with the trained words that it is listed with or sounds like."""
    sets = set()
    for word, others in neighbours.items():
        members = [
            other.word
            for other in others
            if other.link & (LISTED | HOMOPHONE) and tuple(sorted((word, other.word))) in trained
        ]
        if members:
            sets.add(tuple(sorted([word, *members])))
    return [list(s) for s in sorted(sets) if not any(set(s) < set(other) for other in sets)]


def train_pairs(
    pairs: Sequence[Pair],
    listed: Collection[Pair],
    parts: Parts,
    examples: Examples,
    report: Report,
) -> dict[Pair, PairModel]:
    def train(pair: Pair) -> PairModel:
        first, *others = map(parts.id_of, [pair[0], *pair[1].split("+")])
        places = examples.phrase_places(*others) if len(others) > 1 else examples.places(*others)
        return _fit(
            parts,
            examples,
            examples.places(first),
            places,
            length=len(others),
            size_factor=1 + (pair in listed),
        )

    with ThreadPoolExecutor(2) as pool:
        models = report.track(pool.map(train, pairs), "Training confusion pairs", len(pairs))
        return dict(zip(pairs, models, strict=True))


def possessive_stems(parts: Parts, entries: Mapping[str, Entry]) -> np.ndarray:
    """For each of dogs and dog's, the id of dog; -1 for other words."""
    stems = np.full(parts.lexicon.size, -1, np.int32)
    for word, entry in entries.items():
        plural = f"{word[:-2]}s"
        if entry.flags & POSSESSIVE and plural in entries:
            stems[[parts.id_of(word), parts.id_of(plural)]] = parts.id_of(word[:-2])
            if entries[plural].frequency > 1e-3:  # as, is and has are not plurals
                stems[parts.id_of(plural)] = -1
    return stems


def train_possessives(parts: Parts, examples: Examples, stems: np.ndarray) -> PairModel:
    """One model of plural against possessive, for all nouns."""
    places = np.flatnonzero(stems[examples.stream] >= 0)
    possessive = parts.tables.arrays["lexicon.flags"][examples.stream[places]] & POSSESSIVE > 0
    return _fit(parts, examples, places[~possessive], places[possessive], stems, size_factor=3)


def _fit(
    parts: Parts,
    examples: Examples,
    first: np.ndarray,
    second: np.ndarray,
    stems: np.ndarray | None = None,
    length: int = 1,
    size_factor: int = 1,
) -> PairModel:
    """`first` and `second` are places in the text; at each of the second are `length` words."""
    if not len(first) or not len(second):
        return PairModel(*build_pair(np.zeros(0, np.uint64), np.zeros(0, np.float32)))
    most = min(_MOST_EXAMPLES, 3000 + 6 * min(len(first), len(second)))
    samples = [spread(places, most * (1 if stems is None else 4)) for places in (first, second)]
    order = np.random.RandomState(0).permutation(sum(map(len, samples)))
    windows = np.vstack([examples.windows(samples[0]), examples.windows(samples[1], length)])[order]
    labels = (order >= len(samples[0])).astype(np.int8)
    own_stems = np.full(len(order), -1) if stems is None else stems[windows[:, CONTEXT_REACH]]
    all_cues, starts = read_examples(parts.lexicon, windows, own_stems.astype(np.int32))
    ordered = np.sort(all_cues)
    cues = distinct(ordered[2:][ordered[2:] == ordered[:-2]])  # those seen three times or more
    _, importances = fit_logistic(number_cues(all_cues, cues), starts, labels, len(cues), **_SELECT)
    budget = min(
        _MOST_WEIGHTS,
        int(size_factor * _WEIGHTS_PER_ROOT * len(order) ** 0.5),
        np.count_nonzero(importances),
    )
    cues = cues[np.argsort(-importances, kind="stable")[:budget]]
    weights, _ = fit_logistic(number_cues(all_cues, cues), starts, labels, len(cues), **_FIT)
    learned = dict(zip(cues.tolist(), weights.tolist(), strict=True))
    # Sampling changed the odds of the two words; the bias changes them back.
    skew = math.log(len(second) / len(samples[1])) - math.log(len(first) / len(samples[0]))
    learned[bias_cue()] = learned.get(bias_cue(), 0) + skew
    return PairModel(
        *build_pair(np.array(list(learned), np.uint64), np.array([*learned.values()], np.float32))
    )


def pack(tables: Tables, models: Mapping[Pair, PairModel], sets: list[list[str]]) -> Tables:
    """`models` begins with the possessive pair, where the kernel looks for it."""
    arrays = {
        "starts": np.cumsum([0, *(len(m.keys) for m in models.values())]).astype(np.uint32),
        "keys": np.concatenate([model.keys for model in models.values()]),
        "weights": np.concatenate([model.weights for model in models.values()]),
    }
    pairs = [" ".join(pair) for pair in models]
    assert pairs[0] == " ".join(POSSESSIVE_PAIR)
    return tables.with_group(
        "confusions", arrays, confusion_pairs=pairs, confusion_sets=[" ".join(s) for s in sets]
    )


def unpack(tables: Tables) -> dict[Pair, PairModel]:
    arrays = tables.group("confusions")
    return {
        tuple(pair.split()): PairModel(arrays["keys"][start:end], arrays["weights"][start:end])
        for pair, start, end in zip(
            tables.meta["confusion_pairs"], arrays["starts"], arrays["starts"][1:], strict=False
        )
    }
