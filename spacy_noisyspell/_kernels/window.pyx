"""The context of an edit, as the best path has it."""

from .lattice cimport is_rare_slip
from .lexicon cimport BOUNDARY


cdef void read_window(
    Lattice lattice, const Edit* edit, int reach, int order, Window* window
) noexcept nogil:
    """The words around an edit on the best path, less any choice that overlaps the edit.

    If the path keeps a known word and changes the one beside it, the two changes are rivals, and
    where `neighbours_compete` each is judged without the other.
    """
    cdef int32_t* centre = window.words + MIDDLE
    cdef Edit* other
    cdef int position = edit.first - 1, n = 0, k, chosen, apart_from = -1
    cdef bint apart = (
        lattice.neighbours_compete and edit.of_known and lattice.tokens[edit.first].chosen < 0
    )
    window.first, window.last, window.corrected = edit.first, edit.last, False
    while n < reach:
        chosen = lattice.tokens[position].chosen if position >= 0 else -1
        if chosen >= 0 and apart and n == 0 and is_rare_slip(&lattice.edits[chosen]):
            apart_from = chosen
        if chosen >= 0 and chosen != apart_from and lattice.edits[chosen].last < edit.first:
            other = &lattice.edits[chosen]
            window.corrected |= n < order - 1
            for k in range(min(<int>other.n_words, reach - n)):
                n += 1
                window.words[MIDDLE - n] = other.words[other.n_words - 1 - k]
            position = other.first - 1
        else:
            n += 1
            window.words[MIDDLE - n] = lattice.tokens[position].word if position >= 0 else BOUNDARY
            position -= 1
    position, n = edit.last + 1, 0
    while n < reach and position < <int>lattice.tokens.size():
        chosen = lattice.tokens[position].chosen
        if chosen >= 0 and apart and n == 0 and is_rare_slip(&lattice.edits[chosen]):
            apart_from = chosen
        if chosen >= 0 and chosen != apart_from and lattice.edits[chosen].first > edit.last:
            other = &lattice.edits[chosen]
            window.corrected |= n < order - 1
            for k in range(min(<int>other.n_words, reach - n)):
                n += 1
                centre[n] = other.words[k]
            position = other.last + 1
        else:
            n += 1
            centre[n] = lattice.tokens[position].word
            position += 1
    window.n_right = n
    for k in range(n, reach):
        centre[k + 1] = BOUNDARY
