"""Reads other tools' n-gram models: ARPA text, and PocketSphinx's binary trie."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .._files.text import TextFile
from .._kernels.lexicon import Special
from .._kernels.ngrams import HIGHEST_ORDER
from .backoff import BackoffModel, from_rows

_MARKERS = {"<s>": Special.BOUNDARY, "</s>": Special.BOUNDARY, "<unk>": Special.UNKNOWN}


@dataclass
class ListedModel:
    """N-grams over a file's own words. Each list has an array for each order."""

    words: list[str]
    rows: list[np.ndarray]
    probabilities: list[np.ndarray]
    backoffs: list[np.ndarray]

    def over(self, id_of: Callable[[str], int], n_words: int) -> BackoffModel:
        """The model in other word ids. Where two words share an id, the likelier speaks for it."""
        ids = np.array([_MARKERS[w] if w in _MARKERS else id_of(w) for w in self.words])
        ids[ids >= n_words] = -1
        orders = [np.argsort(values, kind="stable") for values in self.probabilities]
        model = from_rows(
            n_words,
            [ids[rows[order]] for rows, order in zip(self.rows, orders, strict=True)],
            [values[order] for values, order in zip(self.probabilities, orders, strict=True)],
            [values[order] for values, order in zip(self.backoffs, orders, strict=False)],
        )
        if "<s>" in self.words:  # one boundary stands for both: </s> is predicted, <s> is context
            model.backoffs[0][Special.BOUNDARY] = self.backoffs[0][self.words.index("<s>")]
        return model


def read_arpa(path: Path) -> ListedModel:
    file = TextFile(path)
    promised: list[int] = []
    levels: list[list[tuple[list[int], float, float]]] = []
    ids: dict[str, int] = {}
    number = 1
    for number, line in file.entries():
        if line == "\\end\\":
            break
        if not levels and (header := re.fullmatch(r"ngram\s+\d+\s*=\s*(\d+)", line)):
            promised.append(int(header[1]))
        elif re.fullmatch(r"\\\d+-grams:", line):
            levels.append([])
        elif levels:
            fields, order = line.split(), len(levels)
            try:
                if order == 1:
                    ids.setdefault(fields[1], len(ids))
                words = [ids[fields[k]] for k in range(1, order + 1)]
                backoff = float(fields[order + 1]) if len(fields) > order + 1 else 0.0
                if not float(fields[0]) <= 0 or not backoff < 30:
                    raise ValueError(line)
                levels[-1].append((words, float(fields[0]), backoff))
            except (ValueError, IndexError, KeyError) as error:
                raise file.error(
                    number, f"expected a log probability and {order} listed word(s). Mend the line."
                ) from error
    if not 2 <= len(promised) <= HIGHEST_ORDER:
        raise file.error(1, f"this is not an ARPA model of order 2 to {HIGHEST_ORDER}.")
    if promised != [len(level) for level in levels] or not all(promised):
        raise file.error(number, f"the header promises {promised} n-grams. Is the file cut short?")
    return ListedModel(
        list(ids),
        [np.array([row[0] for row in level]) for level in levels],
        [10 ** np.array([row[1] for row in level]) for level in levels],
        [10 ** np.array([row[2] for row in level]) for level in levels[:-1]],
    )


def read_sphinx(path: Path) -> ListedModel:
    """PocketSphinx's trigram trie, which its own ARPA writer cannot convert.

    After the header come three tables of 65,536 floats (bigram probability, bigram back-off,
    trigram probability), the unigrams, the bit-packed bigrams and trigrams, and the words. The
    trie runs from an n-gram's last word backwards, and its logarithms are to base 1.0001.
    """
    data = path.read_bytes()
    at = len(b"Trie Language Model") + 1
    n_words, n_bigrams, n_trigrams = np.frombuffer(data, "<u4", 3, at).tolist()
    bins = np.frombuffer(data, "<f4", 3 << 16, at + 16).reshape(3, -1)
    at += 16 + bins.nbytes
    unigrams = np.frombuffer(data, "<f4,<f4,<u4", n_words + 1, at)
    at += unigrams.nbytes
    word_bits = n_words.bit_length()
    (second, backoff, probability, first_trigram), at = _unpack_bits(
        data, at, n_bigrams + 1, [word_bits, 16, 16, n_trigrams.bit_length()]
    )
    (first, trigram_probability), at = _unpack_bits(data, at, n_trigrams + 1, [word_bits, 16])
    words = data[at + 4 :].decode().split("\0")[:n_words]

    n_bigrams = int(unigrams["f2"][-1])  # the header claims a few too many
    last = np.repeat(np.arange(n_words), np.diff(unigrams["f2"]))
    bigrams = np.c_[second[:n_bigrams], last]
    owners = np.repeat(np.arange(n_bigrams), np.diff(first_trigram[: n_bigrams + 1]))

    def linear(logarithms: np.ndarray) -> np.ndarray:
        return np.exp(logarithms * math.log(1.0001))

    return ListedModel(
        words,
        [np.arange(n_words)[:, None], bigrams, np.c_[first[: len(owners)], bigrams[owners]]],
        [
            linear(unigrams["f0"][:-1]),
            linear(bins[0])[probability[:n_bigrams]],
            linear(bins[2])[trigram_probability[: len(owners)]],
        ],
        [linear(unigrams["f1"][:-1]), linear(bins[1])[backoff[:n_bigrams]]],
    )


def _unpack_bits(
    data: bytes, at: int, count: int, widths: list[int]
) -> tuple[list[np.ndarray], int]:
    """The fields of `count` bit-packed records, and the offset after their padding."""
    size = (count * sum(widths) + 7) // 8
    from_each_byte = np.ndarray((size,), "<i8", data, at, (1,))
    bits = np.arange(count) * sum(widths)
    fields = []
    for width in widths:
        fields.append(from_each_byte[bits >> 3] >> (bits & 7) & (1 << width) - 1)
        bits += width
    return fields, at + size + 8
