"""Finds the errors that nobody marked, or the decision would learn to leave them alone.

Most of the changes that we make to edited text are right. A pretrained model, which shares none of
our evidence, says which.
"""

from collections.abc import Sequence

from ..._model.findings import Finding, corrected
from ..._model.full import FullMethod
from ..._model.labelled import Labelled
from ..._model.parts import Parts
from ..._model.second_reading import Scorer, doubtful_places
from ..report import Report

_SUSPECT = 0.1  # the least confidence at which a change is read
# The least gain in log probability, by kind. The model prefers any common word to jargon, and one
# way of writing a compound to another that is as right.
_CONVINCING = {"realword": 6, "apostrophe": 6, "nonword": 12, "spacing": 12}


def proofread(parts: Parts, score: Scorer, documents: list[str], report: Report) -> list[str]:
    found = _unmarked(parts, score, [Labelled(text, [], []) for text in documents], report)
    return list(map(corrected, documents, found))


def skip_unmarked(
    parts: Parts, score: Scorer, texts: Sequence[Labelled], report: Report
) -> list[Labelled]:
    """Who mends one error in a sentence often overlooks another."""
    return [
        text._replace(skipped=[*text.skipped, *((error.start, error.end) for error in found)])
        for text, found in zip(texts, _unmarked(parts, score, texts, report), strict=True)
    ]


def _unmarked(
    parts: Parts, score: Scorer, texts: Sequence[Labelled], report: Report
) -> list[list[Finding]]:
    method = FullMethod(parts)
    places = [
        (number, place)
        for number, gold in enumerate(report.track(texts, "Proofreading"))
        for text in [gold.text]
        for place in doubtful_places(text, method.find(text, (), _SUSPECT, 1), (_SUSPECT, 1))
        if not gold.errors_under(place.finding.start, place.finding.end)
    ]
    errors: list[list[Finding]] = [[] for _ in texts]
    scores = score([place.texts for _, place in places])
    for (number, place), (as_typed, changed) in zip(places, scores, strict=True):
        if changed - as_typed > _CONVINCING[place.finding.kind]:
            errors[number].append(place.finding)
    report.say(f"Found {sum(map(len, errors)):,} errors in {len(places):,} doubtful places")
    return errors
