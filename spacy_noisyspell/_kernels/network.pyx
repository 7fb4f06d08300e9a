"""The neural model of a word among the words around it. `_training/network` describes and trains it.

One pass over a place gives a query that serves all its candidates. A word's fit is about
log P(word | context) / P(word). Weights have 8 bits, and each layer's inputs are rounded to 14.
"""

cimport cython
from libc.math cimport fabsf, sqrtf
from libc.string cimport memset

from .lexicon cimport BOUNDARY, prefetch

cdef extern from "products.h" nogil:
    void portable_products "noisyspell_portable_products"(
        const int8_t*, const int16_t*, int, const int*, int, int32_t*
    ) noexcept
    Products fastest_products "noisyspell_fastest_products"()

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


cdef inline void apply(
    Products products, const Layer* layer, const int* units, int n, const int16_t* inputs,
    float step, float* outputs,
) noexcept nogil:
    cdef int32_t[HIDDEN + 4] sums
    cdef int k
    products(layer.weights, inputs, layer.n_inputs, units, n, sums)
    for k in range(n):
        outputs[k] = sums[k] * step * layer.scales[units[k]] + layer.shifts[units[k]]


@cython.final
cdef class Network:
    def __init__(self, rows, arrays, bint portable=False):
        self.rows = rows
        self.vectors = arrays["vectors"]
        self.biases = arrays["biases"]
        self.weights = arrays["weights"]
        self.scales = arrays["scales"]
        self.shifts = arrays["shifts"]
        self.products = <Products>portable_products if portable else fastest_products()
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
        cdef float[HIDDEN + 4] outputs
        cdef int[HIDDEN + 4] every, opened
        cdef const Layer* layer = self.layers
        cdef float step, total
        cdef float[8] squares
        cdef int unit, k, n_open, _
        self.gather(centre, inputs)
        step = quantise(inputs, N_INPUTS, rounded)
        for unit in range(HIDDEN):
            state[unit], every[unit] = 0, unit
        for _ in range(N_LAYERS):
            apply(self.products, layer, every, HIDDEN, rounded, step, gated)
            n_open = 0
            for unit in range(HIDDEN):  # most gates are shut, and their values need no sum
                opened[n_open] = HIDDEN + unit
                n_open += gated[unit] > 0
            for k in range(n_open, n_open + 4):
                opened[k] = HIDDEN
            apply(self.products, layer, opened, (n_open + 3) // 4 * 4, rounded, step, outputs)
            for k in range(n_open):
                outputs[k] *= gated[opened[k] - HIDDEN]
            memset(gated, 0, sizeof(gated))
            for k in range(n_open):
                gated[opened[k] - HIDDEN] = outputs[k]
            step = quantise(gated, HIDDEN, rounded)
            apply(self.products, layer + 1, every, HIDDEN, rounded, step, outputs)
            memset(squares, 0, sizeof(squares))
            for unit in range(HIDDEN // 8):  # in lanes, which vectorise
                for k in range(8):
                    state[8 * unit + k] += outputs[8 * unit + k]
                    squares[k] += state[8 * unit + k] * state[8 * unit + k]
            total = 0
            for k in range(8):
                total += squares[k]
            step = quantise(state, HIDDEN, rounded) / sqrtf(total / <float>HIDDEN + <float>1e-6)
            layer += 2
        apply(self.products, layer, every, QUERY_WIDTH, rounded, step, query)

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
