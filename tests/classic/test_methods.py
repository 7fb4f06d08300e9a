"""The classic methods as a user meets them."""

import pickle
from importlib import metadata

import pytest
import spacy
from support import EVAL, needs_shared, pipeline, train

from spacy_noisyspell._evaluation.datasets import read_labelled
from spacy_noisyspell._methods import METHODS


@pytest.mark.parametrize("method", METHODS)
def test_every_method_respects_the_text(method):
    nlp, speller = pipeline(method=method)
    speller.add_words(["Vorplex"])
    text = "Becuase of `teh` Vorplx,  see http://x.com/teh."
    expected = "Because of `teh` Vorplex,  see http://x.com/teh."
    assert (
        nlp(text)._.corrected_text
        == pickle.loads(pickle.dumps(nlp))(text)._.corrected_text
        == expected
    )
    assert speller.suggest("Becuase")[0][0] == "Because"


@pytest.mark.parametrize(
    ("method", "noisy", "clean"),
    [
        ("sentence", "I got a letter form my bank.", "I got a letter from my bank."),
        (
            "bayes",
            "We had ice cream and cake for desert.",
            "We had ice cream and cake for dessert.",
        ),
    ],
)
def test_real_words(method, noisy, clean):
    assert pipeline(method=method)[0](noisy)._.corrected_text == clean
    assert pipeline(method=method, real_words=False)[0](noisy)._.corrected_text == noisy


def test_a_methods_own_settings_are_used_checked_and_saved(tmp_path):
    text = "I got a letter form my bank."
    nlp, _ = pipeline(method={"@misc": "noisyspell.sentence.v1", "typed_as_meant": 0.999999999})
    nlp.to_disk(tmp_path)
    assert spacy.load(tmp_path)(text)._.corrected_text == text
    with pytest.raises(ValueError, match="smoothing"):
        pipeline(method={"@misc": "noisyspell.channel.v1", "smoothing": "none"})


def prefer_long_words(model, typed, meant):
    return 100.0 * len(meant)


def test_users_register_their_own_parts():
    spacy.registry.misc.register("tests.long_words.v1", func=lambda: prefer_long_words)
    nlp, _ = pipeline(
        method={
            "@misc": "noisyspell.composed.v1",
            "channel": {"@misc": "tests.long_words.v1"},
            "candidates": {"@misc": "noisyspell.NearestEdits.v1", "most_edits": 1},
        }
    )
    assert nlp("We walked acress it.")._.corrected_text == "We walked actress it."


def test_every_registered_name_resolves():
    names = [
        point.name
        for point in metadata.entry_points(group="spacy_misc")
        if "noisyspell" in point.name
    ]
    assert len(names) == 17
    assert all(callable(spacy.registry.misc.get(name)()) for name in names)


def test_users_can_read_the_matrices(nlp):
    matrices = nlp.get_pipe("noisyspell").letter_matrices()
    assert matrices["sub"]["e", "a"] > 10 * matrices["sub"].get(("q", "m"), 1)
    assert matrices["rev"]["i", "e"] > 0 and set(matrices) == {"del", "add", "sub", "rev"}


@needs_shared
def test_the_published_comparison_holds(tmp_path):
    pytest.importorskip("textblob")
    counts = metadata.distribution("textblob").locate_file("textblob/en/en-spelling.txt")
    train(mode="scratch", language="en", words=[counts]).save(tmp_path)
    vocabulary = {line.split()[0] for line in counts.read_text().splitlines() if line.strip()}
    pairs = [
        (text.lower(), errors[0].meant.lower())
        for text, errors, _ in read_labelled(EVAL / "words-wikipedia.jsonl")
        if errors[0].meant.lower() in vocabulary
    ]
    scores = {}
    for method in ("frequency", "chisquare"):
        suggest = pipeline(method=method, model=str(tmp_path))[1].suggest
        right = sum(meant in dict(suggest(typed, 1)) for typed, meant in pairs)
        scores[method] = 100 * right / len(pairs)
    print(len(pairs), scores)
    assert scores == pytest.approx({"frequency": 80.2, "chisquare": 85.9}, abs=1.5)
    assert scores["chisquare"] - scores["frequency"] >= 4
