cimport cython
from libcpp.vector cimport vector

from .evidence cimport FeatureExtractor, Features
from .forest cimport Forest
from .lattice cimport Edit, Lattice
from .network cimport Network, Query
from .recurrence cimport Counts

cdef struct Floors:
    float listed, paired, other

cdef struct Verdict:
    int edit
    float log_odds  # before calibration
    bint doubtful  # enough for the network to read
    int of_place, of_typed, of_meant  # then, where its queries begin
    Features features


@cython.final
cdef class Judge:
    cdef FeatureExtractor extractor
    cdef Network network
    cdef Floors floors
    cdef Forest is_right, is_wrong, after_reading
    cdef const float[:, ::1] calibration
    cdef const float[::1] shifts

    cdef int judge(self, Lattice lattice, const Counts* counts, vector[Verdict]& pending, vector[Verdict]* record) except -1 nogil
    cdef bint is_variant(self, Lattice lattice, const Edit* edit) noexcept nogil
    cdef bint frees_prefix(self, const Edit* edit) noexcept nogil
    cdef int conclude(self, Lattice lattice, vector[Verdict]& verdicts, vector[Verdict]* record) except -1 nogil
    cdef int ask_network(self, Lattice lattice, vector[Verdict]& verdicts, vector[Query]& queries) except -1 nogil
    cdef bint can_tell(self, Lattice lattice, const Edit* edit) noexcept nogil
    cdef void answer(self, vector[Query]& queries) noexcept nogil
    cdef int finish(self, Lattice lattice, vector[Verdict]& verdicts, vector[Query]& queries, vector[Verdict]* record) except -1 nogil
    cdef void revise(self, Lattice lattice, vector[Verdict]& verdicts, const Query* queries) noexcept nogil
    cdef void set_probabilities(self, Edit* edit, const Verdict* verdict) noexcept nogil
