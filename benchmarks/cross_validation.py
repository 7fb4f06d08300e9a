"""Scores the set that the bundled tables were calibrated on, each fifth calibrated on the rest.

usage: cross_validation.py LABELLED.jsonl CORPUS
"""

import sys
from pathlib import Path

from spacy.util import load_config

from spacy_noisyspell._evaluation import tables as report
from spacy_noisyspell._evaluation.datasets import read_labelled
from spacy_noisyspell._evaluation.results import Result, run_method
from spacy_noisyspell._files.packages import codespell_entries
from spacy_noisyspell._model.full import FullMethod
from spacy_noisyspell._model.speller import Speller
from spacy_noisyspell._model.tables import bundled_tables
from spacy_noisyspell._model.user_words import UserWords
from spacy_noisyspell._training.decision.calibration import calibrate
from spacy_noisyspell._training.inputs.corpus import Corpus, list_files, read_set_aside

FOLDS = 5
CONFIG = Path(__file__).parents[1] / "configs" / "english.cfg"


def main(path: Path, corpus: Path) -> None:
    texts, listed = read_labelled(path), codespell_entries()
    unedited = load_config(CONFIG)["tables"]["unedited"]
    edited = read_set_aside(Corpus(list_files([corpus]), set_aside=True, unedited=unedited))
    result = Result(path.stem, "full", texts)
    for fold in range(FOLDS):
        start, end = fold * len(texts) // FOLDS, (fold + 1) * len(texts) // FOLDS
        tables = calibrate(bundled_tables(), texts[:start] + texts[end:], listed, edited)
        speller = Speller(tables, UserWords(), FullMethod, True)
        result.findings += run_method("", texts[start:end], "", speller, None).findings
    result.tally = result.at(FullMethod.default_threshold)
    print(report.summary([result]), report.reliability(result), report.thresholds(result), sep="\n")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
