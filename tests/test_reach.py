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
        ("I left it int he car.", "I left it in the car."),
        ("Put it ont he table.", "Put it on the table."),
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
        "It raises the expression of transferrin, which carries iron.",
        "We help agencies to get their .gov domains.",
        "I stood behind her [to] make sure that she was safe.",
        "The dataset was deduplicated and retokenized.",
    ],
)
def test_long_and_rare_words_stay(speller, text):
    assert speller.correct(text) == text


@pytest.mark.parametrize("split", ["re embedded", "re tokenized", "non flaky", "pre chunked"])
def test_a_bound_prefix_is_not_cut_off(speller, split):
    findings = speller._ready().find(f"The data was {split.replace(' ', '')} today.", (), 0, 5)
    confidences = dict(suggestion for found in findings for suggestion in found.suggestions)
    assert confidences.get(split, 0) < 0.01


def test_a_prefix_that_is_a_common_word_is_cut_off(speller):
    assert speller.correct("We read it overand over.") == "We read it over and over."


@pytest.mark.parametrize(
    "subject", ["Many in the U.S.", "Smith et al.", "Apples, pears etc.", "The rest (Ann and Bob)"]
)
def test_a_sentence_goes_on_after_an_abbreviation_or_a_bracket(speller, subject):
    assert speller.correct(f"{subject} were going hoem.") == f"{subject} were going home."


def test_a_writer_who_uses_no_capitals_still_ends_sentences(speller):
    assert speller.correct("nice place. were going back") == "nice place. we're going back"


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
