"""Puts listed misspellings into sentences that training never saw, in three cases.

usage: in_sentences.py WORDS CORPUS

WORDS is a list of lone misspellings, as `evaluate` reads. Each replaces its word in one sentence
from the part of CORPUS that is set aside unseen. Words that no such sentence has are left out.
"""

import re
import sys
from collections.abc import Callable
from pathlib import Path

from spacy_noisyspell._cli.options import make_speller
from spacy_noisyspell._evaluation.datasets import read_labelled
from spacy_noisyspell._evaluation.results import run_method
from spacy_noisyspell._files.packages import codespell_entries, is_held_out
from spacy_noisyspell._model.labelled import Error, Labelled
from spacy_noisyspell._training.inputs.corpus import Corpus, Use, list_files

SENTENCE = re.compile(r"(?:^|(?<=[.!?] ))[A-Z][^.!?\n]{30,200}[.!?]", re.MULTILINE)
INNER_WORD = re.compile(r"(?<= )[a-z]+(?=[ ,.!?])")
CASES: dict[str, Callable[[str], str]] = {
    "lower case": str.lower,
    "with a capital": str.capitalize,
    "in capitals": str.upper,
}


def find_places(corpus: Path) -> dict[str, list[re.Match[str]]]:
    places: dict[str, list[re.Match[str]]] = {}
    for document in Corpus(list_files([corpus]), set_aside=True).documents(Use.UNSEEN):
        for sentence in SENTENCE.findall(document):
            for word in INNER_WORD.finditer(sentence):
                places.setdefault(word[0], []).append(word)
    return places


def planted(place: re.Match[str], typed: str, kind: str) -> Labelled:
    text = place.string[: place.start()] + typed + place.string[place.end() :]
    return Labelled(text, [Error(place.start(), place.start() + len(typed), place[0], kind)], [])


def main(words: Path, corpus: Path) -> None:
    places, speller = find_places(corpus), make_speller(None, None, "full")
    listed = {typed for typed in codespell_entries() if not is_held_out(typed)}
    pairs = [(text, errors[0].meant) for text, errors, _ in read_labelled(words)]
    pairs = [(typed, meant) for typed, meant in pairs if meant in places and typed.isalpha()]
    n_unlisted = sum(typed not in listed for typed, _ in pairs)
    print(f"| fixed | of all {len(pairs):,} | of the {n_unlisted:,} that the tables do not list |")
    print("| --- | --: | --: |")
    for name, write in CASES.items():
        texts = [
            planted(places[meant][k % len(places[meant])], write(typed), str(typed in listed))
            for k, (typed, meant) in enumerate(pairs)
        ]
        tally = run_method(name, texts, "full", speller, None).tally
        print(f"| {name} | {100 * tally.recall:.1f} | {100 * tally.recall_by_kind['False']:.1f} |")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
