"""N-grams, vectors, confusion pairs, trees and decoding, each against its oracle."""

import itertools
import math

import numpy as np
import oracles
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from spacy_noisyspell._kernels.confusion import Confusions, build_pair, context_cues
from spacy_noisyspell._kernels.evidence import FEATURE_NAMES
from spacy_noisyspell._kernels.forest import Forest
from spacy_noisyspell._kernels.lexicon import STEPS_PER_NAT, Special
from spacy_noisyspell._kernels.ngrams import Ngrams
from spacy_noisyspell._kernels.vectors import PLACE_COUNT, VECTOR_WIDTH, Vectors
from spacy_noisyspell._training.context.descent import fit_logistic
from spacy_noisyspell._training.decision import forests
from spacy_noisyspell._training.ngrams import backoff, kneser_ney
from spacy_noisyspell._training.ngrams.counts import count_ngrams

streams = st.lists(st.lists(st.integers(1, 7), min_size=1, max_size=9), min_size=1, max_size=25)


@pytest.mark.filterwarnings("ignore:The text is too small")
@given(streams, st.integers(2, 5), st.lists(st.integers(0, 7), max_size=70))
def test_ngrams(parts, sentences, order, query):
    stream = np.array([0, *itertools.chain(*([*words, 0] for words in sentences))])
    arrays = backoff.pack(kneser_ney.estimate(count_ngrams(stream, 8, order)))
    model = backoff.unpack(arrays, order)
    grams = [tuple(row) for level in model.rows() for row in level.tolist()]
    probabilities = dict(zip(grams, np.concatenate(model.probabilities), strict=True))
    backoffs = dict(zip(grams, np.concatenate(model.backoffs), strict=False))
    ngrams = Ngrams(arrays, order, parts.lexicon)
    costs = ngrams.costs(query)
    history = ()
    for word, cost in zip(query, costs, strict=True):
        expected = oracles.backed_off(probabilities, backoffs, history, word)
        assert cost == pytest.approx(-math.log(expected), abs=1e-3)
        assert ngrams.predict(history, word)[0] == cost  # one at a time, as against in a batch
        history = (*history, word)[1 - order :] if word else (0,)


def test_a_rare_word_costs_its_stand_in_and_its_share(parts):
    rare = parts.lexicon.size - 1
    stand_in = int(parts.lexicon.stand_ins()[rare])
    share = parts.rarity(rare) - parts.rarity(stand_in)
    assert parts.ngrams.costs([0, rare, 9]) == pytest.approx(
        np.add(parts.ngrams.costs([0, stand_in, 9]), [0, share, 0]), abs=1 / STEPS_PER_NAT
    )


@pytest.fixture(scope="module")
def vectors(parts):
    """Rows and arrays of random values: the bundled tables have a network instead."""
    rng = np.random.default_rng(0)
    arrays = {
        name: rng.integers(-20, 20, (600, VECTOR_WIDTH), np.int8) for name in ("inputs", "outputs")
    }
    arrays["places"] = rng.normal(0, 1e-3, (PLACE_COUNT, VECTOR_WIDTH)).astype(np.float32)
    arrays["biases"] = rng.normal(size=600).astype(np.float32)
    return (np.arange(parts.lexicon.size) % 600).astype(np.uint16), arrays


@given(data=st.data())
def test_vectors(parts, vectors, data):
    ids = st.one_of(st.integers(0, 400), st.integers(0, parts.lexicon.size - 1))
    window = data.draw(st.lists(ids, min_size=21, max_size=21))
    rows, arrays = vectors
    context = np.zeros(arrays["places"].shape[1])
    for side in (-1, 1):
        for step in range(1, 11):
            word = window[10 + side * step]
            if step <= 3 or rows[word] >= 192:
                place = 3 + side * step if step <= 3 else 3
                context += arrays["places"][place] * arrays["inputs"][rows[word]]
            if word == Special.BOUNDARY:
                break
    expected = context @ arrays["outputs"][rows[window[10]]] + arrays["biases"][rows[window[10]]]
    found = Vectors(rows, arrays).score(np.array(window, np.int32))
    assert found == pytest.approx(expected, abs=1e-3)


@given(st.dictionaries(st.integers(1, 2**16 - 1), st.integers(-127, 127), max_size=60), st.data())
def test_confusion_pair_sums_the_weights_of_its_cues(weights, data):
    def cues(keys):
        return np.array([key * 0x9E3779B9 % 2**32 << 32 | key for key in keys], np.uint64)

    keys, values = build_pair(cues(weights), np.array([*weights.values()], np.float32) / 24)
    model = Confusions(
        {"starts": np.array([0, len(keys)], np.uint32), "keys": keys, "weights": values}
    )
    asked = data.draw(st.lists(st.sampled_from([*weights, 1, 2, 3]), min_size=1, max_size=48))
    assert model.score(0, cues(asked)) == pytest.approx(sum(weights.get(k, 0) for k in asked) / 24)


@given(st.lists(st.integers(2000, 9000), min_size=13, max_size=13), st.integers(0, 12))
def test_cues_read_six_words_each_way_within_the_sentence(parts, window, changed):
    def cues(words):
        return context_cues(parts.lexicon, np.array(words, np.int32), stem=500).tolist()

    other = [*window[:changed], 1999, *window[changed + 1 :]]
    assert (cues(other) == cues(window)) == (changed == 6)
    window[3] = other[3] = window[9] = other[9] = Special.BOUNDARY
    assert (cues(other) == cues(window)) == (changed not in (4, 5, 7, 8))


@given(st.lists(st.tuples(st.sets(st.integers(0, 5)), st.booleans()), min_size=1, max_size=40))
def test_logistic_fit_follows_the_ftrl_updates(examples):
    rate, l1, l2 = 0.3, 0.2, 1.0
    z, squares, weights = np.zeros((3, 6))
    for cues, label in examples:
        gradient = 1 / (1 + math.exp(-sum(weights[cue] for cue in cues))) - label
        for cue in cues:
            step = (math.sqrt(squares[cue] + gradient**2) - math.sqrt(squares[cue])) / rate
            z[cue] += gradient - step * weights[cue]
            squares[cue] += gradient**2
            shrunk = np.sign(z[cue]) * max(abs(z[cue]) - l1, 0)
            weights[cue] = -shrunk / ((1 + math.sqrt(squares[cue])) / rate + l2)
    found, _ = fit_logistic(
        np.array([cue for cues, _ in examples for cue in cues], np.int32),
        np.cumsum([0, *(len(cues) for cues, _ in examples)]).astype(np.int32),
        np.array([label for _, label in examples], np.int8),
        6,
        1,
        rate,
        l1,
        l2,
    )
    assert found == pytest.approx(weights, abs=1e-4)


def test_forest_agrees_with_lightgbm():
    lightgbm = pytest.importorskip("lightgbm")
    rng = np.random.RandomState(0)
    rows = rng.randint(-20, 20, (4000, 5)).astype(np.float32)
    labels = rows[:, 0] * rows[:, 1] + 60 * rng.randn(4000) > rows[:, 2]
    booster = lightgbm.train(forests._BOOSTING, lightgbm.Dataset(rows, labels), 21)
    trees = [tree["tree_structure"] for tree in booster.dump_model()["tree_info"]]
    forest = Forest(**forests._pack_trees(trees))
    expected = booster.predict(rows, raw_score=True)
    assert [forest.score(row) for row in rows] == pytest.approx(expected, abs=1e-4)


def test_averaged_forests_give_the_mean_log_odds():
    rng = np.random.RandomState(0)
    parts = [
        {
            "features": rng.randint(0, 5, (n_trees, 64)).astype(np.uint8),
            "thresholds": rng.randn(n_trees, 64).astype(np.float32),
            "leaves": rng.rand(n_trees, 64).astype(np.float32),
        }
        for n_trees in (8, 24, 16)
    ]
    mean = Forest(**forests.averaged(parts))
    for row in rng.randn(20, 5).astype(np.float32):
        assert mean.score(row) == pytest.approx(np.mean([Forest(**p).score(row) for p in parts]))


WORDS = [
    "teh",
    "the",
    "form",
    "from",
    "i",
    "dont",
    "wher",
    "infor",
    "mation",
    "alot",
    "of",
    "th",
    "ewindow",
    "onthe",
    "is",
    ",",
    ".",
    "xqzt",
]


@given(st.lists(st.sampled_from(WORDS), min_size=1, max_size=5))
def test_decoder_finds_the_cheapest_path(parts, words):
    text = " ".join(words)
    tokens = [word for _, _, word, _ in parts.scanner.tokens(text)]
    edits, spelling_costs = parts.engine().lattice(text)

    def paths(position):
        if position == len(tokens):
            yield []
            return
        steps = [(position, position, (tokens[position],), spelling_costs[position], None)]
        for step in steps + [edit for edit in edits if edit[0] == position]:
            yield from ([step, *rest] for rest in paths(step[1] + 1))

    def cost(path):
        sequence = [Special.BOUNDARY, *(word for step in path for word in step[2])]
        return sum(parts.ngrams.costs(sequence)) + sum(step[3] for step in path)

    every = list(itertools.islice(paths(1), 5000))
    assume(len(every) < 5000)
    chosen = [edit for edit in edits if edit[4]]
    found = next(path for path in every if [s for s in path if s[4] is not None] == chosen)
    assert cost(found) == pytest.approx(min(map(cost, every)), abs=1e-3)


@given(st.lists(st.sampled_from(WORDS), min_size=1, max_size=2), st.integers(0, 40))
def test_an_edits_gain_is_the_fall_in_the_cost_of_the_text(parts, words, n_before):
    text = "We recieved it. " * n_before + f"so it is {' '.join(words)} now"
    tokens, engine = parts.scanner.tokens(text), parts.engine()
    typed = [word for _, _, word, _ in tokens]
    lattice, spelling_costs = engine.lattice(text)
    for (start, end, meant, _), row in zip(*engine.explain(text), strict=True):
        first, last = (
            next(k for k, token in enumerate(tokens) if token[0] < token[1] and token[side] == at)
            for side, at in ((0, start), (1, end))
        )
        near = [
            e for e in lattice if e[4] and (first - 2 <= e[1] < first or last < e[0] <= last + 2)
        ]
        if not near:  # or else the gain is measured in the corrected context
            before = sum(parts.ngrams.costs(typed)) + sum(spelling_costs[first : last + 1])
            after = sum(parts.ngrams.costs([*typed[:first], *meant, *typed[last + 1 :]]))
            assert row[FEATURE_NAMES.index("gain")] == pytest.approx(before - after, abs=1e-3)
