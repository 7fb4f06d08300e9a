"""Reads a run of letters as several words, one of which may hold a typo."""

cimport cython
from libc.string cimport memset

from .lexicon cimport MAX_LETTERS, SUGGEST, checked
from .search cimport Effort

cdef enum:
    SHORTEST_MENDED = 3

cdef float NEVER = 1e6
cdef float COMMON = 10  # the rarity under which a word may stand beside a mended one
# The highest rarity of a part, by its length: short strings are nearly all words of some kind.
cdef float[4] RAREST_PART = [0, 5.5, 9, 13]
cdef Effort ONE_EDIT = Effort(distance=1, by_sound=False, aligned=2, beam=0, rarest=0, bound=18)


cdef inline Reading extended(Reading reading, int word, float rarity) noexcept nogil:
    reading.words[reading.n_words] = word
    reading.n_words += 1
    reading.rarity += rarity
    return reading


cdef inline Reading empty() noexcept nogil:
    cdef Reading reading
    memset(&reading, 0, sizeof(Reading))
    return reading


@cython.final
cdef class Splitter:
    def __init__(self, Lexicon lexicon, Searcher searcher):
        self.lexicon = lexicon
        self.searcher = searcher

    cdef int part(self, Spelling letters, int start, int end) noexcept nogil:
        """The word that letters[start:end] spell, if it may be written as a part, or -1."""
        cdef int word = self.lexicon.find(Spelling(letters.letters + start, end - start))
        if not self.lexicon.has(word, SUGGEST):
            return -1
        if end - start < 4 and self.lexicon.rarity(word) > RAREST_PART[end - start]:
            return -1
        return word

    cdef int mended_part(self, Spelling letters, int start, int end, Match* best) except -1 nogil:
        """Whether some word is one edit from letters[start:end]; the likeliest goes in `best`."""
        cdef vector[Match] matches
        if not SHORTEST_MENDED <= end - start <= MAX_LETTERS:
            return False
        self.searcher.search(Spelling(letters.letters + start, end - start), ONE_EDIT, matches)
        if not matches.empty():
            best[0] = matches[0]
        return not matches.empty()

    cdef int cut(
        self, Spelling letters, int position, bint with_typo, vector[Reading]& readings
    ) except -1 nogil:
        """Add the reading as two words that meet at `position`, if there is one."""
        cdef int left = self.part(letters, 0, position), right = -1
        cdef Reading reading = empty()
        cdef Match match
        if left >= 0 or with_typo:
            right = self.part(letters, position, letters.length)
        if with_typo and (left < 0) != (right < 0):
            if self.lexicon.rarity(max(left, right)) > COMMON:
                return 0
            if left < 0 and self.mended_part(letters, 0, position, &match):
                left, reading.channel = match.word, match.channel
            elif right < 0 and self.mended_part(letters, position, letters.length, &match):
                right, reading.channel = match.word, match.channel
        if left >= 0 and right >= 0:
            reading = extended(reading, left, self.lexicon.rarity(left))
            readings.push_back(extended(reading, right, self.lexicon.rarity(right)))
        return 0

    cdef int split(self, Spelling letters, int depth, vector[Reading]& readings) except -1 nogil:
        """Add every reading as two words; as `depth` allows, the likeliest longer one, and typos."""
        cdef Reading[MAX_LETTERS + 1] heads, tails  # the best readings before and after a position
        cdef Reading best = empty(), reading
        cdef Match match
        cdef int n = letters.length, start, end, word, k
        cdef bint with_typo = depth == WITH_TYPO
        for end in range(2, n):
            self.lexicon.expect(Spelling(letters.letters, end))
        for end in range(1, n):
            self.cut(letters, end, with_typo, readings)
        if depth == TWO_WORDS:
            return 0
        for end in range(n + 1):
            heads[end] = tails[end] = empty()
            heads[end].rarity = tails[end].rarity = NEVER
        heads[0].rarity = tails[n].rarity = 0
        for start in range(n):
            if heads[start].rarity == NEVER or heads[start].n_words == MAX_PARTS:
                continue
            for end in range(start + 2, n + 1):
                self.lexicon.expect(Spelling(letters.letters + start, end - start))
            for end in range(start + 1, n + (start > 0)):
                word = self.part(letters, start, end)
                if word >= 0:
                    reading = extended(heads[start], word, self.lexicon.rarity(word))
                    if reading.rarity < heads[end].rarity:
                        heads[end] = reading
        if heads[n].n_words > 2:
            readings.push_back(heads[n])
        if not with_typo:
            return 0
        for end in range(n, 0, -1):  # tails hold their words last first
            if tails[end].rarity > 2 * COMMON or tails[end].n_words == MAX_PARTS:
                continue
            for start in range(1, end):
                word = self.part(letters, start, end)
                if word >= 0:
                    reading = extended(tails[end], word, self.lexicon.rarity(word))
                    if reading.rarity < tails[start].rarity:
                        tails[start] = reading
        best.rarity = NEVER
        for start in range(n):
            for end in range(start + SHORTEST_MENDED + 1, n + 1):
                if (
                    2 <= heads[start].n_words + tails[end].n_words < MAX_PARTS
                    and heads[start].rarity + tails[end].rarity < min(1.5 * COMMON, best.rarity)
                    and self.mended_part(letters, start, end, &match)
                ):
                    reading = extended(heads[start], match.word, self.lexicon.rarity(match.word))
                    reading.channel = match.channel
                    for k in range(tails[end].n_words - 1, -1, -1):
                        word = tails[end].words[k]
                        reading = extended(reading, word, self.lexicon.rarity(word))
                    if reading.rarity + reading.channel < best.rarity + best.channel:
                        best = reading
        if best.n_words:
            readings.push_back(best)
        return 0

    def readings(self, bytes letters, bint with_typo):
        """(word ids, channel cost of the typo inside) for each reading."""
        cdef vector[Reading] found
        cdef Reading reading
        self.split(checked(letters), WITH_TYPO if with_typo else MANY_WORDS, found)
        return [
            ([reading.words[k] for k in range(reading.n_words)], reading.channel)
            for reading in found
        ]
