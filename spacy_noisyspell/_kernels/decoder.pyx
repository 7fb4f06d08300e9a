"""Finds the likeliest path through the lattice, by Viterbi search with a bounded beam.

The path is not the answer. It is the context in which each edit is then judged, so that adjacent
errors do not hide each other and two explanations of one oddity are not both applied.
"""

from libcpp.vector cimport vector

from .lattice cimport MAX_SPAN, Token
from .ngrams cimport Context

cdef enum:
    BEAM = 12
    RING = MAX_SPAN + 1  # the positions that are open at a time

# The cost of there being an error at all. Known words get more benefit of the doubt, because the
# n-grams overstate their evidence.
cdef float NONWORD_PRIOR = 3
cdef float KNOWN_PRIOR = 5

cdef struct Path:
    Context context
    int state
    double cost
    int step  # the last edit made, as an index into the steps, or -1

cdef struct Step:
    int edit, previous

cdef struct Beam:
    Path[BEAM] paths
    int size


cdef float edit_cost(const Edit* edit) noexcept nogil:
    return edit.channel + (KNOWN_PRIOR if edit.of_known else NONWORD_PRIOR)


cdef bint admit(Beam* beam, Path path) noexcept nogil:
    """Keep the cheapest path for each n-gram state, and the cheapest states."""
    cdef int k, rival = 0
    for k in range(beam.size):
        if beam.paths[k].state == path.state:
            rival = k
            break
        if beam.paths[k].cost > beam.paths[rival].cost:
            rival = k
    else:
        if beam.size < BEAM:
            beam.paths[beam.size] = path
            beam.size += 1
            return True
    if path.cost >= beam.paths[rival].cost:
        return False
    beam.paths[rival] = path
    return True


cdef int decode(Ngrams ngrams, Lattice lattice) except -1 nogil:
    """Set `chosen` on the tokens that the best path edits."""
    cdef Beam[RING] beams
    cdef vector[Step] steps
    cdef Beam* beam
    cdef Path path
    cdef Token* token
    cdef Edit* edit
    cdef int n_tokens = lattice.tokens.size(), n_edits = lattice.edits.size()
    cdef int position = 1, next_edit = 0, p, k, previous
    for k in range(RING):
        beams[k].size = 0
    path.context, path.cost, path.step = lattice.tokens[0].after, 0, -1
    path.state = ngrams.state(&path.context)
    admit(&beams[position], path)
    while position < n_tokens:
        beam = &beams[position % RING]
        path = beam.paths[0]
        k = lattice.edits[next_edit].first if next_edit < n_edits else n_tokens
        if k > position and beam.size == 1 and (
            beams[(position + 1) % RING].size + beams[(position + 2) % RING].size == 0
        ) and (
            path.state == ngrams.state(&lattice.tokens[position - 1].after)
        ):  # nothing to decide before the next edit
            beam.size, position = 0, k
            path.context, path.cost = lattice.tokens[position - 1].after, 0
            path.state = ngrams.state(&path.context)
            admit(&beams[position % RING], path)
            continue
        token = &lattice.tokens[position]
        for p in range(beam.size):
            path = beam.paths[p]
            if path.state == ngrams.state(&lattice.tokens[position - 1].after):
                path.context = token.after
                path.cost += token.cost
            else:
                path.cost += ngrams.advance(&path.context, token.word) + token.spelling_cost
            path.state = ngrams.state(&path.context)
            admit(&beams[(position + 1) % RING], path)
        while next_edit < n_edits and lattice.edits[next_edit].first == position:
            edit = &lattice.edits[next_edit]
            for p in range(beam.size):
                path = beam.paths[p]
                path.cost += edit_cost(edit)
                for k in range(edit.n_words):
                    path.cost += ngrams.advance(&path.context, edit.words[k])
                previous, path.step = path.step, steps.size()
                path.state = ngrams.state(&path.context)
                if admit(&beams[(edit.last + 1) % RING], path):
                    steps.push_back(Step(next_edit, previous))
            next_edit += 1
        beam.size = 0
        position += 1
    beam = &beams[position % RING]
    path = beam.paths[0]
    for p in range(1, beam.size):
        if beam.paths[p].cost < path.cost:
            path = beam.paths[p]
    previous = path.step
    while previous >= 0:
        edit = &lattice.edits[steps[previous].edit]
        for k in range(edit.first, edit.last + 1):
            lattice.tokens[k].chosen = steps[previous].edit
        previous = steps[previous].previous
    return 0
