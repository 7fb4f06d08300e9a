"""Each classic formula on a model small enough to work out by hand."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import chi2_contingency
from support import train, write

from spacy_noisyspell._classic import presets
from spacy_noisyspell._classic.bayes import PRIOR_WORDS, NaiveBayes
from spacy_noisyspell._classic.candidates import NearestEdits, SharedNgrams
from spacy_noisyspell._classic.channels import ChiSquareChannel
from spacy_noisyspell._classic.decisions import BestSentence
from spacy_noisyspell._classic.language_models import NgramModel
from spacy_noisyspell._classic.matrices import MatrixChannel, good_turing, read_matrices
from spacy_noisyspell._classic.model import Model
from spacy_noisyspell._classic.recipe import Recipe
from spacy_noisyspell._model.parts import Parts

# The meant words are bat, bat, ball, tab and cat: five starts, with "ba" three times, "at" three
# times, "ll" once, a five times and t four times. The alphabet has seven letters.
PAIRS = "bt\tbat\nbet\tbat\nbal\tball\natb\ttab\nscat\tcat\n"
WORDS = "cat 400\nbat 100\ntab 50\nball 25\ncast 12\neat 3\n"
SENTENCES = (
    "the cat sat.\n" * 6 + "a bat ate.\n" * 4 + "the cat ate a rat.\nthe rat sat at the mat.\n" * 2
)


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("toy")
    words, pairs = write(folder / "words", WORDS), write(folder / "pairs", PAIRS)
    return Model(Parts(train(mode="scratch", language="en", words=[words], pairs=[pairs])))


@pytest.fixture(scope="module")
def spoken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("spoken")
    words = write(folder / "words", "\n".join(SENTENCES.replace(".", "").split()))
    text, pairs = write(folder / "text.txt", SENTENCES.title()), write(folder / "pairs", PAIRS)
    return Model(
        Parts(train(mode="scratch", language="en", text=[text], words=[words], pairs=[pairs]))
    )


def suggestions(preset, model, word):
    return {text.lower(): p for text, p in preset(model.parts, True).suggest(word, 10)}


def test_frequency_takes_the_commonest_of_the_nearest(toy):
    ranked = suggestions(presets.frequency(), toy, "tat")
    assert list(ranked) == ["cat", "bat", "tab", "eat"]
    assert ranked["cat"] == pytest.approx(400 / 553, abs=0.03)  # frequencies are stored rounded
    assert list(suggestions(presets.frequency(), toy, "balt")) == ["bat", "ball"]
    assert list(suggestions(presets.frequency(), toy, "cccat")) == ["cat"]
    assert suggestions(presets.frequency(), toy, "ccccat") == {}


def test_chisquare_by_hand(toy):
    # cat against tat: c 1|0, a 1|1, t 1|2. The statistic is 1 + 0 + 1/3, with 2 degrees of freedom.
    assert ChiSquareChannel()(toy, "tat", "cat") == pytest.approx(-(4 / 3) / 2)
    table = [[1, 1, 0, 2], [1, 1, 1, 0]]  # ball and bat, over b, a, t, l
    assert math.exp(ChiSquareChannel()(toy, "ball", "bat")) == pytest.approx(
        chi2_contingency(table)[1]
    )


def test_chisquare_prefers_like_letters_and_then_frequency(toy):
    assert list(suggestions(presets.chisquare(), toy, "cats")) == ["cast", "cat"]
    assert list(suggestions(presets.chisquare(), toy, "tat")) == ["cat", "bat", "tab", "eat"]


def test_the_matrices_count_each_edit_where_kernighan_does(toy):
    assert read_matrices(toy.parts.tables) == {
        "del": {("b", "a"): 1, ("l", "l"): 1},
        "add": {("", "s"): 1},
        "sub": {("e", "a"): 1},
        "rev": {("t", "a"): 1},
    }


@pytest.mark.parametrize(
    ("typed", "meant", "count", "chances"),
    [
        ("bt", "bat", 1, 3),  # del[b, a] / count(ba)
        ("sbat", "bat", 1, 5),  # add[start, s] / count(start)
        ("bats", "bat", 0, 4),  # add[t, s] / count(t)
        ("cet", "cat", 1, 5),  # sub[e, a] / count(a)
        ("atb", "tab", 1, 1),  # rev[t, a] / count(ta)
        ("cta", "cat", 0, 3),  # rev[a, t] / count(at)
        ("bal", "ball", 1, 1),  # del[l, l] / count(ll), not that plus del[a, l] / count(al)
    ],
)
@pytest.mark.parametrize("k", [0.5, 2])
def test_channel_by_hand(toy, typed, meant, count, chances, k):
    assert MatrixChannel(k=k)(toy, typed, meant) == pytest.approx(
        math.log((count + k) / (chances + 7 * k))
    )


def test_two_edits_multiply(toy):
    assert MatrixChannel()(toy, "sbt", "bat") == pytest.approx(math.log(1.5 / 8.5 * 1.5 / 6.5))


def test_good_turing(toy):
    counts = np.array([0, 0, 0, 0, 1, 1, 1, 2, 7.0])
    assert good_turing(counts).tolist() == pytest.approx([3 / 4] * 4 + [2 / 3] * 3 + [2, 7])
    unseen = 2 / (9 * 9 - 2)  # two cells of `del` hold a one, and all the others nothing
    found = MatrixChannel("good-turing")(toy, "ba", "bat")
    assert found == pytest.approx(math.log(unseen / (3 + 7 * unseen)))


def test_channel_method_multiplies_by_the_prior(toy):
    ranked = suggestions(presets.channel(), toy, "cst")
    prior = math.exp(toy.log_frequency("cat") - toy.log_frequency("cast"))
    # sub[s, a] / count(a), against del[c, a] / count(ca)
    assert ranked["cat"] / ranked["cast"] == pytest.approx(prior * (0.5 / 8.5) / (0.5 / 4.5))


def test_bigram_reads_one_word_each_way(spoken):
    def score(word):
        channel = MatrixChannel()(spoken, "tat", word)
        return channel + spoken.predict(("a",), word)[0] + spoken.predict((word,), "ate")[0]

    (finding,) = presets.bigram()(spoken.parts, True).find("sat a tat ate", (), 0, 9)
    ranked = {text.lower(): p for text, p in finding.suggestions}
    assert (
        finding.replacement.lower() == "bat"
        and next(iter(suggestions(presets.channel(), spoken, "tat"))) != "bat"
    )
    assert math.log(ranked["bat"] / ranked["cat"]) == pytest.approx(score("bat") - score("cat"))


@given(
    st.lists(
        st.sampled_from(["the", "cat", "sat", "a", "bat", "ate", "rat", "at", "mat", "tat", "te"]),
        min_size=1,
        max_size=5,
    ),
    st.integers(1, 3),
    st.sampled_from([0.2, 0.6, 0.95]),
)
def test_sentence_against_brute_force(spoken, typed, most_typos, typed_as_meant):
    typed, channel = ["<s>", *typed, "<s>"], MatrixChannel()

    def score(meant):
        total = sum(
            spoken.predict(tuple(meant[max(0, i - 2) : i]), meant[i])[0]
            for i in range(1, len(meant))
        )
        for t, m in zip(typed, meant, strict=True):
            total += (
                math.log(typed_as_meant)
                if t == m
                else math.log(1 - typed_as_meant) + channel(spoken, t, m)
            )
        return total

    def allowed(meant):
        typos = [i for i in range(len(typed)) if meant[i] != typed[i]]
        return len(typos) <= most_typos and all(b - a > 1 for a, b in itertools.pairwise(typos))

    decision = BestSentence(most_typos, typed_as_meant)
    recipe = Recipe(NearestEdits(1), channel, NgramModel(), decision)
    rankings = decision(recipe, spoken, typed, range(1, len(typed) - 1))
    found = [rankings[i][0][0] if i in rankings else word for i, word in enumerate(typed)]
    every = itertools.product(*([word, *spoken.near(word, 1)] for word in typed))
    assert allowed(found)
    assert score(found) == pytest.approx(max(map(score, filter(allowed, every))), abs=1e-4)


def test_the_inverted_index(parts):
    model = Model(parts)
    assert "over" in SharedNgrams(2)(model, "ovre") and "over" not in SharedNgrams(3)(model, "ovre")
    assert SharedNgrams(3)(model, "rinosceros") == ["rhinoceros"]
    assert "hall of fame" in SharedNgrams(2)(model, "halloffame")


def with_company(parts, companies):
    """The bundled lexicon, with these counts for the members of its one confusion set."""
    rows = list(companies.values())
    arrays = {
        "members": np.array(list(map(parts.id_of, companies))),
        "totals": np.array([sum(row.values()) for row in rows]),
        "starts": np.cumsum([0, *map(len, rows)]),
        "words": np.array([parts.id_of(word) for row in rows for word in row]),
        "counts": np.array([count for row in rows for count in row.values()]),
    }
    return Model(
        Parts(parts.tables.with_group("bayes", arrays, confusion_sets=[" ".join(companies)]))
    )


@pytest.fixture(scope="module")
def deserts(parts):
    return with_company(
        parts, {"desert": {"sand": 30, "cake": 1}, "dessert": {"cake": 9, "pudding": 6}}
    )


def test_naive_bayes_by_hand(deserts):
    def likelihood(word, count, total):
        return math.log(
            (count + PRIOR_WORDS * math.exp(deserts.log_frequency(word))) / (total + PRIOR_WORDS)
        )

    # "the" is a stop word, and neither member was seen with "violin".
    scores = NaiveBayes().log_joint(
        deserts, ["desert", "dessert"], ["the", "cake", "sand", "violin"]
    )
    assert scores == pytest.approx(
        {
            "desert": deserts.log_frequency("desert")
            + likelihood("cake", 1, 31)
            + likelihood("sand", 30, 31),
            "dessert": deserts.log_frequency("dessert")
            + likelihood("cake", 9, 15)
            + likelihood("sand", 0, 15),
        }
    )


def changes(preset, model, text):
    return [finding.replacement for finding in preset(model.parts, True).find(text, (), 0, 1)]


def test_bayes_reads_six_words_each_way(deserts):
    assert changes(presets.bayes(), deserts, "pudding of of of of of desert") == ["dessert"]
    assert changes(presets.bayes(), deserts, "pudding of of of of of of desert") == []


def test_bayes_with_stems(deserts):
    pytest.importorskip("snowballstemmer")
    assert changes(presets.bayes(), deserts, "puddings for desert") == []
    assert changes(presets.bayes(stemmer="english"), deserts, "puddings for desert") == ["dessert"]


def test_bayes_with_synonyms(deserts, tmp_path):
    write(
        tmp_path / "data.noun",
        "  1 A licence.\n00000001 13 n 02 pudding 0 blancmange 0 000 | a sweet\n",
    )
    assert changes(presets.bayes(), deserts, "blancmange for desert") == []
    assert changes(presets.bayes(wordnet=str(tmp_path)), deserts, "blancmange for desert") == [
        "dessert"
    ]
