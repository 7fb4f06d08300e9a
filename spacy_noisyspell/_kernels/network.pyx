"""The neural model of a word among the words around it. `_training/network` describes and trains it.

One pass over a place gives a query that serves all its candidates. A word's fit is about
log P(word | context) / P(word). Weights have 8 bits, and so have each layer's inputs once rounded.
"""

cimport cython
from libc.math cimport sqrtf
from libc.string cimport memcpy, memset
from libcpp.vector cimport vector

from .lexicon cimport BOUNDARY, prefetch

cdef extern from "products.h" nogil:
    int list_products "noisyspell_list_products"(Products* paths)

cdef enum:
    NEAR = 6  # words whose position counts
    NEAREST_TOPIC = 3
    FIRST_TOPIC_ROW = 100  # rows before it are punctuation and function words
    LARGEST_VALUE = 127
    TOGETHER = 4  # places that share each fetch of the weights
    BLOCK = 16  # units whose weights fit the nearest cache
    N_SKEWED = 2  # the last layers, where a few inputs dwarf the rest and one rounding is too coarse

cdef struct Pass:  # of one place through the layers
    float[N_INPUTS] inputs
    float[2 * HIDDEN] outputs
    float[HIDDEN] state

cdef int[NEAR] NEAR_WIDTHS = [160, 128, 64, 48, 32, 32]  # of a vector's leading values, by distance
cdef Products[3] PATHS

PATH_COUNT = list_products(PATHS)  # ways to multiply, from the portable one to the fastest
WIDTH, REACH, GAP = QUERY_WIDTH, NETWORK_REACH, GAP_ROW
WIDTHS_BY_DISTANCE = tuple(NEAR_WIDTHS)
TOPIC_DISTANCE, TOPIC_ROW = NEAREST_TOPIC, FIRST_TOPIC_ROW
# (outputs, inputs) of each gate and its mixer, then of the query
LAYER_SHAPES = [(2 * HIDDEN, N_INPUTS), (HIDDEN, HIDDEN)]
LAYER_SHAPES += [(2 * HIDDEN, HIDDEN), (HIDDEN, HIDDEN)] * (N_LAYERS - 1) + [(QUERY_WIDTH, HIDDEN)]


cdef inline float quantise(const float* values, int n, int8_t* rounded) noexcept nogil:
    """Returns what one step of `rounded` is worth."""
    cdef int32_t bits, most = 0
    cdef float top
    cdef int i
    for i in range(n):  # sizes compare as their bits do, and that vectorises
        memcpy(&bits, &values[i], sizeof(bits))
        most = max(most, bits & 0x7FFFFFFF)
    memcpy(&top, &most, sizeof(top))
    top = max(top, <float>1e-20)
    cdef float steps = <float>LARGEST_VALUE / top, offset = LARGEST_VALUE + 1.5
    for i in range(n):  # made positive, a value is rounded by a cast, which vectorises
        rounded[i] = <int>(values[i] * steps + offset) - (LARGEST_VALUE + 1)
    return 1 / steps


cdef void apply(Products products, const Layer* layer, Pass* places, int n) noexcept nogil:
    """From each place's inputs, which are used up, to its outputs."""
    cdef int8_t[TOGETHER][N_INPUTS] rounded
    cdef int32_t[TOGETHER][2 * HIDDEN] sums
    cdef float[TOGETHER] steps
    cdef int p, k, unit, rounding, block = BLOCK if n > 1 else layer.n_outputs
    for p in range(n):
        memcpy(places[p].outputs, layer.shifts, layer.n_outputs * sizeof(float))
    for rounding in range(layer.n_roundings):
        for p in range(n):
            for k in range(layer.n_inputs if rounding else 0):
                places[p].inputs[k] -= rounded[p][k] * steps[p]
            steps[p] = quantise(places[p].inputs, layer.n_inputs, rounded[p])
        unit = 0
        while unit < layer.n_outputs:
            for p in range(n):
                products(
                    layer.weights + unit * layer.n_inputs, rounded[p], layer.n_inputs, block,
                    sums[p] + unit,
                )
            unit += block
        for p in range(n):
            for k in range(layer.n_outputs):
                places[p].outputs[k] += sums[p][k] * steps[p] * layer.scales[k]


cdef void apply_gates(Pass* place) noexcept nogil:
    cdef int unit
    for unit in range(HIDDEN):
        place.inputs[unit] = max(place.outputs[unit], <float>0) * place.outputs[HIDDEN + unit]


cdef void add_and_normalise(Pass* place) noexcept nogil:
    cdef float[8] squares
    cdef float total = 0
    cdef int unit, k
    memset(squares, 0, sizeof(squares))
    for unit in range(HIDDEN // 8):  # in lanes, which vectorise
        for k in range(8):
            place.state[8 * unit + k] += place.outputs[8 * unit + k]
            squares[k] += place.state[8 * unit + k] * place.state[8 * unit + k]
    for k in range(8):
        total += squares[k]
    cdef float scale = 1 / sqrtf(total / <float>HIDDEN + <float>1e-6)
    for unit in range(HIDDEN):
        place.inputs[unit] = place.state[unit] * scale


@cython.final
cdef class Network:
    def __init__(self, rows, arrays, path=-1):
        self.rows = rows
        self.vectors = arrays["vectors"]
        self.biases = arrays["biases"]
        self.weights = arrays["weights"]
        self.scales = arrays["scales"]
        self.shifts = arrays["shifts"]
        self.first_shared = len(self.biases) - bytes(arrays.get("names", b"")).count(b"\n-")
        self.products = PATHS[range(PATH_COUNT)[path]]
        cdef int k, weight = 0, unit = 0
        for k, (n_outputs, n_inputs) in enumerate(LAYER_SHAPES):
            self.layers[k] = Layer(
                &self.weights[weight], &self.scales[unit], &self.shifts[unit], n_inputs, n_outputs,
                1 + (k >= len(LAYER_SHAPES) - N_SKEWED),
            )
            weight, unit = weight + n_outputs * n_inputs, unit + n_outputs

    cdef bint knows(self, int word) noexcept nogil:
        """Whether the word has a vector of its own."""
        return GAP_ROW < self.rows[word] < self.first_shared

    cdef void gather(self, const int32_t* centre, float* inputs) noexcept nogil:
        """The near words' vectors side by side, then the sum of the content words further off."""
        cdef int[2][NETWORK_REACH] rows
        cdef float* topic = inputs + N_INPUTS - QUERY_WIDTH
        cdef const int8_t* values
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
                values = &self.vectors[rows[side][k], 0]
                if k < NEAR:
                    for d in range(NEAR_WIDTHS[k]):
                        inputs[d] = values[d]
                    inputs += NEAR_WIDTHS[k]
                if k + 1 >= NEAREST_TOPIC and rows[side][k] >= FIRST_TOPIC_ROW:
                    n_topics += 1
                    for d in range(QUERY_WIDTH):
                        topic[d] += values[d]
        cdef float scale = 1 / sqrtf(n_topics + 1)
        for d in range(QUERY_WIDTH):
            topic[d] *= scale

    cdef void read(self, Query* queries, int n_queries) noexcept nogil:
        """Set each query's values. They are the same whatever else is read with it."""
        cdef Pass[TOGETHER] places
        cdef const Layer* layer
        cdef int p, n, _
        while n_queries > 0:
            n, layer = min(n_queries, <int>TOGETHER), self.layers
            for p in range(n):
                self.gather(queries[p].words + <int>NETWORK_REACH, places[p].inputs)
                memset(places[p].state, 0, sizeof(places[p].state))
            for _ in range(N_LAYERS):
                apply(self.products, layer, places, n)
                for p in range(n):
                    apply_gates(&places[p])
                apply(self.products, layer + 1, places, n)
                for p in range(n):
                    add_and_normalise(&places[p])
                layer += 2
            apply(self.products, layer, places, n)
            for p in range(n):
                memcpy(queries[p].values, places[p].outputs, sizeof(queries[p].values))
            queries, n_queries = queries + n, n_queries - n

    cdef float fit(self, const Query* query, int word) noexcept nogil:
        cdef const int8_t* values = &self.vectors[self.rows[word], 0]
        cdef float[8] sums
        cdef float total = self.biases[self.rows[word]]
        cdef int d, lane
        memset(sums, 0, sizeof(sums))
        for d in range(QUERY_WIDTH // 8):
            for lane in range(8):
                sums[lane] += query.values[8 * d + lane] * values[8 * d + lane]
        for lane in range(8):
            total += sums[lane]
        return total

    def scores(self, const int32_t[:, ::1] windows):
        """The fit of the middle word of each window."""
        cdef vector[Query] queries = vector[Query](windows.shape[0])
        cdef int k, n = windows.shape[0]
        cdef int32_t word
        if windows.shape[1] != 2 * NETWORK_REACH + 1:
            raise ValueError("A window is the word and sixteen on each side")
        for k in range(n):
            memcpy(queries[k].words, &windows[k, 0], sizeof(queries[k].words))
            for word in queries[k].words:
                if word >= self.rows.shape[0] or windows[k, NETWORK_REACH] < 0:
                    raise IndexError("word id outside the lexicon")
        self.read(queries.data(), n)
        return [self.fit(&queries[k], windows[k, NETWORK_REACH]) for k in range(n)]
