"""The neural model of a word among the words around it. `_training/network` describes and trains it.

One pass over a place gives a query that serves all its candidates. A word's fit is about
log P(word | context) / P(word). Weights have 8 bits, and each layer's inputs are rounded to 14.
"""

cimport cython
from libc.math cimport fabsf, sqrtf

from .lexicon cimport BOUNDARY, prefetch

cdef extern from "products.h" nogil:
    int32_t portable_dot "noisyspell_portable_dot"(const int8_t*, const int16_t*, int) noexcept
    Dot fastest_dot "noisyspell_fastest_dot"()

cdef enum:
    NEAR = 6  # words whose position counts
    NEAREST_TOPIC = 3
    FIRST_TOPIC_ROW = 100  # rows before it are punctuation and function words
    LARGEST_VALUE = 8191  # so that the longest sum of products fits 32 bits

cdef int[NEAR] NEAR_WIDTHS = [160, 128, 64, 48, 32, 32]  # of a vector's leading values, by distance

WIDTH, REACH, GAP = QUERY_WIDTH, NETWORK_REACH, GAP_ROW
WIDTHS_BY_DISTANCE = tuple(NEAR_WIDTHS)
TOPIC_DISTANCE, TOPIC_ROW = NEAREST_TOPIC, FIRST_TOPIC_ROW
# (outputs, inputs) of each gate and its mixer, then of the query
LAYER_SHAPES = [(2 * HIDDEN, N_INPUTS), (HIDDEN, HIDDEN)]
LAYER_SHAPES += [(2 * HIDDEN, HIDDEN), (HIDDEN, HIDDEN)] * (N_LAYERS - 1) + [(QUERY_WIDTH, HIDDEN)]


cdef inline float quantise(const float* values, int n, int16_t* rounded) noexcept nogil:
    """Returns what one step of `rounded` is worth."""
    cdef float[8] largest
    cdef float top = 1e-20
    cdef int i, lane
    for lane in range(8):
        largest[lane] = 0
    for i in range(n // 8):
        for lane in range(8):
            largest[lane] = max(largest[lane], fabsf(values[8 * i + lane]))
    for lane in range(8):
        top = max(top, largest[lane])
    cdef float steps = <float>LARGEST_VALUE / top, offset = LARGEST_VALUE + 1.5
    for i in range(n):  # made positive, a value is rounded by a cast, which vectorises
        rounded[i] = <int>(values[i] * steps + offset) - (LARGEST_VALUE + 1)
    return 1 / steps


cdef inline float output(
    Dot dot, const Layer* layer, int unit, const int16_t* inputs, float step
) noexcept nogil:
    cdef int32_t total = dot(layer.weights + unit * layer.n_inputs, inputs, layer.n_inputs)
    return total * step * layer.scales[unit] + layer.shifts[unit]


@cython.final
cdef class Network:
    def __init__(self, rows, arrays, bint portable=False):
        self.rows = rows
        self.vectors = arrays["vectors"]
        self.biases = arrays["biases"]
        self.weights = arrays["weights"]
        self.scales = arrays["scales"]
        self.shifts = arrays["shifts"]
        self.dot = <Dot>portable_dot if portable else fastest_dot()
        cdef int k, weight = 0, unit = 0
        for k, (n_outputs, n_inputs) in enumerate(LAYER_SHAPES):
            self.layers[k] = Layer(
                &self.weights[weight], &self.scales[unit], &self.shifts[unit], n_inputs
            )
            weight, unit = weight + n_outputs * n_inputs, unit + n_outputs

    cdef void gather(self, const int32_t* centre, float* inputs) noexcept nogil:
        """The near words' vectors side by side, then the sum of the content words further off."""
        cdef int[2][NETWORK_REACH] rows
        cdef float* topic = inputs + N_INPUTS - QUERY_WIDTH
        cdef const int8_t* vector
        cdef int side, k, d, word, n_topics = 0
        for side in range(2):
            word = centre[2 * side - 1]
            for k in range(NETWORK_REACH):
                if word > BOUNDARY:  # the sentence's edge, or a gap, hides all that is beyond it
                    word = centre[(2 * side - 1) * (k + 1)]
                rows[side][k] = GAP_ROW if word < 0 else self.rows[word]
                prefetch(&self.vectors[rows[side][k], 0])
                prefetch(&self.vectors[rows[side][k], QUERY_WIDTH // 2])
                prefetch(&self.vectors[rows[side][k], QUERY_WIDTH - 1])
        for d in range(QUERY_WIDTH):
            topic[d] = 0
        for side in range(2):
            for k in range(NETWORK_REACH):
                vector = &self.vectors[rows[side][k], 0]
                if k < NEAR:
                    for d in range(NEAR_WIDTHS[k]):
                        inputs[d] = vector[d]
                    inputs += NEAR_WIDTHS[k]
                if k + 1 >= NEAREST_TOPIC and rows[side][k] >= FIRST_TOPIC_ROW:
                    n_topics += 1
                    for d in range(QUERY_WIDTH):
                        topic[d] += vector[d]
        cdef float scale = 1 / sqrtf(n_topics + 1)
        for d in range(QUERY_WIDTH):
            topic[d] *= scale

    cdef void read_context(self, const int32_t* centre, float* query) noexcept nogil:
        """From the word ids centre[-REACH..REACH], of which a negative one is a gap."""
        cdef float[N_INPUTS] inputs
        cdef int16_t[N_INPUTS] rounded
        cdef float[HIDDEN] gated, state
        cdef const Layer* layer = self.layers
        cdef float step, squares
        cdef int unit, _
        self.gather(centre, inputs)
        step = quantise(inputs, N_INPUTS, rounded)
        for unit in range(HIDDEN):
            state[unit] = 0
        for _ in range(N_LAYERS):
            for unit in range(HIDDEN):
                gated[unit] = max(output(self.dot, layer, unit, rounded, step), <float>0)
            for unit in range(HIDDEN):
                if gated[unit]:  # most gates are shut, and their values need no sum
                    gated[unit] *= output(self.dot, layer, HIDDEN + unit, rounded, step)
            step, squares = quantise(gated, HIDDEN, rounded), 0
            for unit in range(HIDDEN):
                state[unit] += output(self.dot, layer + 1, unit, rounded, step)
                squares += state[unit] * state[unit]
            step = quantise(state, HIDDEN, rounded) / sqrtf(squares / <float>HIDDEN + <float>1e-6)
            layer += 2
        for unit in range(QUERY_WIDTH):
            query[unit] = output(self.dot, layer, unit, rounded, step)

    cdef float fit(self, const float* query, int word) noexcept nogil:
        cdef const int8_t* vector = &self.vectors[self.rows[word], 0]
        cdef float total = self.biases[self.rows[word]]
        cdef int d
        for d in range(QUERY_WIDTH):
            total += query[d] * vector[d]
        return total

    def score(self, const int32_t[::1] window):
        """The fit of the middle word of a window."""
        cdef float[QUERY_WIDTH] query
        if window.shape[0] != 2 * NETWORK_REACH + 1:
            raise ValueError("A window is the word and sixteen on each side")
        if max(window) >= self.rows.shape[0] or window[NETWORK_REACH] < 0:
            raise IndexError("word id outside the lexicon")
        self.read_context(&window[NETWORK_REACH], query)
        return self.fit(query, window[NETWORK_REACH])
