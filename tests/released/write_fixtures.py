"""Saves what a user of the installed release would have: `python write_fixtures.py FOLDER`.

Run it once for each release, with that release installed. Never write a folder again.
"""

import gzip
import itertools
import json
import os
import pickle
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import spacy
from spacy.tokens import DocBin

from spacy_noisyspell import corrected_doc

PARTS = (
    ["We", "They", "The farmers", "Our neighbours", "The children", "Some people"],
    ["received", "believe", "carried", "painted", "wanted", "found", "counted"],
    ["the package", "their letter", "a yellow basket", "the garden gate", "that story"],
    ["yesterday.", "in the morning.", "before the winter.", "near the river.", "with care."],
)
TEXTS = [
    "We recieved the pakage yesterday.",
    "Pls ask Vorplx near the rivr.",
    "They carried a yellow baskit in the mornng.",
    "The children painted the garden gate.",
]
SETTINGS = {"threshold": 0.3, "n_suggestions": 3, "set_norm": True, "skip_ents": ["PRODUCT"]}


def customised(tables, **settings):
    nlp = spacy.blank("en")
    speller = nlp.add_pipe("noisyspell", config={"model": tables, **settings})
    speller.add_words(["Vorplex"])
    speller.block_words(["basket"])
    speller.add_replacements({"pls": "please"})
    speller.skip_patterns([[{"LOWER": "mornng"}]])
    speller.initialize()
    return nlp


def write_fixtures(folder):
    sentences = [" ".join(words) for words in itertools.product(*PARTS)]
    Path("text.txt").write_text("\n\n".join(sentences))
    train = ["train", "text.txt", "--from-scratch", "--language", "en", "-o", "trained"]
    subprocess.run([sys.executable, "-m", "spacy_noisyspell", *train], check=True)
    nlp, classic = customised("trained", **SETTINGS), customised("trained", method="channel")
    nlp.to_disk("pipeline")
    with tarfile.open(folder / "pipeline.tar.xz", "w:xz") as archive:
        archive.add("pipeline")
    docs = list(nlp.pipe(TEXTS))
    saved = {
        "pipeline.bytes": nlp.to_bytes(exclude=["tokenizer"]),
        "component.bytes": nlp.get_pipe("noisyspell").to_bytes(),
        "component.pickle": pickle.dumps(nlp.get_pipe("noisyspell")),
        "classic.pickle": pickle.dumps(classic.get_pipe("noisyspell")),
        "docs.spacy": DocBin(
            docs=[*docs, corrected_doc(docs[1], nlp)], store_user_data=True
        ).to_bytes(),
    }
    for name, content in saved.items():
        (folder / f"{name}.gz").write_bytes(gzip.compress(content, mtime=0))
    results = {
        "full": {doc.text: doc._.corrections for doc in docs},
        "classic": {doc.text: doc._.corrections for doc in classic.pipe(TEXTS)},
    }
    (folder / "results.json").write_text(json.dumps(results) + "\n")


if __name__ == "__main__":
    target, scratch = Path(sys.argv[1]).resolve(), tempfile.mkdtemp()
    os.chdir(scratch)  # so that the saved `model` setting is a relative path
    write_fixtures(target)
    shutil.rmtree(scratch)
