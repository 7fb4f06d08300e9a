"""Checks that tables are consistent, since the kernels index them without looking."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from .._kernels.evidence import FEATURE_NAMES, GROUP_COUNT
from .._kernels.forest import TREE_BATCH, TREE_DEPTH
from .._kernels.index import SOUND_OUTPUT, SOUND_PATTERN
from .._kernels.judge import CASE_COUNT
from .._kernels.lexicon import LONGEST_WORD, Special
from .._kernels.network import GAP, LAYER_SHAPES, WIDTH
from .._kernels.ngrams import HIGHEST_ORDER
from .._kernels.proposer import Link
from .._kernels.ranker import TRAIT_COUNT
from .._kernels.vectors import PLACE_COUNT, VECTOR_WIDTH

READER_TRAIT_COUNT = 12
WORD_COLUMNS = {
    "flags": "u1",
    "rarities": "u1",
    "capitals": "u1",
    "forms": "u2",
    "foreign": "u1",
    "classes": "u1",
    "counts": "u1",
    "rows": "u2",
}
_FOREST = {"features": "u1", "thresholds": "f4", "leaves": "f4"}
_TYPES = {
    "lexicon": {"letters": "u1", "starts": "u4", "slots": "u4", "letter_costs": "u1"}
    | WORD_COLUMNS,
    "channel": {"rules": "u8", "sounds": "u1", "edits": "f4", "letter_pairs": "f4"},
    "index": dict.fromkeys(["buckets", "postings", "groups", "members", "signatures"], "u4"),
    "ngrams": {"entries": "u4", "children": "u4", "backoffs": "i1"},
    "neighbours": {"starts": "u4", "words": "u4", "links": "u2"},
    "confusions": {"starts": "u4", "keys": "u2", "weights": "i1"},
    "vectors": {"inputs": "i1", "outputs": "i1", "places": "f4", "biases": "f4"},
    "bayes": {"members": "u4", "totals": "u4", "starts": "u4", "words": "u4", "counts": "u2"},
    "right": _FOREST,
    "wrong": _FOREST,
    "ranker": {"weights": "f4"},
    "decision": {"calibration": "f4"},
    "network": dict.fromkeys(["biases", "scales", "shifts"], "f4")
    | {"vectors": "i1", "weights": "i1", "names": "u1"},
    "revision": _FOREST,
    "lists": {"slots": "u4"},
    "forms": {"slots": "u4"},
    "reader": {"weights": "f4"},
}
_FACTS = {
    "language": str,
    "alphabet": str,
    "n_modelled": int,
    "order": int,
    "confusion_pairs": list,
    "confusion_sets": list,
    "sources": list,
}


def find_fault(meta: Mapping[str, Any], arrays: Mapping[str, np.ndarray]) -> str | None:
    for fact, kind in _FACTS.items():
        if not isinstance(meta.get(fact), kind):
            return f"meta.json lacks {fact}"
    present = {name.partition(".")[0] for name in arrays}
    optional = {"vectors"} if "network" in present else {"network", "revision"}
    optional |= {"lists", "forms", "reader"}
    for group in sorted(_TYPES.keys() - (optional - present)):
        for name, dtype in _TYPES[group].items():
            array = arrays.get(f"{group}.{name}")
            if array is None or array.dtype != np.dtype(dtype):
                return f"{group}.{name} is missing or of the wrong type"
    broken = next((name for name, sound in _conditions(meta, arrays) if not sound), None)
    return broken and f"{broken} does not fit the other tables"


def _below(array: np.ndarray, limit: int) -> bool:
    return not array.size or int(array.max()) < limit


def _spans(starts: np.ndarray, count: int, total: int) -> bool:
    """Whether `starts` cuts `total` items into `count` runs."""
    return (
        starts.shape == (count + 1,)
        and int(starts[-1]) == total
        and bool((starts[1:] >= starts[:-1]).all())
    )


def _conditions(meta: Mapping[str, Any], a: Mapping[str, np.ndarray]) -> Iterator[tuple[str, Any]]:
    """Each may rely on those before it."""
    n_words, n_modelled = len(a["lexicon.flags"]), meta["n_modelled"]
    yield "n_modelled", Special.N_SPECIAL <= n_modelled <= n_words
    for column in WORD_COLUMNS:
        yield f"lexicon.{column}", a[f"lexicon.{column}"].shape == (n_words,)
    yield "lexicon.starts", _spans(a["lexicon.starts"], n_words, len(a["lexicon.letters"]))
    yield "lexicon.starts", _below(np.diff(a["lexicon.starts"]), LONGEST_WORD + 1)
    yield "lexicon.letters", _below(a["lexicon.letters"], len(meta["alphabet"]) + 2)
    slots = a["lexicon.slots"]
    yield "lexicon.slots", _below(slots, n_words << 4) and not slots.all()
    yield "lexicon.letter_costs", a["lexicon.letter_costs"].shape == (32**4,)

    yield "channel.rules", not a["channel.rules"].all()
    sounds = a["channel.sounds"]
    yield "channel.sounds", sounds.shape[1:] == (SOUND_PATTERN + SOUND_OUTPUT + 2,)
    yield "channel.sounds", sounds[:, 0].all() and _below(sounds[:, 0], SOUND_PATTERN + 1)
    yield "channel.sounds", _below(sounds[:, SOUND_PATTERN + 1], SOUND_OUTPUT + 1)

    buckets, members = a["index.buckets"], a["index.members"]
    yield "index.buckets", _spans(buckets, max(len(buckets) - 1, 1), len(a["index.postings"]))
    yield "index.postings", _below(a["index.postings"], n_words << 6)
    yield "index.groups", _spans(a["index.groups"], LONGEST_WORD + 1, len(members))
    yield "index.members", _below(members, n_words) and members.shape == a["index.signatures"].shape

    yield from _ngram_conditions(meta, a)

    yield from _network_conditions(a) if "network.weights" in a else _vector_conditions(a)
    for name in a.keys() & {"lists.slots", "forms.slots"}:
        yield name, a[name].ndim == 1 and not a[name].all()

    starts, keys = a["confusions.starts"], a["confusions.keys"]
    n_pairs = len(meta["confusion_pairs"])
    yield "confusions.starts", _spans(starts, n_pairs, len(keys)) and np.diff(starts).all()
    yield "confusions.weights", a["confusions.weights"].shape == keys.shape
    yield "confusions.keys", not n_pairs or not np.minimum.reduceat(keys, starts[:-1]).any()

    words, links = a["neighbours.words"], a["neighbours.links"]
    yield "neighbours.starts", _spans(a["neighbours.starts"], n_words, len(words))
    yield "neighbours.words", _below(words, n_words << 8) and words.shape == links.shape
    yield "neighbours.links", _below(links, n_pairs + 1 << Link.PAIR_SHIFT)

    for forest in ("right", "wrong", *["revision"] * ("revision.leaves" in a)):
        shapes = {a[f"{forest}.{part}"].shape for part in _FOREST}
        n_trees = len(a[f"{forest}.leaves"])
        yield (
            f"{forest}.leaves",
            shapes == {(n_trees, 1 << TREE_DEPTH)} and not n_trees % TREE_BATCH,
        )
        yield f"{forest}.features", _below(a[f"{forest}.features"], len(FEATURE_NAMES))
    if "reader.weights" in a:
        yield "reader.weights", a["reader.weights"].shape == (2, READER_TRAIT_COUNT)
    if (shifts := a.get("decision.shifts")) is not None:
        yield (
            "decision.shifts",
            (shifts.ndim == 1 and len(shifts) <= CASE_COUNT and shifts.dtype == np.float32),
        )
    yield "ranker.weights", a["ranker.weights"].shape == (TRAIT_COUNT,)
    yield "decision.calibration", a["decision.calibration"].shape == (GROUP_COUNT, 2)


def _vector_conditions(a: Mapping[str, np.ndarray]) -> Iterator[tuple[str, Any]]:
    n_rows = len(a["vectors.biases"])
    yield "lexicon.rows", _below(a["lexicon.rows"], n_rows)
    for name, length in (("inputs", n_rows), ("outputs", n_rows), ("places", PLACE_COUNT)):
        yield f"vectors.{name}", a[f"vectors.{name}"].shape == (length, VECTOR_WIDTH)


def _network_conditions(a: Mapping[str, np.ndarray]) -> Iterator[tuple[str, Any]]:
    n_rows, n_units = len(a["network.biases"]), sum(units for units, _ in LAYER_SHAPES)
    yield "lexicon.rows", n_rows > GAP and _below(a["lexicon.rows"], n_rows)
    for name, shape in (
        ("vectors", (n_rows, WIDTH)),
        ("weights", (sum(units * inputs for units, inputs in LAYER_SHAPES),)),
        ("scales", (n_units,)),
        ("shifts", (n_units,)),
    ):
        yield f"network.{name}", a[f"network.{name}"].shape == shape


def _ngram_conditions(
    meta: Mapping[str, Any], a: Mapping[str, np.ndarray]
) -> Iterator[tuple[str, Any]]:
    entries, children = a["ngrams.entries"], a["ngrams.children"]
    n_parents = len(a["ngrams.backoffs"])
    yield "order", 2 <= meta["order"] <= HIGHEST_ORDER
    yield "ngrams.children", _spans(children, n_parents, len(entries))
    level_end = meta["n_modelled"]
    yield "ngrams.children", int(children[0]) == level_end
    for _ in range(meta["order"] - 1):
        yield "ngrams.children", level_end <= n_parents
        level_end = int(children[level_end])
    yield "ngrams.entries", level_end == len(entries)
