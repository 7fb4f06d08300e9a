"""Builds a text from its tokens' hashes. A hash always means one string, so those are kept."""

from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport uint64_t

cdef enum:
    N_SLOTS = 1 << 14
    LONGEST_KEPT = 30

cdef uint64_t[N_SLOTS] hashes
cdef list strings = [""] * N_SLOTS


def join_tokens(tokens, store):
    """`tokens` is an array of uint64, with a hash and whether a space follows in each row."""
    cdef Py_buffer view  # a memory view costs more to make than a short text does to join
    cdef size_t k
    cdef uint64_t key
    cdef list pieces = []
    PyObject_GetBuffer(tokens, &view, PyBUF_C_CONTIGUOUS)
    cdef const uint64_t* rows = <const uint64_t*>view.buf
    try:
        for k in range(<size_t>view.len // (2 * sizeof(uint64_t))):
            key = rows[2 * k]
            if hashes[key % N_SLOTS] == key:
                pieces.append(strings[key % N_SLOTS])
            else:
                string = store[key]
                pieces.append(string)
                if len(string) <= LONGEST_KEPT:
                    hashes[key % N_SLOTS], strings[key % N_SLOTS] = key, string
            if rows[2 * k + 1]:
                pieces.append(" ")
    finally:
        PyBuffer_Release(&view)
    return "".join(pieces)
