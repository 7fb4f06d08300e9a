"""Reads n-gram models in the ARPA format, as SRILM and KenLM write it."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ..._files.text import TextFile
from ..._kernels.ngrams import HIGHEST_ORDER
from .listed_model import ListedModel

_SPACES = " \t\r\n"  # any other, such as a no-break space, is part of a word
_FIELD = re.compile(f"[^{_SPACES}]+")
_SYNONYMS = {"<UNK>": "<unk>"}
_NEVER = -99.0  # the format's stand-in for the logarithm of zero

Row = tuple[list[int], float, float]  # words, log probability, log back-off


def read_arpa(path: Path) -> ListedModel:
    file = TextFile(path)
    promised: list[int] = []
    levels: list[list[Row]] = []
    ids: dict[str, int] = {}
    number = 1
    for number, line in _lines(file):
        if line == "\\end\\":
            break
        if not levels and (header := re.fullmatch(r"ngram\s+\d+\s*=\s*(\d+)", line)):
            promised.append(int(header[1]))
        elif section := re.fullmatch(r"\\(\d+)-grams:", line):
            if not len(levels) < int(section[1]) <= HIGHEST_ORDER:
                raise file.error(number, f"orders must rise from 1 to at most {HIGHEST_ORDER}.")
            levels += [[] for _ in range(len(levels), int(section[1]))]
        elif levels:
            try:
                levels[-1].append(_row(line, len(levels), ids))
            except (ValueError, IndexError, KeyError) as error:
                expected = f"a log probability and {len(levels)} listed word(s)"
                raise file.error(number, f"expected {expected}. Mend the line.") from error
    if not 2 <= len(promised) <= HIGHEST_ORDER:
        raise file.error(1, f"this is not an ARPA model of order 2 to {HIGHEST_ORDER}.")
    levels += [[] for _ in promised[len(levels) :]]  # an empty order may have no section
    if promised != [len(level) for level in levels]:
        raise file.error(number, f"the header promises {promised} n-grams. Is the file cut short?")
    if not ids:
        raise file.error(number, "the model has no words. Estimate it from some text.")
    return ListedModel(
        list(ids),
        [
            np.array([row[0] for row in level], int).reshape(-1, order)
            for order, level in enumerate(levels, start=1)
        ],
        [10 ** np.array([row[1] for row in level]) for level in levels],
        [10 ** np.array([row[2] for row in level]) for level in levels[:-1]],
    )


def _lines(file: TextFile) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(file.lines(), start=1):
        if trimmed := line.strip(_SPACES):
            yield number, trimmed


def _row(line: str, order: int, ids: dict[str, int]) -> Row:
    """Single words are added to `ids`."""
    fields = _FIELD.findall(line)
    words = [_SYNONYMS.get(fields[k], fields[k]) for k in range(1, order + 1)]
    probability = float(fields[0])
    backoff = float(fields[order + 1]) if len(fields) > order + 1 else 0.0
    if not probability <= 0 or not backoff < 30:
        raise ValueError(line)
    if order == 1:
        ids.setdefault(words[0], len(ids))
    # <s> is never predicted, whatever number stands beside it: KenLM writes 0.
    return [ids[word] for word in words], _NEVER if words[-1] == "<s>" else probability, backoff
