"""spaCy gives a slice all of its parent's findings. None may be lost to those, or added."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc

SENTENCES = [
    "We recieved it.",
    "We beleive you.",
    "They definately left.",
    "It is better then ours.",
    "We had lunch, then tea.",
    "We tehran is a name.",
    "We teh best of all.",
]


@pytest.fixture(scope="module")
def sentences(nlp):
    doc, start, spans = nlp(" ".join(SENTENCES)), 0, []
    for sentence in SENTENCES:
        spans.append(doc.char_span(start, start + len(sentence)))
        start += len(sentence) + 1
    return spans


def joined(spans):
    return Doc.from_docs([span.as_doc(copy_user_data=True) for span in spans])


def test_the_first_and_third_sentences(sentences):
    assert joined(sentences[:3:2])._.corrected_text == "We received it. They definitely left. "


@given(st.lists(st.integers(0, len(SENTENCES) - 1), min_size=1, max_size=6))
def test_any_sentences_in_any_order(sentences, numbers):
    spans = [sentences[number] for number in numbers]
    doc = joined(spans)
    expected = " ".join(span._.corrected_text for span in spans)
    assert doc._.corrected_text.strip() == expected
    assert "".join(t._.corrected_text + t.whitespace_ for t in doc).strip() == expected


def test_a_stray_does_not_change_the_same_word_where_it_is_right(nlp):
    parent = nlp("Hello there. It is better then ours.")
    doc = Doc.from_docs([parent[:3].as_doc(copy_user_data=True), nlp("We had lunch then tea.")])
    assert doc.text.index("then") == parent._.corrections[0]["start_char"]
    assert doc._.corrections == []


def test_a_slice_of_one_word_keeps_its_correction(sentences):
    assert sentences[3][3:4].as_doc(copy_user_data=True)._.corrected_text == "than "


def test_assigning_a_slice_its_corrections_drops_the_strays(sentences):
    doc = sentences[1].as_doc(copy_user_data=True)
    doc._.corrections = doc._.corrections
    assert len(doc.user_data) == 1 and doc._.corrected_text == "We believe you. "
