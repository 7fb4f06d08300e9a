"""Mends the errors that even edited text has, or the decision would learn to leave them alone.

Most of the changes that we make to such text are right. A pretrained model, which shares none of
our evidence, says which.
"""

from collections import defaultdict

from ..._model.findings import corrected
from ..._model.full import FullMethod
from ..._model.parts import Parts
from ..._model.second_reading import Scorer, doubtful_places
from ..report import Report

_SUSPECT = 0.1  # the least confidence at which a change is read
# The least gain in log probability, by kind. The model prefers any common word to jargon, and one
# way of writing a compound to another that is as right.
_CONVINCING = {"realword": 6, "apostrophe": 6, "nonword": 12, "spacing": 12}


def proofread(parts: Parts, score: Scorer, documents: list[str], report: Report) -> list[str]:
    method = FullMethod(parts)
    places = [
        (number, place)
        for number, text in enumerate(report.track(documents, "Proofreading"))
        for place in doubtful_places(text, method.find(text, (), _SUSPECT, 1), (_SUSPECT, 1))
    ]
    errors = defaultdict(list)
    scores = score([place.texts for _, place in places])
    for (number, place), (as_typed, changed) in zip(places, scores, strict=True):
        if changed - as_typed > _CONVINCING[place.finding.kind]:
            errors[number].append(place.finding)
    report.say(f"Mended {sum(map(len, errors.values())):,} of {len(places):,} doubtful places")
    return [corrected(text, errors[number]) for number, text in enumerate(documents)]
