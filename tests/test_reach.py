"""Kinds of error that need a wide lattice, and kinds of right word that must survive it."""

import pytest
from hypothesis import given
from hypothesis import strategies as st


@pytest.fixture(scope="module")
def speller(nlp):
    return nlp.get_pipe("noisyspell")


@pytest.mark.parametrize(
    ("noisy", "clean"),
    [
        ("Wehre did you put the keys?", "Where did you put the keys?"),
        ("Getting Startde With Your Account", "Getting Started With Your Account"),
        ("It was a TERRIBEL idea.", "It was a TERRIBLE idea."),
        ("She is a well-knwon writer.", "She is a well-known writer."),
        ("We flew to Austrlia in Novmeber.", "We flew to Australia in November."),
        ("The results were not su ffi cient.", "The results were not sufficient."),
        (
            "pleasesendmethereportbeforetheendoftheday",
            "please send me the report before the end of the day",
        ),
        (
            "Wewillmeetatthestation" + "andthenwalktothehouse" * 6,
            "We will meet at the station" + " and then walk to the house" * 6,
        ),
    ],
)
def test_reach(speller, noisy, clean):
    assert speller.correct(noisy) == clean


@pytest.mark.parametrize(
    "text",
    [
        "Call getTheNameOfTheFirstUserInTheList to see.",
        "The primer was atgcatgcaatgccatagcatgcatcatgcatgcatagctagcatgac.",
        "He took methylenedioxymethamphetamine near Llanfairpwllgwyngyllgogerychwyrndrobwll.",
        "The patient had hypercalcaemia and a haemangioma.",
        "The dataset was deduplicated and retokenized.",
    ],
)
def test_long_and_rare_words_stay(speller, text):
    assert speller.correct(text) == text


words = st.sampled_from(["sixt", "grade", "the", "te", "first", "tim", "e", "of", "cours"])


@given(st.lists(words, min_size=2, max_size=3).map("".join))
def test_no_text_is_suggested_twice(nlp, speller, word):
    for suggestions in (speller.suggest(word, 20), nlp(f"In {word} now.")[1]._.suggestions):
        assert len(dict(suggestions)) == len(suggestions)


def test_a_lone_run_together_phrase(speller):
    assert speller.suggest("alot")[0][0] == "a lot"


def test_of_two_neighbours_that_explain_one_oddity_the_likelier_changes(speller):
    assert speller.correct("He went a little to far that time.") == (
        "He went a little too far that time."
    )


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("I think your to late.", "I think you're too late."),
        ("Their to expensive for us.", "They're too expensive for us."),
    ],
)
def test_neighbours_that_mend_two_oddities_both_change(speller, typed, meant):
    assert speller.correct(typed) == meant
