"""The way from the characters of a corrected text back to the original's."""

from bisect import bisect_left, bisect_right
from operator import itemgetter

from spacy.tokens import Span

# A list of [start, end, original start, original end], one for each correction.
SHIFTS = "noisyspell.shifts.v1"


def original_offsets(span: Span) -> tuple[int, int]:
    """An edge that falls inside a replacement moves out to cover all that was replaced."""
    shifts = span.doc.user_data.get(SHIFTS, ())
    start, end = span.start_char, span.end_char
    if at := bisect_right(shifts, start, key=itemgetter(0)):
        _, new_end, old_start, old_end = shifts[at - 1]
        start = old_start if start < new_end else old_end + start - new_end
    if at := bisect_left(shifts, end, key=itemgetter(0)):
        _, new_end, _, old_end = shifts[at - 1]
        end = old_end + max(0, end - new_end)
    return start, end
