"""Plants errors in the text that was set aside, fits forests to them, and calibrates."""

from pathlib import Path

from ..._evaluation.datasets import read_labelled
from ..._model.parts import Parts
from ..._model.tables import Tables, bundled_tables
from ..cache import Cache
from ..groups import combined, only
from ..inputs.corpus import Corpus, read_set_aside
from ..report import Report, warn
from . import forests
from .calibration import calibrate
from .edits import label_edits
from .examples import ErrorSources, planted_texts, typo_test

_GROUPS = ("right", "wrong", "decision")
_LEAST_ERRORS = 3000  # with fewer planted, the bundled decision is the better one


def learn_decision(
    tables: Tables,
    corpus: Corpus,
    errors: ErrorSources,
    base: Tables | None,
    calibration: Path | None,
    cache: Cache,
    report: Report,
) -> Tables:
    decision = None
    if not base:
        documents = cache.run(read_set_aside, corpus)
        decision = cache.run(learn_forests, tables, documents, errors, report)
        if not decision and corpus.files:
            warn("The text is too small to learn the decision from; the bundled one is used.")
    decision = decision or only(base or bundled_tables(), *_GROUPS)
    if not calibration:
        return decision
    report.say("Calibrating on real errors")
    real = read_labelled(calibration)
    return only(calibrate(combined(tables, decision), real, errors.sources.misspellings), *_GROUPS)


def learn_forests(
    tables: Tables, documents: list[str], errors: ErrorSources, report: Report
) -> Tables | None:
    """None if the documents are too few."""
    tables = forests.undecided(tables)
    parts = Parts(tables)
    texts = planted_texts(documents, errors, parts, report)
    rows = label_edits(parts, texts, typo_test(errors, parts))
    if rows.right.sum() < _LEAST_ERRORS:
        return None
    report.say(f"Learning the decision from {len(rows.right):,} edits")
    return only(forests.learn(tables, rows), *_GROUPS)
