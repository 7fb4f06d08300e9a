"""Reads n-gram models in the ARPA format."""

import re
from pathlib import Path

import numpy as np

from ..._files.text import TextFile
from ..._kernels.ngrams import HIGHEST_ORDER
from .listed_model import ListedModel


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
