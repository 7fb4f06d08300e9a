"""Counting, smoothing, mixing and pruning."""

import itertools
import math
from collections import Counter, defaultdict

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_noisyspell._training.ngrams import backoff, kneser_ney
from spacy_noisyspell._training.ngrams.counts import count_ngrams, merge
from spacy_noisyspell._training.report import TrainingWarning

N_WORDS = 400
ORDERS = range(2, 6)


def sentences(count, seed):
    """From a chain in which each word favours a few followers, so that high orders help."""
    rng, made = np.random.RandomState(seed), []
    for _ in range(count):
        words = [0]
        for _ in range(rng.randint(2, 12)):
            step = rng.zipf(1.9) if rng.rand() < 0.85 else rng.zipf(1.3) - 7 * words[-1]
            words.append(int(7 * words[-1] + step) % (N_WORDS - 1) + 1)
        made.append(words[1:])
    return made


def stream(some):
    return np.array([0, *itertools.chain(*([*words, 0] for words in some))])


def as_function(model):
    grams = [tuple(row) for level in model.rows() for row in level.tolist()]
    own = dict(zip(grams, np.concatenate(model.probabilities).tolist(), strict=True))
    weights = dict(zip(grams, np.concatenate(model.backoffs).tolist(), strict=False))

    def probability(history, word):
        if (*history, word) in own:
            return own[(*history, word)]
        return weights.get(history, 1) * probability(history[1:], word)

    return probability


def events(some, order):
    for words in some:
        padded = [0, *words, 0]
        yield from (
            (tuple(padded[max(0, i - order + 1) : i]), padded[i]) for i in range(1, len(padded))
        )


def perplexity(probability, some, order):
    return math.exp(-np.mean([math.log(probability(*event)) for event in events(some, order)]))


def textbook_kneser_ney(some, order):
    """Chen and Goodman's equations, in dictionaries."""
    counts = Counter((*history, word) for history, word in events(some, order))
    for size in range(order, 1, -1):
        counts.update(gram[1:] for gram in list(counts) if len(gram) == size)
    followers, discounts = defaultdict(dict), {}
    for gram, count in counts.items():
        followers[gram[:-1]][gram[-1]] = count
    for size in range(1, order + 1):
        n = Counter(count for gram, count in counts.items() if len(gram) == size)
        y = n[1] / (n[1] + 2 * n[2])
        discounts[size] = [
            0,
            1 - 2 * y * n[2] / n[1],
            2 - 3 * y * n[3] / n[2],
            3 - 4 * y * n[4] / n[3],
        ]

    def probability(history, word):
        lower = probability(history[1:], word) if history else 1 / N_WORDS
        seen, d = followers.get(history), discounts[len(history) + 1]
        if not seen:
            return lower
        freed = sum(d[min(count, 3)] for count in seen.values())
        return (seen.get(word, 0) - d[min(seen.get(word, 0), 3)] + freed * lower) / sum(
            seen.values()
        )

    return probability


TRAIN, TEST = sentences(500, 0), sentences(60, 1)


def trained(order, some=TRAIN):
    return kneser_ney.estimate(count_ngrams(stream(some), N_WORDS, order))


@pytest.mark.parametrize("order", ORDERS)
def test_perplexity_equals_an_independent_implementations(order):
    expected = perplexity(textbook_kneser_ney(TRAIN, order), TEST, order)
    assert perplexity(as_function(trained(order)), TEST, order) == pytest.approx(expected, rel=1e-4)


def test_perplexity_is_near_that_of_nltks_one_discount_model():
    lm = pytest.importorskip("nltk.lm")
    padded = [[str(word) for word in (0, *words, 0)] for words in TRAIN]
    theirs = lm.KneserNeyInterpolated(2, discount=0.75)
    theirs.fit(
        [[*itertools.pairwise(p), *zip(p, strict=True)] for p in padded], itertools.chain(*padded)
    )
    test = [words for words in TEST if all(str(word) in theirs.vocab for word in words)][:20]
    expected = perplexity(lambda history, word: theirs.score(str(word), [str(history[0])]), test, 2)
    assert perplexity(as_function(trained(2)), test, 2) == pytest.approx(expected, rel=0.05)


@pytest.mark.filterwarnings("ignore:The text is too small")
@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("treatment", ["none", "pruned", "mixed"])
def test_every_context_sums_to_one(order, treatment):
    model = trained(order)
    if treatment == "pruned":
        model = backoff.pruned(model, 900, model.probabilities[0])
        assert 800 < sum(map(len, model.trie[1:])) <= 900
    elif treatment == "mixed":
        model = backoff.mixed([model, trained(2, TEST)], [0.7, 0.3])
    probability = as_function(model)
    for history in [(), *(history for history, _ in events(TRAIN[:3] + TEST[:3], order))]:
        assert sum(probability(history, word) for word in range(N_WORDS)) == pytest.approx(
            1, abs=1e-4
        )


def test_pruning_loses_less_than_dropping_an_order_would():
    model = trained(3)
    small = backoff.pruned(
        model, len(model.trie[1]) // 2, np.bincount(stream(TRAIN), minlength=N_WORDS)
    )
    whole, kept, unigram = (
        perplexity(as_function(m), TEST, n) for m, n in ((model, 3), (small, 3), (model, 1))
    )
    assert kept < 1.25 * whole < unigram / 2


@pytest.mark.filterwarnings("ignore:The text is too small")
def test_mixing_interpolates_the_ngrams_of_either_model():
    first, second = trained(3), trained(3, TEST)
    a, b, mixed = map(as_function, (first, second, backoff.mixed([first, second], [0.7, 0.3])))
    for event in events(TRAIN[:5] + TEST[:5], 3):
        assert mixed(*event) == pytest.approx(0.7 * a(*event) + 0.3 * b(*event), rel=1e-4)


def test_a_tiny_text_falls_back_with_a_warning():
    with pytest.warns(TrainingWarning, match="too small"):
        probability = as_function(trained(3, [[1, 2, 3]]))
    assert sum(probability((1, 2), word) for word in range(N_WORDS)) == pytest.approx(1)


@given(
    st.lists(
        st.lists(st.lists(st.integers(1, 5), min_size=1, max_size=7), max_size=4),
        min_size=1,
        max_size=9,
    ),
    st.sampled_from(ORDERS),
)
def test_merged_shards_count_as_the_whole_text_does(shards, order):
    merged = merge(count_ngrams(stream(shard), 6, order) for shard in shards)
    rows = backoff.BackoffModel(merged.trie, [], []).rows()
    found = zip(
        itertools.chain(*(level.tolist() for level in rows)),
        np.concatenate(merged.counts),
        strict=True,
    )
    expected = Counter(
        (*history, word)[start:]
        for history, word in events(itertools.chain(*shards), order)
        for start in range(len(history) + 1)
    )
    assert {tuple(gram): count for gram, count in found if count} == expected
