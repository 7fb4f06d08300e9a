"""Measures what correction gains a trained pipeline, on real misspellings.

usage: downstream.py PIPELINE LABELLED.jsonl

The reference is the pipeline's own reading of the text with its marked errors mended. Tags and
dependency labels are compared on the misspelled words that are one token either way; entities, by
label and original characters, on all the texts that have an error.
"""

import sys
from collections.abc import Callable
from pathlib import Path

import spacy
from spacy.tokens import Doc

from spacy_noisyspell import corrected_doc
from spacy_noisyspell._evaluation.datasets import read_labelled

Place = tuple[int, int]


def readings(doc: Doc) -> tuple[dict[Place, tuple[str, str]], set[tuple[Place, str]]]:
    tokens = {doc[t.i : t.i + 1]._.original_offsets: (t.tag_, t.dep_) for t in doc}
    return tokens, {(entity._.original_offsets, entity.label_) for entity in doc.ents}


def main(name: str, path: Path) -> None:
    plain, normed, speller = spacy.load(name), spacy.load(name), spacy.blank("en")
    normed.add_pipe("noisyspell", first=True, config={"set_norm": True})
    speller.add_pipe("noisyspell")
    ways: dict[str, Callable[[str], Doc]] = {
        "no correction": plain,
        "`set_norm`": normed,
        "`corrected_doc`": lambda text: corrected_doc(speller(text), plain),
    }
    counts = {way: [0] * 4 for way in ways}  # tags, labels, entities right, entities found
    n_words = n_entities = 0
    for text, errors, _ in read_labelled(path):
        if not errors:
            continue
        gold = plain.make_doc(text)
        typed = {(token.idx, token.idx + len(token)) for token in gold}
        gold._.corrections = [
            {"start_char": e.start, "end_char": e.end, "replacement": e.meant} for e in errors
        ]
        tokens, entities = readings(corrected_doc(gold, plain))
        places = [
            (e.start, e.end)
            for e in errors
            if (e.start, e.end) in typed and len(plain.make_doc(e.meant)) == 1
        ]
        places = [place for place in places if place in tokens]
        n_words, n_entities = n_words + len(places), n_entities + len(entities)
        for way, run in ways.items():
            found, found_entities = readings(run(text))
            for k in (0, 1):
                counts[way][k] += sum(found.get(p, ("", ""))[k] == tokens[p][k] for p in places)
            counts[way][2] += len(found_entities & entities)
            counts[way][3] += len(found_entities)
    print(f"| {n_words} words, {n_entities} entities | tag | dependency label | entity F1 |")
    print("| --- | --: | --: | --: |")
    for way, (tags, labels, right, total) in counts.items():
        shares = tags / n_words, labels / n_words, 2 * right / (total + n_entities)
        print(f"| {way} |", " | ".join(f"{100 * share:.1f}" for share in shares), "|")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
