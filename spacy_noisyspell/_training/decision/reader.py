"""Learns how a pretrained reader's score joins the decision's: a conditional logit."""

import random
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from ..._model.full import FullMethod
from ..._model.labelled import Labelled
from ..._model.parts import Parts
from ..._model.second_reading import (
    LEAST_DOUBT,
    LEAST_SUGGESTIONS,
    TRAITS,
    Place,
    Scorer,
    SecondReading,
    doubtful_places,
)
from ..._model.user_words import fold
from ..report import Report

_PLACES_AT_ONCE = 400
_PULL = 1.0  # of each weight, towards trusting the first odds alone
_SHIFT_PULL = 6.0
_SHIFTED = [TRAITS.index(name) for name in ("bias", "apostrophe", "spacing")]


class Choice(NamedTuple):
    known: bool
    traits: np.ndarray  # a row for each alternative
    right: int  # the row of what was meant, or -1 if none is


def unread_weights() -> np.ndarray:
    return np.tile(np.array([name == "first_odds" for name in TRAITS], float), (2, 1))


def label_places(parts: Parts, texts: Iterable[Labelled]) -> list[tuple[Place, int]]:
    method, labelled = FullMethod(parts, widest=True), []
    for gold in texts:
        text = gold.text
        for place in doubtful_places(text, method.find(text, (), LEAST_DOUBT, LEAST_SUGGESTIONS)):
            start, end = place.finding.start, place.finding.end
            if gold.skips(start, end):
                continue
            meant = {
                fold(text[: error.start] + error.meant + text[error.end :])
                for error in gold.errors_under(start, end)
            }
            read = place.finding.suggestions[: len(place.texts) - 1] if meant else []
            made = [fold(text[:start] + word + text[end:]) in meant for word, _ in read]
            labelled.append((place, made.index(True) if any(made) else -1))
    return labelled


def read_places(
    parts: Parts, score: Scorer, places: list[tuple[Place, int]], most: int, report: Report
) -> list[Choice]:
    places = random.Random(0).sample(places, most) if len(places) > most else places
    reading, choices = SecondReading(parts, score, unread_weights()), []
    for start in report.track(range(0, len(places), _PLACES_AT_ONCE), "Reading doubtful places"):
        some = places[start : start + _PLACES_AT_ONCE]
        for (place, right), scores in zip(some, score([p.texts for p, _ in some]), strict=True):
            choices.append(Choice(*reading.describe(place, scores), right))
    return choices


def fit_weights(choices: Sequence[Choice]) -> np.ndarray:
    return _fit(choices, unread_weights(), list(range(len(TRAITS))), _PULL)


def calibrate_weights(choices: Sequence[Choice], weights: np.ndarray) -> np.ndarray:
    """Only the shifts, to text with a natural rate of errors."""
    return _fit(choices, weights, _SHIFTED, _SHIFT_PULL)


def _fit(choices: Sequence[Choice], start: np.ndarray, free: list[int], pull: float) -> np.ndarray:
    weights = start.astype(float)
    for known in (False, True):
        if some := [choice for choice in choices if choice.known == known]:
            weights[int(known)] = _fit_row(some, weights[int(known)], free, pull)
    return weights.round(3).astype(np.float32)


def _fit_row(choices: list[Choice], start: np.ndarray, free: list[int], pull: float) -> np.ndarray:
    traits = np.concatenate([choice.traits for choice in choices])
    owners = np.repeat(np.arange(len(choices)), [len(choice.traits) for choice in choices])
    right = np.concatenate([np.arange(len(choice.traits)) == choice.right for choice in choices])
    fixed, traits = traits @ start, traits[:, free]

    def loss(change: np.ndarray) -> tuple[float, np.ndarray]:
        log_odds = np.minimum(fixed + traits @ change, 50)
        totals = 1 + np.bincount(owners, np.exp(log_odds))
        misfit = np.log(totals).sum() - log_odds[right].sum()
        slopes = (np.exp(log_odds) / totals[owners] - right) @ traits
        return misfit + pull * change @ change / 2, slopes + pull * change

    weights = start.copy()
    weights[free] += minimize(loss, np.zeros(len(free)), jac=True).x
    return weights
