"""Corrects a sentence with an installed wheel. Run it from outside the checkout."""

from pathlib import Path

import spacy

import spacy_noisyspell

assert Path(spacy_noisyspell.__file__).parents[1] != Path(__file__).resolve().parents[1]
nlp = spacy.blank("en")
nlp.add_pipe("noisyspell")
corrected = nlp("I dont beleive it is better then ours.")._.corrected_text
assert corrected == "I don't believe it is better than ours.", corrected
print(corrected)
