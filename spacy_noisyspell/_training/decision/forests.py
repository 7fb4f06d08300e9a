"""Learns when to change the text: two forests over the edits that the kernels propose."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..._kernels.evidence import FEATURE_NAMES, GROUP_COUNT
from ..._kernels.forest import TREE_BATCH, TREE_DEPTH
from ..._model.tables import Tables
from ..._optional import require
from .edits import Rows

_TREES = {"right": 40 * TREE_BATCH, "wrong": 12 * TREE_BATCH}
_BOOSTING = {
    "objective": "binary",
    "learning_rate": 0.1,
    "max_depth": TREE_DEPTH,
    "num_leaves": 1 << TREE_DEPTH,
    "min_data_in_leaf": 150,
    "lambda_l2": 30,
    "feature_fraction": 0.6,
    "max_bin": 127,
    "seed": 0,
    "deterministic": True,
    "force_col_wise": True,
    "num_threads": 2,
    "verbose": -1,
}
# Planted errors are not quite real ones. Trends that must hold for both are imposed.
_RISING = {"gain", "net_gain", "score", "margin", "confusion", "context_gain"}
_RISING |= {"vector_gain", "vector_odds"}
_RISING |= {"error_rate", "errors", "dropped_apostrophes", "meant_repeats", "prior_odds"}
_FALLING = {"channel", "typed_repeats", "foreign_rate", "typed_foreign", "unknown_rate"}


def undecided(tables: Tables) -> Tables:
    """Tables with no trees: enough to propose and describe edits."""
    for name in _TREES:
        tables = tables.with_group(name, _pack_trees([]))
    return tables.with_group("decision", {"calibration": no_calibration()})


def learn(tables: Tables, rows: Rows) -> Tables:
    lightgbm = require("lightgbm", "train", "Learning the decision")
    trends = [(name in _RISING) - (name in _FALLING) for name in FEATURE_NAMES]
    leading = rows.column("margin") >= 0
    for name, features, labels in (
        ("right", rows.features, rows.right),
        ("wrong", rows.features[leading], rows.wrong[leading]),
    ):
        settings = _BOOSTING | ({"monotone_constraints": trends} if name == "right" else {})
        booster = lightgbm.train(settings, lightgbm.Dataset(features, labels), _TREES[name])
        trees = [tree["tree_structure"] for tree in booster.dump_model()["tree_info"]]
        tables = tables.with_group(name, _pack_trees(trees))
    return tables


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
