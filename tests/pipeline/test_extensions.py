"""The extensions, and that they stay right through everything that spaCy does to a Doc."""

import pickle

import pytest
import spacy
from spacy.tokens import Doc, DocBin
from support import CLEAN, NOISY, pipeline, python, succeeded

from spacy_noisyspell._errors import NoisyspellError


def test_corrections_are_plain_dicts_in_order(nlp):
    corrections = nlp(NOISY)._.corrections
    keys = ["start_char", "end_char", "original", "replacement", "kind"]
    assert [[c[key] for key in keys] for c in corrections] == [
        [2, 6, "dont", "don't", "apostrophe"],
        [7, 14, "beleive", "believe", "nonword"],
        [28, 32, "then", "than", "realword"],
    ]
    for c in corrections:
        assert list(c) == [*keys, "confidence", "suggestions"]
        assert c["suggestions"][0] == (c["replacement"], c["confidence"])


def test_a_correction_over_several_tokens_sits_on_the_first(nlp):
    doc = nlp("I dont have the infor mation.")
    assert [t._.corrected_text for t in doc] == [
        "I",
        "don't",
        "",
        "have",
        "the",
        "information",
        "",
        ".",
    ]
    assert [t.text for t in doc if t._.is_misspelled] == ["do", "nt", "infor", "mation"]
    assert doc[0]._.suggestions == [] and doc[1]._.suggestions[0][0] == "don't"
    assert doc._.corrections[1]["kind"] == "spacing"


def test_spans_show_the_corrections_inside_them(nlp):
    doc = nlp(NOISY)
    assert doc[3:7]._.corrected_text == "believe it is better"
    assert doc[3:7]._.corrections == doc._.corrections[1:2]
    assert doc[:2]._.corrected_text == "I do" and doc[:]._.corrected_text == CLEAN
    assert doc[2:2]._.corrected_text == ""


def test_a_word_can_be_misspelled_and_not_corrected():
    nlp, _ = pipeline(threshold=1, n_suggestions=2)
    doc = nlp("She is a famous acress.")
    assert doc._.corrected_text == doc.text and doc._.corrections == []
    assert doc[4]._.is_misspelled and doc[4]._.corrected_text == "acress"
    assert doc[4]._.suggestions[0][0] == "actress" and len(doc[4]._.suggestions) == 2


def test_right_text_stores_nothing_even_when_read(nlp):
    doc, strings = nlp("This is fine."), len(nlp.vocab.strings)
    assert [(t._.suggestions, t._.is_misspelled) for t in doc] == [([], False)] * 4
    assert doc.user_data == {} and len(nlp.vocab.strings) == strings


def through_docbin(doc):
    saved = DocBin(docs=[doc], store_user_data=True).to_bytes()
    return next(DocBin().from_bytes(saved).get_docs(spacy.blank("en").vocab))


@pytest.mark.parametrize(
    "convert",
    [
        Doc.copy,
        through_docbin,
        lambda doc: pickle.loads(pickle.dumps(doc)),
        lambda doc: Doc(doc.vocab).from_bytes(doc.to_bytes()),
        lambda doc: Doc(doc.vocab).from_json(doc.to_json(underscore=["corrections"])),
    ],
)
@pytest.mark.parametrize("merge", [False, True])
def test_round_trips(nlp, convert, merge):
    doc = nlp(NOISY)
    expected = doc._.corrections
    if merge:
        with doc.retokenize() as retokenizer:
            retokenizer.merge(doc[0:5])
    assert convert(doc)._.corrections == expected
    assert convert(nlp("Fine."))._.corrections == []


def test_slicing_and_joining_docs(nlp):
    doc = nlp(NOISY)
    part = doc[3:6].as_doc(copy_user_data=True)
    assert part._.corrected_text == "believe it is "
    joined = Doc.from_docs([part, nlp("what we need, and then more of teh same.")])
    assert joined._.corrected_text == "believe it is what we need, and then more of the same."
    assert sum(token._.is_misspelled for token in joined) == 2


@pytest.mark.parametrize("before", [False, True])
def test_retokenizing(nlp, before):
    doc = nlp.make_doc("We recieved teh pakage yesterday.")
    if not before:
        nlp(doc)
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[0:3])
    with doc.retokenize() as retokenizer:
        retokenizer.split(doc[1], ["pak", "age"], heads=[doc[0], doc[0]])
    if before:
        nlp(doc)
    assert doc._.corrected_text == "We received the package yesterday."
    assert [t._.corrected_text for t in doc] == ["We received the", "package", "", "yesterday", "."]


def test_running_again_replaces_the_results():
    nlp, speller = pipeline(set_norm=True)
    doc = nlp(NOISY)
    assert speller(doc)._.corrections == nlp(NOISY)._.corrections
    speller.add_words(["beleive"])
    assert "beleive" in speller(doc)._.corrected_text and doc[3].norm_ == "beleive"


def test_results_outlive_a_memory_zone_as_plain_values(nlp):
    with nlp.memory_zone():
        corrections = nlp("A completly zonal wordd.")._.corrections
    assert nlp("A completly zonal wordd.")._.corrections == corrections != []


def test_gold_corrections_are_checked(nlp):
    doc = nlp(NOISY)
    with pytest.raises(NoisyspellError, match="outside the text"):
        doc._.corrections = [{"start_char": 2, "end_char": 99, "replacement": "x"}]
    assert doc._.corrected_text == CLEAN


def test_a_finding_in_the_first_saved_format_is_read(nlp):
    doc = nlp.make_doc("Say teh word")
    doc.user_data["._.", "noisyspell.v1", 4, None] = {
        "original": "teh",
        "kind": "nonword",
        "suggestions": [["the", 0.9], ["ten", 0.05]],
        "applied": True,
        "misspelled": True,
    }
    assert doc._.corrected_text == "Say the word"
    assert doc[1]._.suggestions == [("the", 0.9), ("ten", 0.05)]


def test_other_pipelines_load_nothing_but_the_factory():
    code = "import spacy, sys; spacy.blank('de'); print(*sys.modules)"
    modules = succeeded(python("-c", code)).split()
    assert sorted(name for name in modules if name.startswith("spacy_noisyspell")) == [
        "spacy_noisyspell",
        "spacy_noisyspell._pipeline",
        "spacy_noisyspell._pipeline.factory",
    ]


@pytest.mark.parametrize(
    ("code", "absent"),
    [
        ("import spacy_noisyspell._model.speller, spacy_noisyspell._classic.presets", "spacy"),
        (
            "import spacy; n = spacy.blank('en'); n.add_pipe('noisyspell'); n('teh')",
            "spacy_noisyspell._training",
        ),
    ],
)
def test_layers_stay_apart(code, absent):
    assert (
        succeeded(python("-c", f"{code}; import sys; print({absent!r} in sys.modules)")).strip()
        == "False"
    )


def test_a_doc_that_has_grown_shows_its_new_text(nlp):
    more = nlp.make_doc("So is this.").to_json()
    assert nlp("It is fine. ").from_json(more)._.corrected_text == "It is fine. So is this."
