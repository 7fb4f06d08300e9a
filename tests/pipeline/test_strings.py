"""`correct` and `is_known`, which need no Doc."""

import pytest
from support import CLEAN, NOISY, pipeline

from spacy_noisyspell._errors import NoisyspellError


def test_correct_gives_what_a_doc_would():
    nlp, speller = pipeline(markup="markdown", threshold=0.4)
    speller.add_replacements({"pls": "please"})
    speller.skip_patterns([[{"LOWER": "user"}, {}]])
    text = f"Pls ask user recieve.\n\n    We recieved it.\n\n{NOISY}"
    expected = text.replace("Pls", "Please").replace(NOISY, CLEAN)
    assert speller.correct(text) == nlp(text)._.corrected_text == expected
    assert speller.correct("") == ""


def test_is_known():
    _, speller = pipeline()
    speller.add_words(["Vorplex", "C++"])
    speller.block_words(["coup"])
    known = ["the", "PARIS", "don’t", "well-known", "e-mail", "vorplex's", "c++", "coup", "colour"]
    unknown = ["recieve", "well-knwon", "", " ", "'s", "42", "x" * 99, "слово"]
    assert list(filter(speller.is_known, known + unknown)) == known


@pytest.mark.parametrize("method", ["correct", "is_known"])
def test_an_empty_cell_is_explained(nlp, method):
    with pytest.raises(NoisyspellError, match="takes a string, not nan"):
        getattr(nlp.get_pipe("noisyspell"), method)(float("nan"))
