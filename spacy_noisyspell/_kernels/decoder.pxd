from .ngrams cimport Ngrams
from .sheet cimport Edit, Sheet


cdef float edit_cost(const Edit* edit) noexcept nogil
cdef int decode(Ngrams ngrams, Sheet sheet) except -1 nogil
