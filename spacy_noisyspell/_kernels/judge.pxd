cimport cython
from libcpp.vector cimport vector

from .evidence cimport FeatureExtractor, Features
from .forest cimport Forest
from .network cimport Network
from .recurrence cimport Counts
from .sheet cimport Edit, Sheet

cdef struct Verdict:
    int edit
    float log_odds  # before calibration
    bint doubtful  # enough for the network to read
    Features features


@cython.final
cdef class Judge:
    cdef FeatureExtractor extractor
    cdef Network network
    cdef Forest is_right, is_wrong, after_reading
    cdef const float[:, ::1] calibration

    cdef int judge(self, Sheet sheet, const Counts* counts, vector[Verdict]* record) except -1 nogil
    cdef bint is_variant(self, Sheet sheet, const Edit* edit) noexcept nogil
    cdef int conclude(self, Sheet sheet, vector[Verdict]& verdicts, vector[Verdict]* record) except -1 nogil
    cdef void read_closely(self, Sheet sheet, vector[Verdict]& verdicts) noexcept nogil
    cdef void set_probabilities(self, Edit* edit, const Verdict* verdict) noexcept nogil
