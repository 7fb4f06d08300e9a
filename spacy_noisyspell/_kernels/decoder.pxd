from .lattice cimport Edit, Lattice
from .ngrams cimport Ngrams


cdef float edit_cost(const Edit* edit) noexcept nogil
cdef int decode(Ngrams ngrams, Lattice lattice) except -1 nogil
