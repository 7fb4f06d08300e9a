"""The scorer behind `nlp.evaluate`. Gold corrections are the reference's `doc._.corrections`."""

from collections.abc import Callable, Iterable
from typing import Any

from spacy.training import Example

SKIPPED_SPANS = "noisyspell_skip"


def score_spelling(examples: Iterable[Example], **_: Any) -> dict[str, Any]:
    from .._evaluation.scoring import Tally
    from .._model.labelled import Error, Labelled

    tally = Tally()
    for example in examples:
        gold = example.reference
        errors = [
            Error(c["start_char"], c["end_char"], c["replacement"], c["kind"])
            for c in gold._.corrections
        ]
        skipped = [(span.start_char, span.end_char) for span in gold.spans.get(SKIPPED_SPANS, ())]
        tally.add(Labelled(gold.text, errors, skipped), example.predicted._.corrected_text)
    known = bool(tally.errors)  # spaCy's way to say "not annotated" is None
    return {
        "spell_p": tally.precision if known else None,
        "spell_r": tally.recall if known else None,
        "spell_f05": tally.f05 if known else None,
        "spell_alarms": tally.alarm_rate,
        "spell_r_per_kind": tally.recall_by_kind if known else None,
    }


def make_scorer() -> Callable[..., dict[str, Any]]:
    return score_spelling
