"""What is planted beside the errors."""

import random
from types import SimpleNamespace

from spacy_noisyspell._model.labelled import Error, Labelled
from spacy_noisyspell._training.decision.grammar import GrammarFaults
from spacy_noisyspell._training.decision.novelties import Novelties
from spacy_noisyspell._training.decision.planting import copied
from spacy_noisyspell._training.neighbours.links import Neighbour
from spacy_noisyspell._training.words.vocabulary import DICTIONARY, KNOWN, Entry


def entries(function_words, content_words):
    frequencies = dict.fromkeys(function_words.split(), 1e-2)
    frequencies |= dict.fromkeys(content_words.split(), 1e-4)
    return {word: Entry(frequency, DICTIONARY | KNOWN) for word, frequency in frequencies.items()}


def faults(text, neighbours):
    grammar, rng = (
        GrammarFaults(entries("to of", "walk walks walked"), neighbours),
        random.Random(0),
    )
    return {grammar.plant(text, 1, rng) for _ in range(200)}


def test_a_function_word_is_dropped_doubled_or_replaced():
    assert faults("Go to Rome", {}) == {"Go Rome", "Go to to Rome", "Go of Rome", "Go to Rome"}


def test_a_content_word_takes_another_ending_unless_an_edit_could_undo_that():
    assert faults("walk", {}) == {"walks", "walked", "to walk", "of walk"}
    assert "walks" not in faults("walk", {"walks": [Neighbour("walk", 1, 0)]})


def test_new_words_take_the_prefixes_of_the_dictionary_but_no_function_word():
    known = entries("in", "build rebuild place inplace token")
    novelties = Novelties(known, [], SimpleNamespace(misspell=lambda *_: "tokne"))
    rng = random.Random(0)
    made = {novelties.replace("token", False, rng) for _ in range(50_000)}
    assert {word for word in made if len(word) > 6} == {"retoken", '"tokne"'}


def test_a_copied_text_has_its_errors_marked_in_each_copy():
    text, errors, _ = copied(Labelled("See teh note.", [Error(4, 7, "the", "nonword")], []), 3)
    assert [text[error.start : error.end] for error in errors] == ["teh"] * 3
    assert len({error.start for error in errors}) == text.count("teh")
