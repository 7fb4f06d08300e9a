"""The two loops of online learning: confusion pairs, and word vectors. Both are deterministic."""

import numpy as np

from libc.math cimport expf, fabsf, sqrtf
from libc.stdint cimport int8_t, int32_t, uint16_t, uint64_t
from libcpp.vector cimport vector

from ..._kernels.confusion cimport MAX_CUES, REACH, read_cues
from ..._kernels.lexicon cimport BOUNDARY, Lexicon, mix, slot_of
from ..._kernels.vectors cimport FIRST_TOPIC_ROW, HORIZON, NEAR, WIDTH, add_up, place_of

cdef enum:
    NEGATIVES = 6

cdef float PLACE_RATE = 0.02  # of the rate: these few weights are updated at every word

cdef struct Weight:
    float value, z, root  # root of the summed squared gradients


cdef inline float sigmoid(float log_odds) noexcept nogil:
    return 1 / (1 + expf(-max(<float>-30, min(log_odds, <float>30))))


def read_examples(Lexicon lexicon, const int32_t[:, ::1] windows, const int32_t[::1] stems):
    """The cues of all the windows end to end, and where each window's begin."""
    all_cues = np.empty(windows.shape[0] * MAX_CUES, dtype=np.uint64)
    all_starts = np.zeros(windows.shape[0] + 1, dtype=np.int32)
    cdef uint64_t[::1] cues = all_cues
    cdef int32_t[::1] starts = all_starts
    cdef int i
    with nogil:
        for i in range(windows.shape[0]):
            starts[i + 1] = starts[i] + read_cues(
                lexicon, &windows[i, REACH], stems[i], &cues[starts[i]]
            )
    return all_cues[:starts[windows.shape[0]]], all_starts


def number_cues(const uint64_t[::1] cues, const uint64_t[::1] kept):
    """The index of each cue in `kept`, or -1."""
    cdef size_t i, slot, n_slots = 4 * kept.shape[0] + 1
    cdef vector[int32_t] slots = vector[int32_t](n_slots, -1)
    found = np.empty(cues.shape[0], dtype=np.int32)
    cdef int32_t[::1] numbers = found
    with nogil:
        for i in range(<size_t>kept.shape[0]):
            slot = slot_of(kept[i], n_slots)
            while slots[slot] >= 0:
                slot = (slot + 1) % n_slots
            slots[slot] = i
        for i in range(<size_t>cues.shape[0]):
            slot = slot_of(cues[i], n_slots)
            while slots[slot] >= 0 and kept[slots[slot]] != cues[i]:
                slot = (slot + 1) % n_slots
            numbers[i] = slots[slot]
    return found


def fit_logistic(
    const int32_t[::1] cues, const int32_t[::1] starts, const int8_t[::1] labels, int n_cues,
    int epochs, float rate, float l1, float l2,
):
    """Sparse weights by FTRL-Proximal (McMahan et al., 2013), and how much each one matters."""
    state = np.zeros((n_cues + 1, 3), dtype=np.float32)
    cdef float[:, ::1] view = state
    cdef Weight* weights = <Weight*>&view[1, 0] if n_cues else NULL
    cdef Weight* weight
    cdef int example, i, _
    cdef float total, gradient, root
    with nogil:
        for _ in range(epochs):
            for example in range(labels.shape[0]):
                total = 0
                for i in range(starts[example], starts[example + 1]):
                    if cues[i] >= 0:
                        total += weights[cues[i]].value
                gradient = sigmoid(total) - labels[example]
                if fabsf(gradient) < 0.002:
                    continue
                for i in range(starts[example], starts[example + 1]):
                    if cues[i] < 0:
                        continue
                    weight = &weights[cues[i]]
                    root = sqrtf(weight.root * weight.root + gradient * gradient)
                    weight.z += gradient - (root - weight.root) / rate * weight.value
                    weight.root = root
                    weight.value = (max(-l1, min(weight.z, l1)) - weight.z) / ((1 + root) / rate + l2)
    return state[1:, 0], np.abs(state[1:, 0]) * state[1:, 2]


def fit_vectors(
    const uint16_t[::1] stream, const float[::1] chances, const uint16_t[::1] noise,
    float[:, ::1] inputs, float[:, ::1] outputs, float[:, ::1] places, float[::1] biases,
    float rate, uint64_t seed,
):
    """One pass of negative sampling over a stream of rows that starts and ends at a boundary.

    `chances` thins out frequent targets, and `noise` is a sample of the targets so thinned.
    """
    cdef int[2 * HORIZON] rows, offsets
    cdef int[NEGATIVES + 1] targets
    cdef float[WIDTH] context, error, products
    cdef float* vector
    cdef float* weights
    cdef float gradient, before
    cdef int at, side, step, n, k, d
    with nogil:
        for at in range(1, stream.shape[0] - 1):
            seed = mix(seed + 0x9E3779B97F4A7C15ULL)
            if stream[at] == BOUNDARY or (seed & 0xFFFF) >= chances[stream[at]] * 0x10000:
                continue
            targets[0], n = stream[at], 0
            for k in range(1, NEGATIVES + 1):
                targets[k] = noise[slot_of(mix(seed + k), noise.shape[0])]
            for side in range(-1, 2, 2):
                for step in range(1, HORIZON + 1):
                    rows[n], offsets[n] = stream[at + side * step], side * step
                    n += step <= NEAR or rows[n] >= FIRST_TOPIC_ROW
                    if stream[at + side * step] == BOUNDARY:
                        break
            for d in range(WIDTH):
                context[d], error[d] = 0, 0
            for k in range(n):
                vector, weights = &inputs[rows[k], 0], &places[place_of(offsets[k]), 0]
                for d in range(WIDTH):
                    context[d] += weights[d] * vector[d]
            for k in range(NEGATIVES + 1):
                vector = &outputs[targets[k], 0]
                for d in range(WIDTH):
                    products[d] = context[d] * vector[d]
                gradient = rate * ((k == 0) - sigmoid(add_up(products) + biases[targets[k]]))
                biases[targets[k]] += gradient
                for d in range(WIDTH):
                    error[d] += gradient * vector[d]
                    vector[d] += gradient * context[d]
            for k in range(n):
                vector, weights = &inputs[rows[k], 0], &places[place_of(offsets[k]), 0]
                for d in range(WIDTH):
                    before = vector[d]
                    vector[d] += error[d] * weights[d]
                    weights[d] += PLACE_RATE * error[d] * before
