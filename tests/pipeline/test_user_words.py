import pytest
from support import pipeline, write

from spacy_noisyspell._errors import NoisyspellError


@pytest.mark.parametrize(
    ("word", "noisy", "clean"),
    [
        ("Kubernetes", "We deploy it on Kubernets now.", "We deploy it on Kubernetes now."),
        ("Kubernetes", "we deploy it on kubernets now", "we deploy it on Kubernetes now"),
        ("Kubernetes", "Ask about Kubernets.", "Ask about Kubernetes."),
        ("zoliprazine", "He takes zoliprazin daily.", "He takes zoliprazine daily."),
        ("openFlux", "Opnflux is installed.", "openFlux is installed."),
        ("Łukasiewicz", "Ask Łukasiewcz about it.", "Ask Łukasiewicz about it."),
    ],
)
def test_added_words_are_offered_in_their_own_capitals(word, noisy, clean):
    nlp, speller = pipeline()
    speller.add_words([word])
    assert nlp(noisy)._.corrected_text == clean


def test_added_words_are_accepted_by_that_component_only(nlp):
    own, speller = pipeline()
    text = "I beleive the Recieve app."
    assert own(text)._.corrected_text != text
    speller.add_words(word for word in ["beleive", "Recieve App"])
    assert own(text)._.corrected_text == text
    assert nlp(text)._.corrected_text != text


def test_a_phrase_does_not_give_its_capitals_to_common_words():
    nlp, speller = pipeline()
    speller.add_words(["Kigali Hospital"])
    assert nlp("She went to the hosptial.")._.corrected_text == "She went to the hospital."


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_word_lists_as_people_save_them(tmp_path, encoding, end):
    _, speller = pipeline()
    content = end.join(["Zélandique ", "", "# a comment", "Vorplex"]).encode(encoding)
    speller.add_words(write(tmp_path / "words.txt", content))
    assert [speller.suggest(w)[0][0] for w in ("zélandiqe", "vorplx")] == ["Zélandique", "Vorplex"]


def test_blocked_words_are_never_suggested_but_still_accepted():
    nlp, speller = pipeline()
    speller.block_words(["Actress", "than"])
    assert "actress" not in dict(speller.suggest("acress", 50))
    text = "The actress is better then ours."
    assert nlp(text)._.corrected_text == text


def test_fixed_replacements(tmp_path):
    nlp, speller = pipeline(threshold=1)
    speller.add_replacements({"pls": "please", "log in page": "sign-in page", "b4": "before"})
    speller.add_replacements(write(tmp_path / "pairs.tsv", "colour\tcolor\n"))
    doc = nlp("Pls fix the log in page colour b4; not colours, #colour, `colour` or colour.css.")
    assert doc._.corrected_text == (
        "Please fix the sign-in page color before; not colours, #colour, `colour` or colour.css."
    )
    assert {c["confidence"] for c in doc._.corrections} == {1}
    assert speller.suggest("Colour") == [("Color", 1)]


def test_bad_words_are_explained():
    _, speller = pipeline()
    with pytest.raises(NoisyspellError, match=r"no file 'Kubernetes'.*\['Kubernetes'\]"):
        speller.add_words("Kubernetes")
    with pytest.raises(NoisyspellError, match="must be strings"):
        speller.add_words(["fine", 7])
    with pytest.raises(NoisyspellError, match="empty side"):
        speller.add_replacements({"teh": ""})
