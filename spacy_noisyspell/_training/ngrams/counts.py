"""N-gram counts of one shard, and their merging.

A trie is a list of sorted key arrays, one for each order. A key is the index of the n-gram's
context in the order below, then its last word; so any order fits in 64 bits.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ..._kernels.lexicon import Special
from ..._model.parts import Parts

Trie = list[np.ndarray]


def join(parents: np.ndarray, words: np.ndarray) -> np.ndarray:
    return parents.astype(np.int64, copy=False) << 32 | words


def parents_of(keys: np.ndarray) -> np.ndarray:
    return keys >> 32


def words_of(keys: np.ndarray) -> np.ndarray:
    return keys & 0xFFFFFFFF


def distinct(keys: np.ndarray, in_runs: bool = False) -> np.ndarray:
    """Like np.unique, but sorts `keys` in place, which is several times faster here."""
    keys.sort(kind="stable" if in_runs else "quicksort")
    return keys[np.append(True, keys[1:] != keys[:-1])] if len(keys) else keys


def suffixes_of(trie: Trie) -> list[np.ndarray]:
    """For each n-gram, the index one order down of the n-gram without its first word."""
    links = [np.zeros(len(trie[0]), np.int32), words_of(trie[1]).astype(np.int32)]
    for keys, below in zip(trie[2:], trie[1:], strict=False):
        wanted = join(links[-1][parents_of(keys)], words_of(keys))
        links.append(np.searchsorted(below, wanted).astype(np.int32))
    return links


def unite(tries: Sequence[Trie]) -> tuple[Trie, list[list[np.ndarray]]]:
    """The union of tries over one vocabulary, and where each one's n-grams lie in it."""
    union = [tries[0][0]]
    places = [[union[0]] for _ in tries]
    for level in range(1, max(map(len, tries))):
        moved = [
            join(place[-1][parents_of(trie[level])], words_of(trie[level]))
            if level < len(trie)
            else np.zeros(0, np.int64)
            for trie, place in zip(tries, places, strict=True)
        ]
        union.append(distinct(np.concatenate(moved), in_runs=True))
        for place, keys in zip(places, moved, strict=True):
            place.append(np.searchsorted(union[-1], keys).astype(np.int32))
    return union, places


@dataclass
class NgramCounts:
    trie: Trie
    counts: list[np.ndarray]


def word_stream(parts: Parts, documents: Iterable[str]) -> np.ndarray:
    """Word ids, with one boundary before, between and after the sentences."""
    sentences = [parts.scanner.word_ids(text)[1:] for text in documents]
    return np.concatenate([np.array([Special.BOUNDARY], np.int32), *sentences])


def count_ngrams(stream: np.ndarray, n_words: int, order: int) -> NgramCounts:
    """No n-gram has a sentence boundary inside it."""
    trie, counts = [np.arange(n_words)], [np.bincount(stream[1:], minlength=n_words)]
    ends = np.arange(len(stream))
    nodes = stream
    for level in range(1, order):
        extends = ends + 1 < len(stream)
        if level > 1:
            extends &= stream[ends] != Special.BOUNDARY
        ends = ends[extends] + 1
        keys, nodes, count = np.unique(
            join(nodes[extends], stream[ends]), return_inverse=True, return_counts=True
        )
        trie.append(keys)
        counts.append(count.astype(np.uint32))
    return NgramCounts(trie, counts)


def merge(shards: Iterable[NgramCounts]) -> NgramCounts:
    """Add counts up in pairs of like size, so that no n-gram is copied more than log n times."""
    stack: list[NgramCounts] = []
    for number, shard in enumerate(shards, start=1):
        stack.append(shard)
        while number % 2 == 0:
            stack.append(_add(stack.pop(), stack.pop()))
            number //= 2
    while len(stack) > 1:
        stack.append(_add(stack.pop(), stack.pop()))
    return stack[0]


def _add(first: NgramCounts, second: NgramCounts) -> NgramCounts:
    trie, (first_places, second_places) = unite([first.trie, second.trie])
    counts = []
    for level, keys in enumerate(trie):
        total = np.zeros(len(keys), first.counts[level].dtype)
        total[first_places[level]] = first.counts[level]
        total[second_places[level]] += second.counts[level]
        counts.append(total)
    return NgramCounts(trie, counts)
