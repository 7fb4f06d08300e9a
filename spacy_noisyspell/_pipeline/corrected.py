"""A Doc of the corrected text, and the way from its characters back to the original's."""

from bisect import bisect_left, bisect_right
from operator import itemgetter

from spacy.language import Language
from spacy.tokens import Doc, Span

# A list of [start, end, original start, original end], one for each correction.
_SHIFTS = "noisyspell.shifts.v1"


def process_corrected(doc: Doc, nlp: Language) -> Doc:
    from . import extensions

    extensions.register()  # the Doc may have been loaded with no component in the process
    shifts, grown = [], 0
    for correction in doc._.corrections:
        start, end = correction["start_char"], correction["end_char"]
        length = len(correction["replacement"])
        shifts.append([start + grown, start + grown + length, start, end])
        grown += length - (end - start)
    spellers = [name for name in nlp.pipe_names if nlp.get_pipe_meta(name).factory == "noisyspell"]
    corrected = nlp(doc._.corrected_text, disable=spellers)
    corrected.user_data[_SHIFTS] = shifts
    return corrected


def original_offsets(span: Span) -> tuple[int, int]:
    """An edge that falls inside a replacement moves out to cover all that was replaced."""
    shifts = span.doc.user_data.get(_SHIFTS, ())
    start, end = span.start_char, span.end_char
    if at := bisect_right(shifts, start, key=itemgetter(0)):
        _, new_end, old_start, old_end = shifts[at - 1]
        start = old_start if start < new_end else old_end + start - new_end
    if at := bisect_left(shifts, end, key=itemgetter(0)):
        _, new_end, _, old_end = shifts[at - 1]
        end = old_end + max(0, end - new_end)
    return start, end
