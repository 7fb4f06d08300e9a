"""A log-bilinear model of a word among the words around it (Mnih and Kavukcuoglu, 2013).

N-grams know only the sequences they have seen. This model knows that camels go with deserts and
that milk is drunk, for any pair of candidates. A fit is about log P(word | context) / P(word).
"""

cimport cython

from .lexicon cimport BOUNDARY, prefetch

VECTOR_WIDTH = WIDTH
PLACE_COUNT = N_PLACES


@cython.final
cdef class Vectors:
    def __init__(self, rows, arrays):
        self.rows = rows
        self.inputs = arrays["inputs"]
        self.outputs = arrays["outputs"]
        self.places = arrays["places"]
        self.biases = arrays["biases"]

    cdef void read_context(self, const int32_t* centre, float* context) noexcept nogil:
        """Sum the vectors of centre[-HORIZON..HORIZON], within the sentence."""
        cdef short[WIDTH] far
        cdef const int8_t* vector
        cdef const float* weights
        cdef int side, step, word, d
        for step in range(-HORIZON, HORIZON + 1):
            if step:
                prefetch(&self.inputs[self.rows[centre[step]], 0])
                prefetch(&self.inputs[self.rows[centre[step]], WIDTH - 1])
        for d in range(WIDTH):
            context[d], far[d] = 0, 0
        for side in range(-1, 2, 2):
            for step in range(1, HORIZON + 1):
                word = centre[side * step]
                vector = &self.inputs[self.rows[word], 0]
                if step <= NEAR:
                    weights = &self.places[place_of(side * step), 0]
                    for d in range(WIDTH):
                        context[d] += weights[d] * vector[d]
                elif self.rows[word] >= FIRST_TOPIC_ROW:
                    for d in range(WIDTH):
                        far[d] += vector[d]
                if word == BOUNDARY:
                    break
        weights = &self.places[NEAR, 0]
        for d in range(WIDTH):
            context[d] += weights[d] * far[d]

    cdef float fit(self, const float* context, int word) noexcept nogil:
        cdef const int8_t* vector = &self.outputs[self.rows[word], 0]
        cdef float[WIDTH] products
        cdef int d
        for d in range(WIDTH):
            products[d] = context[d] * vector[d]
        return self.biases[self.rows[word]] + add_up(products)

    def score(self, const int32_t[::1] window):
        """The fit of the middle word of a window."""
        cdef float[WIDTH] context
        if window.shape[0] != 2 * HORIZON + 1:
            raise ValueError("A window is the word and ten on each side")
        self.read_context(&window[HORIZON], context)
        return self.fit(context, window[HORIZON])
