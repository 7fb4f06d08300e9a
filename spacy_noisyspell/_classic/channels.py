"""How well a candidate explains what was typed, as a logarithm."""

import math
from collections import Counter
from dataclasses import dataclass

from .model import Model


@dataclass(frozen=True)
class UniformChannel:
    def __call__(self, model: Model, typed: str, meant: str) -> float:
        return 0.0


@dataclass(frozen=True)
class SubstringChannel:
    """The default method's own."""

    def __call__(self, model: Model, typed: str, meant: str) -> float:
        encode = model.parts.alphabet.encode
        return -model.parts.channel.cost(encode(meant.replace(" ", "")), encode(typed))[2]


@dataclass(frozen=True)
class ChiSquareChannel:
    """The p-value of Pearson's test that the two words draw their letters alike."""

    def __call__(self, model: Model, typed: str, meant: str) -> float:
        from scipy.special import chdtrc

        rows = Counter(typed), Counter(meant)
        columns = rows[0] + rows[1]
        statistic = 0.0
        for row in rows:
            for letter, total in columns.items():
                expected = row.total() * total / columns.total()
                statistic += (row[letter] - expected) ** 2 / expected
        return math.log(chdtrc(len(columns) - 1, statistic)) if len(columns) > 1 else 0.0
