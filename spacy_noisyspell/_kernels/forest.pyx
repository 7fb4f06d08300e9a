"""Boosted decision trees, each stored complete and in heap order, so that no step branches."""

cimport cython

cdef enum:
    DEPTH = 6
    TOGETHER = 8  # trees walked side by side; a forest holds a multiple of this
    FIRST_LOOK = 48

cdef float HOPELESS = -5.5  # log odds at which the later trees are not asked

TREE_DEPTH = DEPTH
TREE_BATCH = TOGETHER


@cython.final
cdef class Forest:
    def __init__(self, features, thresholds, leaves):
        self.features = features
        self.thresholds = thresholds
        self.leaves = leaves

    cdef float log_odds(self, const float* row, float total) noexcept nogil:
        """`total` is the log odds that the trees were boosted from."""
        cdef size_t[TOGETHER] nodes
        cdef size_t first = 0
        cdef int k, _
        while first < <size_t>self.leaves.shape[0]:
            for k in range(TOGETHER):
                nodes[k] = 1
            for _ in range(DEPTH):
                for k in range(TOGETHER):
                    nodes[k] = 2 * nodes[k] + (
                        row[self.features[first + k, nodes[k]]]
                        > self.thresholds[first + k, nodes[k]]
                    )
            for k in range(TOGETHER):
                total += self.leaves[first + k, nodes[k] - (1 << DEPTH)]
            first += TOGETHER
            if first >= FIRST_LOOK and total < HOPELESS:
                break
        return total

    def score(self, const float[::1] row, float start=0):
        return self.log_odds(&row[0], start)
