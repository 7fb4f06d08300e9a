"""The network's kernel against the trainer's own sums, and the lists and counts beside it."""

import pickle
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_noisyspell._kernels.lexicon import Special
from spacy_noisyspell._kernels.network import GAP, PATH_COUNT, REACH, WIDTH, Network
from spacy_noisyspell._kernels.recurrence import DocumentCounts
from spacy_noisyspell._kernels.wordlists import Listing, WordLists, build_lists

N_ROWS = 400


def random_windows(n_words, count):
    """Some with a sentence's edge or a gap, which hides all that lies beyond it."""
    rng = np.random.default_rng(0)
    windows = rng.integers(GAP + 1, n_words, (count, 2 * REACH + 1), dtype=np.int32)
    for window in windows[::2]:
        window[: rng.integers(REACH + 1)] = rng.choice([-1, Special.BOUNDARY])
        window[rng.integers(REACH + 1, 2 * REACH + 2) :] = rng.choice([-1, Special.BOUNDARY])
    return windows


def test_the_kernel_gives_the_trainers_fits():
    torch = pytest.importorskip("torch")
    from spacy_noisyspell._training.network.model import Network as Trained

    torch.manual_seed(0)
    trained = Trained(np.random.default_rng(0).normal(0, 0.5, (N_ROWS, WIDTH)))
    trained.query.weight.data *= 10
    trained.biases.data.normal_()
    kernel = Network(np.arange(N_ROWS, dtype=np.uint16), trained.quantised())
    windows = random_windows(N_ROWS, 200)
    expected = trained.fits(np.where(windows < 0, GAP, windows))
    errors = np.array(kernel.scores(windows)) - expected
    assert np.sqrt((errors**2).mean()) < 0.08 * expected.std()


def test_every_processor_gives_the_same_fits(parts):
    arguments = parts.tables.arrays["lexicon.rows"], parts.tables.group("network")
    windows = random_windows(20_000, 200)
    one_by_one = [parts.network.scores(window[None])[0] for window in windows]
    for path in range(PATH_COUNT):
        assert Network(*arguments, path).scores(windows) == one_by_one


def test_rounding_hardly_moves_the_bundled_fits(parts):
    pytest.importorskip("torch")
    from spacy_noisyspell._training.network.model import Network as Trained

    stored = parts.tables.group("network")
    trained, windows = Trained.from_quantised(stored), random_windows(20_000, 200)
    assert np.array_equal(trained.quantised()["weights"], stored["weights"])
    expected = trained.fits(
        np.where(windows < 0, GAP, parts.tables.arrays["lexicon.rows"][windows])
    )
    assert np.std(parts.network.scores(windows) - expected) < 0.05 * expected.std()


def test_the_bundled_network_reads_further_than_trigrams(parts):
    def fit(text, word):
        ids = [*[0] * REACH, *parts.scanner.word_ids(text.replace("_", word)), *[0] * REACH]
        at = ids.index(parts.id_of(word))
        return parts.network.scores(np.array([ids[at - REACH : at + REACH + 1]], np.int32))[0]

    sand = "The camels walked for days through the hot sand of the _ and rested."
    cake = "After dinner the waiter brought chocolate cake for the _ and left."
    assert fit(sand, "desert") > fit(sand, "dessert") and fit(cake, "dessert") > fit(cake, "desert")


spellings = st.binary(min_size=1, max_size=12)


@given(st.dictionaries(st.tuples(spellings, spellings), st.integers(1, 255)), spellings)
def test_lists_agree_with_a_dict(values, other):
    lists = WordLists(build_lists({(Listing.VARIANT, *pair): values[pair] for pair in values}))
    assert {pair: lists.look_up(Listing.VARIANT, *pair) for pair in values} == values
    assert lists.look_up(Listing.WIDER, other) == 0


@given(st.lists(st.sampled_from(["contrel", "vorplex", "zoliprazine", "quibbet"]), min_size=1))
def test_counts_merge_and_travel(parts, words):
    engine, whole, merged = parts.engine(), DocumentCounts(), DocumentCounts()
    for word in words:
        engine.count(f"{word}.", whole)
        engine.count(f"{word}.", part := DocumentCounts())
        merged.update(pickle.loads(pickle.dumps(part)))
    assert len(whole) == len(merged) == len(Counter(words))
    text = "We checked the contrel first."
    assert engine.find(text, (), 0, merged) == engine.find(text, (), 0, whole)


def test_counts_stay_bounded(parts):
    letters = np.random.default_rng(0).integers(ord("a"), ord("z"), (700_000, 8), np.uint8)
    letters[:, -1] = ord(" ")
    parts.engine().count(letters.tobytes().decode(), counts := DocumentCounts())
    assert len(pickle.dumps(counts)) < 9_000_000


@given(
    st.lists(
        st.lists(
            st.sampled_from(
                ["i", "dont", "no", "weather", "teh", "their", "is", "alot", ".", "then"]
            )
        )
    )
)
def test_a_text_gets_the_same_in_any_batch(parts, sentences):
    engine, texts = parts.engine(), [" ".join(words * 20) for words in sentences]
    alone = [engine.find(text, (), 0) for text in texts]
    assert engine.find_each(texts, [()] * len(texts), 0) == alone


def test_a_word_is_read_as_known_parts(parts):
    def parts_of(word):
        return parts.lists.parts_of(parts.lexicon, parts.alphabet.encode(word))

    (prefix, _, _), (_, suffix, _) = parts_of("hyperpurple"), parts_of("purpleless")
    none = parts_of("qzkpurplx")
    assert prefix > 0 == none[0] and suffix > 0 == none[1] and parts_of("cakeserver")[2] < none[2]
