"""A back-off n-gram model of words, and a trigram model of word classes.

The n-grams form a trie, level after level in one array. A node's children are sorted by word id,
and every n-gram's suffix is present too, so a search stops at the first order that misses.
"""

cimport cython

from .lexicon cimport BOUNDARY, COST_STEPS

CLASS_COUNT = N_CLASSES
HIGHEST_ORDER = MAX_ORDER


@cython.final
cdef class Ngrams:
    def __init__(self, arrays, int order, Lexicon lexicon):
        self.entries = arrays["entries"]
        self.children = arrays["children"]
        self.backoffs = arrays["backoffs"]
        self.class_fits = arrays["class_fits"]
        self.order = order
        self.lexicon = lexicon

    cdef int child(self, int node, uint32_t word) noexcept nogil:
        cdef uint32_t low = self.children[node], half, key = word << 8 | 255
        # Ids are distinct, so a word is no further in than its id; frequent words have low ids.
        cdef uint32_t size = min(self.children[node + 1] - low, word + 1)
        if size == 0:
            return -1
        while size > 1:
            half = size >> 1
            low += half if self.entries[low + half] <= key else 0
            size -= half
        return <int>low if self.entries[low] >> 8 == word else -1

    cdef float advance(self, Context* context, int word) noexcept nogil:
        """The cost of `word` after `context`, which then moves past it."""
        cdef int depth = min(context.matched, self.order - 1), matched = 1, backoff = 0, k, found
        cdef int token = self.lexicon.stand_in(word)
        cdef int node = token
        while matched <= depth:
            found = self.child(context.nodes[matched - 1], token)
            if found < 0:
                break
            context.nodes[matched - 1] = node
            node = found
            matched += 1
        for k in range(matched - 1, depth):
            backoff += self.backoffs[context.nodes[k]]
        if matched < self.order:
            context.nodes[matched - 1] = node
        context.matched = 1 if token == BOUNDARY else matched
        return (
            <float>(<int>(self.entries[node] & 255) + backoff) / <float>COST_STEPS
            + self.lexicon.share_cost(word)
        )

    cdef float class_fit(self, const int32_t* words, int n_words) noexcept nogil:
        """How much likelier than chance the classes of words[2:] are after the two before each."""
        cdef int i, total = 0, gram = 0
        for i in range(n_words):
            gram = gram % (N_CLASSES * N_CLASSES) * N_CLASSES + self.lexicon.classes[words[i]]
            if i >= 2:
                total += self.class_fits[gram]
        return <float>total / <float>COST_STEPS

    def costs(self, words):
        """The cost of each word after those before it; the first has no context."""
        cdef Context context
        context.matched = 0
        if not all([0 <= word < self.lexicon.size for word in words]):
            raise IndexError("word id outside the lexicon")
        return [self.advance(&context, word) for word in words]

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
