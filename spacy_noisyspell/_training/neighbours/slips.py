"""How often people type one real word for another, from the errors that they made."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from ..._model.labelled import Labelled
from ..._model.user_words import WORD, fold
from ..inputs.real_errors import error_pairs, in_context
from ..words.vocabulary import KNOWN, SUGGEST, Entry

_DISCOUNT = 1  # so a pair seen once tells the decision nothing of its own training error
_PRIOR_CHANCES = 6  # a rare word's few errors say little of its rate
_LEAST_COST = 1.2


def slip_costs(
    texts: Sequence[Labelled], entries: Mapping[str, Entry]
) -> dict[str, dict[str, float]]:
    """{typed: {meant: the negative logarithm of its rate, as a multiple of the rate of errors}}"""
    texts = in_context(texts)
    slips = Counter(error_pairs(texts))
    seen = Counter(word for text, _, _ in texts for word in WORD.findall(fold(text)))
    error_rate = slips.total() / max(seen.total(), 1)
    costs: dict[str, dict[str, float]] = defaultdict(dict)
    for (typed, meant), count in slips.items():
        if count <= _DISCOUNT or typed == meant or not {typed, meant} <= entries.keys():
            continue
        if entries[typed].flags & KNOWN and entries[meant].flags & SUGGEST:
            chances = (seen[meant] + count) * error_rate + _PRIOR_CHANCES
            costs[typed][meant] = max(math.log(chances / (count - _DISCOUNT)), _LEAST_COST)
    return costs
