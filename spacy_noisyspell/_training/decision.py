"""Learns when to change the text: two forests over the edits that the kernels propose."""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from .._kernels.evidence import FEATURE_NAMES, GROUP_COUNT
from .._kernels.forest import TREE_BATCH, TREE_DEPTH, Forest
from .._model.labelled import Labelled
from .._model.parts import Parts
from .._model.tables import Tables
from .._model.user_words import WORD, fold
from .._optional import require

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
_CALIBRATION_PULL = np.array([40.0, 6.0])  # of slope and shift, towards no change


class Rows(NamedTuple):
    features: np.ndarray
    right: np.ndarray  # whether the edit gives what was meant
    wrong: np.ndarray  # whether there is an error under it


def label_edits(parts: Parts, texts: Iterable[Labelled], is_typo: Callable[[str], bool]) -> Rows:
    """Texts hold typos that nobody marked. Those that `is_typo` recognises teach nothing."""
    engine = parts.engine()
    blocks, right, wrong = [np.zeros((0, len(FEATURE_NAMES)), np.float32)], [], []
    for text, errors, skipped in texts:
        edits, features = engine.explain(text)
        usable = []
        for row, (start, end, words, _) in enumerate(edits):
            under = [error for error in errors if error.start < end and start < error.end]
            if not under and (
                is_typo(fold(text[start:end])) or any(s < end and start < e for s, e in skipped)
            ):
                continue
            usable.append(row)
            wrong.append(bool(under))
            right.append(
                len(under) == 1
                and fold(text[:start] + parts.written(words) + text[end:])
                == fold(text[: under[0].start] + under[0].meant + text[under[0].end :])
            )
        if usable:
            blocks.append(features[usable])
    return Rows(np.concatenate(blocks), np.array(right, bool), np.array(wrong, bool))


def undecided(tables: Tables) -> Tables:
    """Tables with no trees: enough to propose and describe edits."""
    for name in _TREES:
        tables = tables.with_group(name, _pack_trees([]))
    return tables.with_group("decision", {"calibration": _no_calibration()})


def learn(tables: Tables, rows: Rows) -> Tables:
    lightgbm = require("lightgbm", "train", "Learning the decision")
    trends = [(name in _RISING) - (name in _FALLING) for name in FEATURE_NAMES]
    leading = _column(rows, "margin") >= 0
    for name, features, labels in (
        ("right", rows.features, rows.right),
        ("wrong", rows.features[leading], rows.wrong[leading]),
    ):
        settings = _BOOSTING | ({"monotone_constraints": trends} if name == "right" else {})
        booster = lightgbm.train(settings, lightgbm.Dataset(features, labels), _TREES[name])
        trees = [tree["tree_structure"] for tree in booster.dump_model()["tree_info"]]
        tables = tables.with_group(name, _pack_trees(trees))
    return tables


def calibrate(tables: Tables, texts: Sequence[Labelled], typos: Container[str]) -> Tables:
    """Fit a slope and a shift of the log odds to real errors, for each group of edits.

    People who mark errors overlook some, and right changes to those look wrong. So the fit is to
    the chance of being right and marked (Elkan and Noto, 2008).
    """
    rows = label_edits(Parts(tables), texts, lambda _: False)
    marked = marked_share(texts, typos)
    forest = Forest(**tables.group("right"))
    log_odds = np.array([forest.score(row) for row in rows.features])
    calibration = _no_calibration()
    for group in range(GROUP_COUNT):
        # The hopeless majority must not set the line.
        chosen = (_column(rows, "group") == group) & (log_odds > -1.5)
        calibration[group] = _fit_line(log_odds[chosen], rows.right[chosen], marked)
    return tables.with_group("decision", {"calibration": calibration.round(2)})


def marked_share(texts: Iterable[Labelled], typos: Container[str]) -> float:
    """Of the words that are surely typos, the share that is marked."""
    marks = [
        any(
            start < word.end() and word.start() < end
            for start, end in [*(e[:2] for e in errors), *skipped]
        )
        for text, errors, skipped in texts
        for word in WORD.finditer(text)
        if word[0] in typos
    ]
    return (sum(marks) + 9) / (len(marks) + 10)


def _fit_line(log_odds: np.ndarray, labels: np.ndarray, marked: float) -> np.ndarray:
    unchanged = np.array([1.0, 0.0])

    def loss(line: np.ndarray) -> float:
        chances = marked * expit(line[0] * log_odds + line[1])
        misfit = -np.log(np.where(labels, chances, 1 - chances) + 1e-9).sum()
        return misfit + _CALIBRATION_PULL @ (line - unchanged) ** 2 / 2

    return minimize(loss, unchanged).x


def _no_calibration() -> np.ndarray:
    return np.tile(np.array([1, 0], np.float32), (GROUP_COUNT, 1))


def _column(rows: Rows, name: str) -> np.ndarray:
    return rows.features[:, FEATURE_NAMES.index(name)]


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
