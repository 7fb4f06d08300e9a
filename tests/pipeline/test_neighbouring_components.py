"""What the component takes from those before it, and gives to those after."""

import pytest
from spacy.matcher import Matcher
from spacy.training import Example
from support import CLEAN, NOISY, pipeline, trained_pipeline

from spacy_noisyspell import corrected_doc
from spacy_noisyspell._errors import NoisyspellError


def test_set_norm_lets_a_matcher_see_the_right_word(nlp):
    normed, _ = pipeline(set_norm=True)
    text = "I dont see why we recieved th epackage or the teachr's note."
    doc = normed(text)
    assert doc.text == text
    assert (
        " ".join(t.norm_ for t in doc)
        == "i do not see why we received the package or the teacher 's note ."
    )
    matcher = Matcher(normed.vocab)
    matcher.add("RECEIVED", [[{"NORM": "received"}]])
    assert len(matcher(doc)) == 1
    assert nlp(text)[6].norm_ == "recieved"


def test_set_norm_helps_a_trained_tagger():
    nlp, text = trained_pipeline(), "She went to teh shop becuase she needed milk."
    expected = [token.tag_ for token in nlp("She went to the shop because she needed milk.")]
    assert [token.tag_ for token in nlp(text)] != expected
    nlp.add_pipe("noisyspell", first=True, config={"set_norm": True})
    assert [token.tag_ for token in nlp(text)] == expected


def test_corrected_doc_is_processed_by_a_trained_pipeline(nlp):
    doc = nlp("We dont live in Philadelpia any more.")
    corrected = corrected_doc(doc, trained_pipeline())
    start, end = corrected.ents[0]._.original_offsets
    assert (corrected.ents[0].label_, doc.text[start:end]) == ("GPE", "Philadelpia")


def test_corrected_doc_maps_every_token_back(nlp):
    doc = nlp("Thanks alot, I dont need the infor mation.")
    corrected = corrected_doc(doc, nlp)
    assert corrected.text == "Thanks a lot, I don't need the information."
    offsets = [corrected[i : i + 1]._.original_offsets for i in range(len(corrected))]
    assert [doc.text[start:end] for start, end in offsets] == (
        ["Thanks", "alot", "alot", ",", "I", "dont", "dont", "need", "the", "infor mation", "."]
    )
    assert corrected[:]._.original_offsets == (0, len(doc.text))


def test_entities_with_chosen_labels_are_left_alone():
    nlp, _ = pipeline(skip_ents=["PRODUCT"])
    nlp.add_pipe("entity_ruler", first=True).add_patterns(
        [{"label": "PRODUCT", "pattern": "beleive"}, {"label": "OTHER", "pattern": "then"}]
    )
    assert nlp(NOISY)._.corrected_text == "I don't beleive it is better than ours."


def test_matched_tokens_are_left_alone():
    nlp, speller = pipeline()
    speller.skip_patterns([[{"LOWER": "nt"}], [{"TEXT": {"REGEX": "^the[n]$"}}]])
    assert nlp(NOISY)._.corrected_text == "I dont believe it is better then ours."
    with pytest.raises(NoisyspellError, match="Matcher patterns"):
        speller.skip_patterns([{"LOWER": "nt"}])
    assert "dont" in nlp(NOISY)._.corrected_text


def test_evaluate_scores_against_gold_corrections(nlp):
    gold = nlp.make_doc(NOISY + " We recieved it.")
    gold._.corrections = [
        {"start_char": 2, "end_char": 6, "replacement": "don't", "kind": "apostrophe"},
        {"start_char": 7, "end_char": 14, "replacement": "believe"},
        {"start_char": 15, "end_char": 17, "replacement": "this", "kind": "realword"},
    ]
    gold.spans["noisyspell_skip"] = [gold[-3:-2]]
    scores = nlp.evaluate([Example(nlp.make_doc(gold.text), gold)])
    assert scores["spell_p"] == scores["spell_r"] == pytest.approx(2 / 3)
    assert scores["spell_f05"] == pytest.approx(2 / 3)
    assert scores["spell_alarms"] == pytest.approx(1000 / 11)
    assert scores["spell_r_per_kind"] == {"apostrophe": 1, "nonword": 1, "realword": 0}
    assert nlp.evaluate([Example(nlp.make_doc(CLEAN), nlp.make_doc(CLEAN))])["spell_p"] is None
