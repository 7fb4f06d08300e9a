from .glyphs cimport Prose

cdef void hide_code(Prose* prose) noexcept nogil
cdef void remove_markup(Prose* prose) noexcept nogil
cdef void remove_emphasis(Prose* prose) noexcept nogil
