"""Measures training on a text: nine tenths are trained on, and the last tenth is tested on.

usage: own_text.py TEXT OUTPUT [options of `noisyspell train`]

Every change to the untouched test text counts as a false alarm, though some mend real typos. Then
one random edit is planted in every twentieth word of five letters or more. A term is a word that
the bundled dictionary lacks.
"""

import json
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from spacy_noisyspell._cli.options import make_speller
from spacy_noisyspell._evaluation.results import run_method
from spacy_noisyspell._evaluation.tables import summary
from spacy_noisyspell._kernels.lexicon import Flag
from spacy_noisyspell._model.labelled import Error, Labelled
from spacy_noisyspell._model.parts import Parts
from spacy_noisyspell._training.inputs.corpus import list_files, read_documents


def plant(clean: str, bundled: Parts | None, rng: random.Random) -> Labelled:
    text, errors = "", []
    for word in re.split(r"(\s+)", clean):
        typed = word
        if word.isalpha() and len(word) >= 5 and rng.random() < 0.05:
            at, letter = rng.randrange(1, len(word) - 1), rng.choice(word.lower())
            middle = rng.choice([word[at + 1] + word[at], word[at + 1], letter + word[at : at + 2]])
            typed = word[:at] + middle + word[at + 2 :]
        if typed != word:
            number = bundled.id_of(word) if bundled else 0
            is_term = bundled and (number < 0 or not bundled.flags[number] & Flag.DICTIONARY)
            errors.append(
                Error(len(text), len(text) + len(typed), word, "term" if is_term else "other")
            )
        text += typed
    return Labelled(text, errors, [])


def main(text: Path, output: Path, options: list[str]) -> None:
    documents = [doc for file in list_files([text]) for doc in read_documents(file)]
    # In long runs, so that the test text is not the training text's next sentence.
    tested = [doc for number, doc in enumerate(documents) if number // 200 % 10 == 9]
    trained = [doc for number, doc in enumerate(documents) if number // 200 % 10 != 9]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "text.jsonl"
        file.write_text("".join(json.dumps({"text": doc}) + "\n" for doc in trained))
        command = [
            sys.executable,
            "-m",
            "spacy_noisyspell",
            "train",
            str(file),
            "-o",
            str(output.resolve()),
        ]
        subprocess.run([*command, *options], check=True, cwd=folder)
    spellers = {"trained": make_speller(output, None, "full")}
    if "--from-scratch" not in options:
        spellers["bundled"] = make_speller(None, None, "full")
    bundled, rng = spellers["bundled"].parts if "bundled" in spellers else None, random.Random(0)
    sets = {
        "untouched": [Labelled(doc, [], []) for doc in tested],
        "planted errors": [plant(doc, bundled, rng) for doc in tested],
    }
    print(*(sum(len(doc.split()) for doc in docs) for docs in (trained, tested)), "words")
    results = [
        run_method(title, sets[title], name, spellers[name], None)
        for title in sets
        for name in spellers
    ]
    print(summary(results))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:])
