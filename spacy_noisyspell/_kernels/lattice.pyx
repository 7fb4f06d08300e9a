"""The working memory for one text, which each stage reads and adds to."""


cdef class Lattice:
    pass
