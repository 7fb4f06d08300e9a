"""Fits forests to labelled edits, and packs them for the kernel."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..._kernels.evidence import FEATURE_NAMES, GROUP_COUNT
from ..._kernels.forest import TREE_BATCH, TREE_DEPTH
from ..._model.tables import Tables
from ..._optional import require
from .edits import Rows

Arrays = dict[str, np.ndarray]

_BOOSTING = {
    "objective": "binary",
    "max_depth": TREE_DEPTH,
    "num_leaves": 1 << TREE_DEPTH,
    "min_data_in_leaf": 150,
    "lambda_l2": 30,
    "feature_fraction": 0.6,
    "max_bin": 127,
    "deterministic": True,
    "force_col_wise": True,
    "num_threads": 1,  # its threads wait for each other, and crawl if any core is busy
    "verbose": -1,
}
# Planted errors are not quite real ones. Trends that must hold for both are imposed.
_RISING = {"error_rate", "errors", "dropped_apostrophes", "meant_repeats", "meant_phrase_repeats"}
_RISING |= {"typed_size", "listed_misspelling", "listed_correction", "network_gain"}
_FALLING = {"typed_repeats", "foreign_rate", "typed_foreign", "unknown_rate"}
_FALLING |= {"typed_phrase_repeats", "prefix", "suffix"}
_TRENDS = dict.fromkeys(_RISING, 1) | dict.fromkeys(_FALLING, -1)
# A revision is free of these: it must take back what the first trees made of the n-grams.
_FIRST_TRENDS = dict.fromkeys(["gain", "net_gain", "context_gain", "confusion", "prior_odds"], 1)
_FIRST_TRENDS |= {"score": 1, "margin": 1, "vector_gain": 1, "vector_odds": 1, "channel": -1}


def undecided(tables: Tables) -> Tables:
    """Tables with no trees: enough to propose and describe edits."""
    for name in ("right", "wrong"):
        tables = tables.with_group(name, no_trees())
    return tables.with_group("decision", {"calibration": no_calibration()})


def learn_right(rows: Rows, n_batches: int, rate: float) -> Arrays:
    """Trees for the log odds that an edit is right."""
    return _boost(rows, rows.right, None, n_batches, rate, _TRENDS | _FIRST_TRENDS)


def learn_revision(rows: Rows, n_batches: int, rate: float, seed: int) -> Arrays:
    """Trees for what must be added to those log odds, once the network has read the place."""
    return _boost(rows, rows.right, rows.log_odds, n_batches, rate, _TRENDS, seed)


def learn_wrong(rows: Rows, n_batches: int) -> Arrays:
    """Trees for the log odds that there is an error under the best edit."""
    leading = rows.where(rows.column("margin") >= 0)
    return _boost(leading, leading.wrong, None, n_batches, 0.1, {})


def _boost(
    rows: Rows,
    labels: np.ndarray,
    start: np.ndarray | None,
    n_batches: int,
    rate: float,
    trends: Mapping[str, int],
    seed: int = 0,
) -> Arrays:
    lightgbm = require("lightgbm", "train", "Learning the decision")
    constraints = [trends.get(name, 0) for name in FEATURE_NAMES]
    settings = _BOOSTING | {
        "learning_rate": rate,
        "monotone_constraints": constraints,
        "seed": seed,
    }
    data = lightgbm.Dataset(rows.features, labels, weight=rows.weights, init_score=start)
    booster = lightgbm.train(settings, data, n_batches * TREE_BATCH)
    return _pack_trees([tree["tree_structure"] for tree in booster.dump_model()["tree_info"]])


def averaged(forests: Sequence[Arrays]) -> Arrays:
    """One forest for the mean log odds. They take turns, since the kernel may stop early."""
    longest = max(len(forest["leaves"]) for forest in forests)

    def interleaved(name: str) -> np.ndarray:
        padded = [np.pad(f[name], [(0, longest - len(f[name])), (0, 0)]) for f in forests]
        return np.stack(padded, axis=1).reshape(-1, 1 << TREE_DEPTH)

    arrays = {name: interleaved(name) for name in forests[0]}
    arrays["leaves"] /= len(forests)
    return arrays


def no_trees() -> Arrays:
    return _pack_trees([])


def no_calibration() -> np.ndarray:
    return np.tile(np.array([1, 0], np.float32), (GROUP_COUNT, 1))


def _pack_trees(trees: list[Mapping[str, Any]]) -> dict[str, np.ndarray]:
    shape = (-(-len(trees) // TREE_BATCH) * TREE_BATCH, 1 << TREE_DEPTH)
    features, leaves = np.zeros(shape, np.uint8), np.zeros(shape, np.float32)
    thresholds = np.zeros(shape, np.float32)

    def place(tree: int, node: Mapping[str, Any], position: int) -> None:
        if position >= shape[1]:
            leaves[tree, position - shape[1]] = node["leaf_value"]
            return
        features[tree, position] = node.get("split_feature", 0)
        thresholds[tree, position] = node.get("threshold", 0)
        # An early leaf is copied down both sides.
        place(tree, node.get("left_child", node), 2 * position)
        place(tree, node.get("right_child", node), 2 * position + 1)

    for number, root in enumerate(trees):
        place(number, root, 1)
    return {"features": features, "thresholds": thresholds, "leaves": leaves}
