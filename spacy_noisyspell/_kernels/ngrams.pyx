"""A back-off n-gram model of words.

The n-grams form a trie, level after level in one array. A node's children are sorted by word id,
and every n-gram's suffix is present too, so a search stops at the first order that misses.
Waiting for memory is most of a search, so it goes first through a sample of the entries, small
enough to stay in the processor's cache, and then through one cache line of them.
"""

cimport cython
from libcpp.vector cimport vector

from .lexicon cimport BOUNDARY, COST_STEPS, prefetch

cdef enum:
    LINE = 16  # entries in a cache line

HIGHEST_ORDER = MAX_ORDER


cdef inline uint32_t bisect(
    const uint32_t* keys, uint32_t low, uint32_t size, uint32_t word
) noexcept nogil:
    """The last place of a range whose word is at most this one, or else the first."""
    cdef uint32_t half
    while size > 1:
        half = size >> 1
        low += half * (keys[low + half] >> 8 <= word)
        size -= half
    return low


cdef inline uint32_t count_lines(uint32_t start, uint32_t end) noexcept nogil:
    return (end - 1) // LINE - start // LINE + 1 if start < end else 0


cdef inline int find_in_line(
    const uint32_t* entries, uint32_t line, uint32_t start, uint32_t end, uint32_t word
) noexcept nogil:
    start, end = max(start, line * LINE), min(end, (line + 1) * LINE)
    if start >= end:
        return -1
    start = bisect(entries, start, end - start, word)
    return <int>start if entries[start] >> 8 == word else -1


cdef inline float backed_off_cost(
    Ngrams model, int word, int node, const int32_t* contexts, int stride, int matched, int depth
) noexcept nogil:
    """The cost of the `matched`-gram at `node`, plus the back-offs of the contexts that missed.

    `contexts[k * stride]` is the node of the k + 1 words before `word`, for k under `depth`.
    """
    cdef int k, steps = model.entries[node] & 255
    for k in range(matched - 1, depth):
        steps += model.backoffs[contexts[k * stride]]
    return <float>steps / <float>COST_STEPS + model.lexicon.share_cost(word)


@cython.final
cdef class Ngrams:
    def __init__(self, arrays, int order, Lexicon lexicon):
        self.entries = arrays["entries"]
        self.samples = arrays["entries"][::LINE].copy()
        self.children = arrays["children"]
        self.backoffs = arrays["backoffs"]
        self.order = order
        self.lexicon = lexicon

    cdef int child(self, int node, uint32_t word) noexcept nogil:
        cdef uint32_t start = self.children[node]
        cdef uint32_t end = min(self.children[node + 1], start + word + 1)
        cdef uint32_t line = bisect(&self.samples[0], start // LINE, count_lines(start, end), word)
        return find_in_line(&self.entries[0], line, start, end, word)

    cdef float advance(self, Context* context, int word) noexcept nogil:
        """The cost of `word` after `context`, which then moves past it."""
        cdef int depth = min(context.matched, self.order - 1), matched = 1, found
        cdef int token = self.lexicon.stand_in(word)
        cdef int node = token
        while matched <= depth:
            found = self.child(context.nodes[matched - 1], token)
            if found < 0:
                break
            context.nodes[matched - 1] = node
            node = found
            if matched < self.order - 1:  # the next word will want these
                prefetch(&self.children[node])
                prefetch(&self.backoffs[node])
            matched += 1
        cdef float cost = backed_off_cost(self, word, node, context.nodes, 1, matched, depth)
        if matched < self.order:
            context.nodes[matched - 1] = node
        context.matched = 1 if token == BOUNDARY else matched
        return cost

    cdef void find_children(
        self, const int32_t* nodes, const int32_t* words, int32_t* found, int n
    ) noexcept nogil:
        """`child` for a batch, a step of each search in turn, so that their cache misses overlap."""
        cdef uint32_t[BATCH] starts, ends, lines, sizes
        cdef int[BATCH] going
        cdef int i, k, n_going = 0, still
        cdef uint32_t half
        for i in range(n):
            starts[i] = self.children[max(nodes[i], 0)]
            ends[i] = self.children[nodes[i] + 1] if nodes[i] >= 0 else starts[i]
            ends[i] = min(ends[i], starts[i] + words[i] + 1)  # no word lies further in than its id
            lines[i], sizes[i] = starts[i] // LINE, count_lines(starts[i], ends[i])
            going[n_going] = i
            n_going += sizes[i] > 1
        while n_going:
            still = 0
            for k in range(n_going):
                i = going[k]
                half = sizes[i] >> 1
                lines[i] += half * (self.samples[lines[i] + half] >> 8 <= <uint32_t>words[i])
                sizes[i] -= half
                going[still] = i
                still += sizes[i] > 1
            n_going = still
        for i in range(n):
            prefetch(&self.entries[0] + lines[i] * LINE)
        for i in range(n):
            found[i] = find_in_line(&self.entries[0], lines[i], starts[i], ends[i], words[i])

    cdef void advance_each(
        self, Context* contexts, const int32_t* words, int n, float* costs
    ) noexcept nogil:
        """`advance` for up to BATCH contexts that have nothing to do with each other."""
        cdef int32_t[MAX_ORDER][BATCH] nodes
        cdef int32_t[BATCH] parents
        cdef int i, k, matched, depth
        for i in range(n):
            nodes[0][i] = self.lexicon.stand_in(words[i])
        for k in range(self.order - 1):
            for i in range(n):
                parents[i] = -1
                if k < contexts[i].matched:
                    prefetch(&self.backoffs[contexts[i].nodes[k]])
                    if nodes[k][i] >= 0:
                        parents[i] = contexts[i].nodes[k]
            self.find_children(parents, nodes[0], nodes[k + 1], n)
        for i in range(n):
            matched = 1
            while matched < self.order and nodes[matched][i] >= 0:
                matched += 1
            depth = min(contexts[i].matched, self.order - 1)
            costs[i] = backed_off_cost(
                self, words[i], nodes[matched - 1][i], contexts[i].nodes, 1, matched, depth
            )
            for k in range(min(matched, self.order - 1)):
                contexts[i].nodes[k] = nodes[k][i]
            contexts[i].matched = 1 if nodes[0][i] == BOUNDARY else matched

    cdef void advance_along(
        self, Context context, const int32_t* words, int n, Context* after, float* costs
    ) noexcept nogil:
        """`advance` over up to BATCH words, an order at a time."""
        cdef int32_t[MAX_ORDER][BATCH + 1] nodes  # [k][i + 1] is the (k + 1)-gram ending at word i
        cdef int32_t[BATCH] parents
        cdef int i, k, matched, depth = min(context.matched, self.order - 1)
        for i in range(n):
            nodes[0][i + 1] = self.lexicon.stand_in(words[i])
        for k in range(self.order - 1):
            nodes[k][0] = context.nodes[k] if k < depth else -1
            for i in range(n):
                parents[i] = nodes[k][i]
                if nodes[k][i + 1] < 0 or (k and nodes[0][i] == BOUNDARY):
                    parents[i] = -1
                if k and nodes[k][i + 1] >= 0:
                    prefetch(&self.backoffs[nodes[k][i + 1]])
            self.find_children(parents, &nodes[0][1], &nodes[k + 1][1], n)
        for i in range(n):
            matched = 1
            while matched < self.order and nodes[matched][i + 1] >= 0:
                matched += 1
            costs[i] = backed_off_cost(
                self, words[i], nodes[matched - 1][i + 1], &nodes[0][i], BATCH + 1, matched, depth
            )
            for k in range(self.order - 1):
                after[i].nodes[k] = nodes[k][i + 1]
            after[i].matched = 1 if nodes[0][i + 1] == BOUNDARY else matched
            depth = min(after[i].matched, self.order - 1)

    def costs(self, words):
        """The cost of each word after those before it; the first has no context."""
        cdef Context[BATCH] after
        cdef float[BATCH] costs
        cdef vector[int32_t] ids = words
        cdef int start, n
        if not all([0 <= word < self.lexicon.size for word in words]):
            raise IndexError("word id outside the lexicon")
        after[BATCH - 1].matched = 0
        found = []
        for start in range(0, <int>ids.size(), BATCH):
            n = min(<int>BATCH, <int>ids.size() - start)
            self.advance_along(after[BATCH - 1], &ids[start], n, after, costs)
            found += [costs[i] for i in range(n)]
        return found

    def predict(self, history, int word):
        """The cost of a word after a history, and how many words the next prediction can use."""
        cdef Context context
        cdef float cost = 0
        context.matched = 0
        for word in [*history, word]:
            if not 0 <= word < self.lexicon.size:
                raise IndexError(word)
            cost = self.advance(&context, word)
        return cost, min(context.matched, self.order - 1)
