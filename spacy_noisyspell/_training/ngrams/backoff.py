"""Back-off n-gram models as arrays: mixing, pruning, and packing for the kernel."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..._kernels.lexicon import STEPS_PER_NAT
from ..costs import to_costs
from .counts import Trie, distinct, join, parents_of, suffixes_of, unite, words_of

_TINY = 1e-12


@dataclass
class BackoffModel:
    """Every n-gram's context and suffix are present. A word that it lacks has probability 0."""

    trie: Trie
    probabilities: list[np.ndarray]
    backoffs: list[np.ndarray]  # for all orders but the highest

    def rows(self) -> list[np.ndarray]:
        """The words of each n-gram."""
        rows = [self.trie[0][:, None].astype(np.int32)]
        for keys in self.trie[1:]:
            rows.append(np.c_[rows[-1][parents_of(keys)], words_of(keys).astype(np.int32)])
        return rows


def from_rows(
    n_words: int,
    rows: Sequence[np.ndarray],
    probabilities: Sequence[np.ndarray],
    backoffs: Sequence[np.ndarray],
) -> BackoffModel:
    """A model of the listed n-grams, less any with a negative word id."""
    usable = [(level >= 0).all(axis=1) for level in rows]
    rows = [level[keep] for level, keep in zip(rows, usable, strict=True)]
    trie, nodes = [np.arange(n_words)], list(rows)
    for level in range(1, len(rows)):  # every stretch of a longer n-gram gets a node too
        wanted = [
            join(nodes[longer][:, :-1], rows[longer][:, level:])
            for longer in range(level, len(rows))
        ]
        trie.append(distinct(np.concatenate([keys.ravel() for keys in wanted])))
        nodes[level:] = [np.searchsorted(trie[-1], keys) for keys in wanted]
    return _spread(
        trie,
        suffixes_of(trie),
        [node[:, 0] for node in nodes],
        [values[keep] for values, keep in zip(probabilities, usable, strict=True)],
        [values[keep] for values, keep in zip(backoffs, usable, strict=False)],
    )


def _spread(
    trie: Trie,
    suffixes: Sequence[np.ndarray],
    places: Sequence[np.ndarray],
    probabilities: Sequence[np.ndarray],
    backoffs: Sequence[np.ndarray],
) -> BackoffModel:
    """The same model on a larger trie: what it lacks gets its backed-off probability."""
    model = BackoffModel(trie, [], [])
    for level, keys in enumerate(trie):
        values = np.zeros(len(keys), np.float32)
        if level:
            values = model.backoffs[-1][parents_of(keys)] * model.probabilities[-1][suffixes[level]]
        if level < len(probabilities):
            values[places[level]] = probabilities[level]
        model.probabilities.append(values)
        if level + 1 < len(trie):
            model.backoffs.append(np.ones(len(keys), np.float32))
            if level < len(backoffs):
                model.backoffs[-1][places[level]] = backoffs[level]
    return model


def without_context(frequencies: np.ndarray) -> BackoffModel:
    trie = [np.arange(len(frequencies)), np.zeros(0, np.int64)]
    return BackoffModel(trie, [frequencies, np.zeros(0)], [np.ones(len(frequencies))])


def relabelled(model: BackoffModel, new_ids: np.ndarray, n_words: int) -> BackoffModel:
    rows = [new_ids[level] for level in model.rows()]
    return from_rows(n_words, rows, model.probabilities, model.backoffs)


def normalised(trie: Trie, probabilities: list[np.ndarray]) -> BackoffModel:
    """Set the back-off weights that make every context's probabilities sum to one."""
    probabilities = [probabilities[0] / probabilities[0].sum(dtype=float), *probabilities[1:]]
    suffixes, backoffs = suffixes_of(trie), []
    for level in range(1, len(trie)):
        parents, n_contexts = parents_of(trie[level]), len(trie[level - 1])
        spent = np.bincount(parents, probabilities[level], n_contexts)
        covered = np.bincount(parents, probabilities[level - 1][suffixes[level]], n_contexts)
        weights = np.maximum(1 - spent, 1e-6) / np.maximum(1 - covered, 1e-6)
        backoffs.append(weights.astype(np.float32))
    return BackoffModel(trie, probabilities, backoffs)


def mixed(models: Sequence[BackoffModel], weights: Sequence[float]) -> BackoffModel:
    """Interpolate. A model has no weight after a word that it lacks."""
    trie, places = unite([model.trie for model in models])
    suffixes = suffixes_of(trie)
    sums = [np.zeros(len(keys), np.float32) for keys in trie]
    shares = np.array([(m.probabilities[0] > 0) * w for m, w in zip(models, weights, strict=True)])
    shares = (shares / np.maximum(shares.sum(axis=0), _TINY)).astype(np.float32)
    for model, place, weight, share in zip(models, places, weights, shares, strict=True):
        spread = _spread(trie, suffixes, place, model.probabilities, model.backoffs)
        sums[0] += weight * spread.probabilities[0]
        for level in range(1, len(trie)):
            previous_words = words_of(trie[level - 1])[parents_of(trie[level])]
            sums[level] += share[previous_words] * spread.probabilities[level]
    return normalised(trie, sums)


def pruned(model: BackoffModel, budget: int, frequencies: np.ndarray) -> BackoffModel:
    """Keep the `budget` n-grams above single words that most change the model (Stolcke, 1998).

    `frequencies` are the words' own: Kneser-Ney's lowest order would misjudge a context's weight.
    """
    trie, suffixes = model.trie, suffixes_of(model.trie)
    if sum(map(len, trie[1:])) <= budget:
        return model
    joint = frequencies.astype(np.float32)
    importances = [np.full(len(trie[0]), np.inf, np.float32)]
    for level in range(1, len(trie)):
        parents, own = parents_of(trie[level]), model.probabilities[level] + _TINY
        backed_off = model.backoffs[level - 1][parents]
        backed_off *= model.probabilities[level - 1][suffixes[level]]
        joint = joint[parents] * own
        importances.append(joint * np.abs(np.log(own / (backed_off + _TINY))))
    for level in range(len(trie) - 1, 1, -1):  # an n-gram needs its context and its suffix
        np.maximum.at(importances[level - 1], parents_of(trie[level]), importances[level])
        np.maximum.at(importances[level - 1], suffixes[level], importances[level])
    cutoff = np.partition(np.concatenate(importances[1:]), -budget - 1)[-budget - 1]
    kept = [importance > cutoff for importance in importances]
    smaller = [trie[0]]
    for level in range(1, len(trie)):
        keys = trie[level][kept[level]]
        smaller.append(join((np.cumsum(kept[level - 1]) - 1)[parents_of(keys)], words_of(keys)))
    return normalised(smaller, [p[keep] for p, keep in zip(model.probabilities, kept, strict=True)])


def pack(model: BackoffModel) -> dict[str, np.ndarray]:
    trie = model.trie
    level_ends = np.cumsum([len(keys) for keys in trie])
    children = [
        end + np.searchsorted(parents_of(keys), np.arange(len(contexts)))
        for contexts, keys, end in zip(trie, trie[1:], level_ends, strict=False)
    ]
    entries = words_of(np.concatenate(trie)) << 8 | to_costs(np.concatenate(model.probabilities))
    return {
        "entries": entries.astype(np.uint32),
        "children": np.concatenate([*children, level_ends[-1:]]).astype(np.uint32),
        "backoffs": to_costs(np.concatenate(model.backoffs), -127, 127),
    }


def unpack(arrays: Mapping[str, np.ndarray], order: int) -> BackoffModel:
    entries, children = arrays["entries"], arrays["children"].astype(np.int64)
    model = BackoffModel([], [], [])
    start, end = 0, int(children[0])
    parents = np.zeros(end, np.int64)
    for level in range(order):
        model.trie.append(join(parents, entries[start:end] >> 8))
        model.probabilities.append(_probabilities(entries[start:end] & 255))
        if level + 1 < order:
            model.backoffs.append(_probabilities(arrays["backoffs"][start:end]))
            parents = np.repeat(np.arange(end - start), np.diff(children[start : end + 1]))
            start, end = end, int(children[end])
    return model


def _probabilities(costs: np.ndarray) -> np.ndarray:
    return np.exp(costs.astype(np.float32) / -STEPS_PER_NAT)
