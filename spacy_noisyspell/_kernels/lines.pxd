from .glyphs cimport Prose

cdef int join_lines(Prose* prose) except -1 nogil
