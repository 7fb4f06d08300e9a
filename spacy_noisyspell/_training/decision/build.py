"""Learns when to change the text, from planted and real errors, and calibrates."""

from pathlib import Path

from ..._errors import NoisyspellError
from ..._evaluation.datasets import read_labelled
from ..._model.labelled import Labelled
from ..._model.parts import Parts
from ..._model.tables import Tables, bundled_tables
from ..._reader import check_reader, load_reader
from ..cache import Cache
from ..groups import NO_TABLES, combined, only
from ..inputs.corpus import Corpus, read_set_aside
from ..report import Report, warn
from . import forests, reader
from .calibration import calibrate
from .examples import ErrorSources, Teacher
from .sightings import pack_sightings

_GROUPS = ("right", "revision", "wrong", "decision", "reader")
_PLANTED_WORDS = 7_000_000  # for each forest that judges edits
# Batches of trees, and their learning rate. Most edits meet only the first few trees.
_ONLY, _FIRST, _REVISING = (16, 0.1), (16, 0.2), (32, 0.06)
# One forest's rare verdicts turn on the errors that chance planted, so several are averaged.
_REVISION_SEEDS = (1, 3, 4)
_READER_PLACES = 9000
_LEAST_ERRORS = 3000  # with fewer planted, the bundled decision is the better one


def learn_decision(
    tables: Tables,
    corpus: Corpus,
    errors: ErrorSources,
    base: Tables | None,
    calibration: Path | None,
    general: bool,
    reader_name: str | None,
    cache: Cache,
    report: Report,
) -> Tables:
    """Tables for `general` use are calibrated on edited text too, where there is any."""
    decision, edited = None, []
    # The cache goes by the weights, since one name may stand for several.
    model = check_reader(reader_name) if reader_name else None
    if not base:
        documents = cache.run(read_set_aside, corpus)
        edited = documents if general else []
        decision = cache.run(learn_forests, tables, documents, errors, model, report)
        if not decision and corpus.files:
            warn("The text is too small to learn the decision from; the bundled one is used.")
    decision = decision or only(base or bundled_tables(), *_GROUPS)
    if not tables.group("network"):
        decision = only(decision, "right", "wrong", "decision", "reader", "lists")
    real = read_labelled(calibration) if calibration else []
    if real:
        report.say("Calibrating on real errors")
        typos = errors.sources.misspellings
        calibrated = calibrate(combined(tables, decision), real, typos, edited)
        decision = combined(decision, only(calibrated, "decision"))
    if not model:
        return combined(only(bundled_tables(), "reader"), decision)
    documents, tables = cache.run(read_set_aside, corpus), combined(tables, decision)
    return combined(
        decision, cache.run(learn_reader, tables, documents, errors, real, model, report)
    )


def learn_reader(
    tables: Tables,
    documents: list[str],
    errors: ErrorSources,
    natural: list[Labelled],
    model: Path,
    report: Report,
) -> Tables:
    parts, score = Parts(tables), load_reader(str(model)).score
    places = reader.label_places(parts, Teacher(documents, errors, parts, report).texts(8, seed=2))
    if len(places) < _LEAST_ERRORS:
        raise NoisyspellError(
            "There are too few doubtful words to learn from. Give more text, or leave out --reader."
        )
    weights = reader.fit_weights(reader.read_places(parts, score, places, _READER_PLACES, report))
    places = reader.label_places(parts, natural)
    choices = reader.read_places(parts, score, places, _READER_PLACES, report)
    return NO_TABLES.with_group("reader", {"weights": reader.calibrate_weights(choices, weights)})


def learn_forests(
    tables: Tables,
    documents: list[str],
    errors: ErrorSources,
    model: Path | None,
    report: Report,
) -> Tables | None:
    """None if the documents are too few."""
    tables = forests.undecided(tables)
    if errors.sources.sightings and not tables.group("lists"):  # no other trees could use them
        tables = combined(tables, pack_sightings(errors.sources, errors.vocabulary))
    teacher = Teacher(documents, errors, Parts(tables), report)
    [rows] = teacher.rows(tables, _PLANTED_WORDS, seeds=[0])
    if rows.right.sum() < _LEAST_ERRORS:
        return None
    rows = rows.thinned(~rows.wrong & (rows.column("score") < 0), 4)
    report.say(f"Learning the decision from {len(rows.right):,} edits")
    reading = bool(tables.group("network"))
    tables = tables.with_group("right", forests.learn_right(rows, *(_FIRST if reading else _ONLY)))
    if reading:
        if model:
            teacher.proofread(tables, load_reader(str(model)).score)
        # Errors are planted anew, since the first trees are too sure of those they have seen.
        unrevised, revisions = tables.with_group("revision", forests.no_trees()), []
        lessons = teacher.rows(unrevised, _PLANTED_WORDS, _REVISION_SEEDS)
        for seed, rows in zip(_REVISION_SEEDS, lessons, strict=True):
            read = rows.where(rows.column("typed_network_fit") != 0)
            report.say(f"Learning to revise {len(read.right):,} edits with the network")
            revisions.append(forests.learn_revision(read, *_REVISING, seed))
        tables = tables.with_group("revision", forests.averaged(revisions))
        rows = rows.thinned(~rows.wrong & (rows.log_odds < -6), 4)
    return only(tables.with_group("wrong", forests.learn_wrong(rows, 8)), *_GROUPS, "lists")
