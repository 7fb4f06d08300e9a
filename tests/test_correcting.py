"""What the default method changes, and what it leaves."""

import unicodedata

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from support import CLEAN, NOISY, ROOT, pipeline

from spacy_noisyspell._files.lists import read_sets, read_words
from spacy_noisyspell._kernels.lexicon import Flag
from spacy_noisyspell._training.neighbours import links


@pytest.mark.parametrize(
    ("noisy", "clean"),
    [
        (NOISY, CLEAN),
        ("Teh dog barked.", "The dog barked."),
        ("Read the INSTRUCTONS first.", "Read the INSTRUCTIONS first."),
        ("The bomb fell on Hirsohima in 1945.", "The bomb fell on Hiroshima in 1945."),
        ("She poured me a glass of whine.", "She poured me a glass of wine."),
        ("It was an unfortunit acident.", "It was an unfortunate accident."),
        ("Please open th ewindow for me.", "Please open the window for me."),
        ("I need more infor mtion about it.", "I need more information about it."),
        ("We were late becuaseof the rain.", "We were late because of the rain."),
        ("Im sure youre right, thats fine.", "I'm sure you're right, that's fine."),
        ("He did'nt come, and I cant stay.", "He didn't come, and I can't stay."),
        ("Lets go, it wont take long.", "Let's go, it won't take long."),
        ("It’s late and I dont care.", "It’s late and I don’t care."),
        ("It’s late. You shoudn't stay.", "It’s late. You shouldn't stay."),
        ("We use it almost everyday.", "We use it almost every day."),
        ("i realy beleive thier stroy was ture", "i really believe their story was true"),
        (
            "\tA  well-knwon\u00a0fact,\r\n“definately”.",
            "\tA  well-known\u00a0fact,\r\n“definitely”.",
        ),
    ],
)
def test_corrects(nlp, noisy, clean):
    assert nlp(noisy)._.corrected_text == clean


@pytest.mark.parametrize(
    "text",
    [
        "See http://exmple.com/teh, www.recieve.org or teh@recieve.com.",
        "Ask @beleive about #definately.",
        r"Open C:\usres\teh, ~/recieve/teh or recieve.txt.",
        "Set recieve_all, recieveAll, --recieve and $recieve, then call recieve().",
        "Type `teh recieve` there.",
        "It has 3rd-gen h264 and recieve2 support.",
        "The UNHCR and the TEH signed it.",
        "Привет мир, γειά σου, 你好世界 🙂",
        "recieve" * 6,
        "Send me an e-mail and we will co-operate.",
        "The colour of the centre was grey, and the color of the center was gray.",
        "She travelled to the theatre to apologise, and paid ten per cent by cheque.",
        "He lets me in, as is his wont.",
        "Open Monday thru Friday, tho pls call first.",
        "Das ist nicht so schwer, wie es auf den ersten Blick aussieht.",
        "No sé si vamos a tener tiempo para comer antes de la reunión.",
        "Il faut que nous partions avant la fin de la semaine prochaine.",
    ],
)
def test_leaves_alone(nlp, text):
    doc = nlp(text)
    assert doc._.corrected_text == text and doc._.corrections == []


def confidence(nlp, text, word):
    return next(token._.suggestions for token in nlp(text) if token.text == word)[0][1]


def test_an_unknown_word_that_recurs_is_trusted_more():
    nlp, _ = pipeline(threshold=0)
    once = "We moved the service to the new clustr last week."
    often = once + " The clustr is fast. Each clustr has a name. Restart the clustr daily."
    assert confidence(nlp, often, "clustr") < confidence(nlp, once, "clustr")


def test_an_error_is_likelier_among_other_errors():
    nlp, _ = pipeline(threshold=0)
    tidy = "We really enjoyed the beautiful afternoon because of the {}. It was a plane cake."
    sloppy = "We realy enjoied the beutiful afternon becuase of the {}. It was a plane cake."
    assert confidence(nlp, sloppy.format("food"), "plane") > confidence(
        nlp, tidy.format("food"), "plane"
    )


def test_real_words_off_changes_only_non_words():
    nlp, _ = pipeline(real_words=False)
    assert nlp(NOISY)._.corrected_text == "I don't believe it is better then ours."


def test_decomposed_accents_are_read_as_composed_and_kept(nlp):
    noisy, clean = "The café's crème was delicous, José sayed.", "The café's crème was delicious"
    composed = nlp(noisy)._.corrected_text
    assert composed.startswith(clean)
    assert nlp(unicodedata.normalize("NFD", noisy))._.corrected_text == unicodedata.normalize(
        "NFD", composed
    )


def test_a_long_text_without_punctuation_has_every_error_fixed(nlp):
    doc = nlp("we recieved teh package and it was fine " * 3 + "and then we went home " * 2000)
    assert [c["replacement"] for c in doc._.corrections] == ["received", "the"] * 3


def test_suggest(nlp):
    suggest = nlp.get_pipe("noisyspell").suggest
    texts, probabilities = zip(*suggest("Recieve", n=3), strict=True)
    assert texts[0] == "Receive" and len(texts) <= 3
    assert list(probabilities) == sorted(probabilities, reverse=True) and sum(probabilities) <= 1
    assert "form" not in dict(suggest("form", n=50)) and "from" in dict(suggest("form"))
    assert suggest("ofcourse")[0][0] == "of course"
    assert suggest("") == suggest("x" * 41) == suggest("你好") == suggest("teh", 0) == []


def test_no_offensive_word_is_suggested(nlp, parts):
    suggest = nlp.get_pipe("noisyspell").suggest
    offensive = [word for word in read_words(ROOT / "assets/offensive.txt") if word.isalpha()]
    for word in [*offensive, "fuck", "shit", "fucking"]:
        assert word not in {text.lower() for text, _ in suggest(word + word[-1], n=100)}
    assert parts.flags[parts.id_of("shit")] & Flag.KNOWN


def test_regional_variants_are_never_neighbours(parts):
    near = links.unpack(parts)
    variants = [
        *read_sets(ROOT / "assets/variants.txt"),
        ["color", "colour"],
        ["realize", "realise"],
    ]
    for american, british in variants:
        assert british not in [other.word for other in near.get(american, ())]
        assert american not in [other.word for other in near.get(british, ())]
    assert len(parts.tables.meta["confusion_sets"]) > 300


fragments = st.sampled_from(
    ["teh", "dont", "infor mation", "beleive", " ", " ", "\n", "'", "`", "e\u0301"]
)
any_text = st.lists(st.one_of(fragments, st.text(st.characters(codec="utf-8"), max_size=5))).map(
    "".join
)


@given(any_text)
@example("infor mationsa")  # the judged alternatives leave nothing for the others
def test_any_text_changes_only_inside_its_corrections(nlp, text):
    doc = nlp(text)
    rebuilt, done = "", 0
    for correction in doc._.corrections:
        start, end = correction["start_char"], correction["end_char"]
        assert done <= start < end and text[start:end] == correction["original"]
        assert correction["replacement"] != correction["original"]
        assert 0 < sum(p for _, p in correction["suggestions"]) <= 1 + 1e-6
        rebuilt, done = rebuilt + text[done:start] + correction["replacement"], end
    assert doc.text == text
    assert doc._.corrected_text == rebuilt + text[done:] == nlp(text)._.corrected_text
    assert "".join("".join(t._.corrected_text for t in doc).split()) == "".join(
        doc._.corrected_text.split()
    )
