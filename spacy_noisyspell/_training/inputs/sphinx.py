"""Reads PocketSphinx's binary n-gram model."""

import math
from pathlib import Path

import numpy as np

from .listed_model import ListedModel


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
