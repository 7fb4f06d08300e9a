"""Fails when accuracy on the evaluation sets drops. docs/accuracy.md has today's figures."""

import pytest
from support import EVAL, SHARED, needs_shared, reader_weights

from spacy_noisyspell._cli.options import make_speller
from spacy_noisyspell._evaluation.datasets import read_labelled
from spacy_noisyspell._evaluation.results import run_method
from spacy_noisyspell._methods import METHODS
from spacy_noisyspell._training.inputs.corpus import Corpus, Use, list_files

pytestmark = needs_shared

FLOORS = {
    "web": {
        "precision": 94,
        "recall": 73,
        "nonword": 80,
        "realword": 56,
        "apostrophe": 85,
        "spacing": 48,
    },
    "docs": {"precision": 97, "recall": 82, "nonword": 91, "realword": 48},
    "children": {"precision": 89, "recall": 59},
    "confusables": {"precision": 98, "recall": 79},
    "realword": {"precision": 91, "recall": 24},
    "words-wikipedia": {"top1": 87},
    "words-toefl": {"top1": 89},
    "words-norvig1": {"top1": 91},
}
EDITED_PROSE = ("oanc_", "wikinews", "wikipedia", "sotu", "whitehouse", "blog_18f")


def scored(name, method="full", every=1):
    texts = read_labelled(EVAL / f"{name}.jsonl")[::every]
    return run_method(name, texts, method, make_speller(None, None, method), None)


@pytest.mark.parametrize("name", FLOORS)
def test_floors(name):
    figures = scored(name).figures()
    figures |= figures.get("kinds", {})
    assert {key: figures[key] for key, floor in FLOORS[name].items() if figures[key] < floor} == {}


@pytest.mark.parametrize(("name", "most"), [("web", 0.27), ("science", 0.17)])
def test_right_words_are_hardly_changed(name, most):
    assert scored(name).figures()["alarms"] <= most


def test_the_reader_mends_more_real_words():
    speller = make_speller(None, None, "full", reader=str(reader_weights()))
    texts = read_labelled(EVAL / "realword.jsonl")
    figures = run_method("realword", texts, "full", speller, None).figures()
    assert figures["precision"] >= 92 and figures["recall"] >= 32


def test_confidence_is_a_probability():
    results = [scored(name).reliability([0.85, 0.95, 1])[0] for name in ("web", "children", "docs")]
    right = sum(count for _, count in results) / sum(len(band) for band, _ in results)
    assert 0.86 < right < 0.95


def test_unseen_edited_prose_is_hardly_changed(nlp):
    files = [path for path in list_files([SHARED / "corpus"]) if path.name.startswith(EDITED_PROSE)]
    texts = list(Corpus(files, set_aside=True).documents(Use.UNSEEN))
    changes = sum(len(doc._.corrections) for doc in nlp.pipe(texts))
    n_words = sum(len(text.split()) for text in texts)
    print(changes, n_words)
    assert n_words > 150_000 and 1000 * changes / n_words <= 0.19


@pytest.mark.parametrize("name", FLOORS)
def test_full_beats_every_classic_method(name):
    every = 8 if name in ("web", "docs") else 2  # the classic methods are slow
    scores = {method: scored(name, method, every).headline for method in METHODS}
    assert max(scores, key=scores.get) == "full", scores
