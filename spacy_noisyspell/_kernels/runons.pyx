"""Reads a long run of letters as any number of words. The lattice stops at a few."""

cimport cython
from libcpp.vector cimport vector

from .lattice cimport MAX_PARTS
from .lexicon cimport Lexicon, Spelling
from .ngrams cimport Context, Ngrams
from .spacing cimport Splitter

cdef enum:
    BEAM = 3
    LONGEST_PART = 20

MOST_LATTICE_WORDS = MAX_PARTS

cdef struct Path:
    Context context
    double cost
    int word  # the last, or -1 where there is no path
    int previous


@cython.final
cdef class Segmenter:
    cdef Lexicon lexicon
    cdef Ngrams ngrams
    cdef Splitter splitter

    def __init__(self, Lexicon lexicon, Ngrams ngrams, Splitter splitter):
        self.lexicon = lexicon
        self.ngrams = ngrams
        self.splitter = splitter

    def segment(self, bytes typed):
        """The likeliest words that the letter codes spell, and their cost; or None."""
        cdef Spelling letters = Spelling(typed, len(typed))
        cdef vector[Path] paths  # BEAM for each position, cheapest first
        cdef Path path = Path(Context([0, 0, 0, 0], 0), 0, -1, -1)
        cdef int start = 0, reached = 0, end, word, k, slot
        paths.assign(BEAM * (letters.length + 1), path)
        paths[0].word = 0
        while start <= reached and start < letters.length:
            for end in range(start + 1, min(start + LONGEST_PART, letters.length) + 1):
                if paths[BEAM * start].word < 0:
                    break
                word = self.splitter.part(letters, start, end)
                for k in range(BEAM * start, BEAM * (start + 1)):
                    if word < 0 or paths[k].word < 0:
                        break
                    path, reached = paths[k], max(reached, end)
                    path.cost += self.ngrams.advance(&path.context, word)
                    path.word, path.previous = word, k
                    for slot in range(BEAM * end, BEAM * (end + 1)):
                        if path.word >= 0 and (paths[slot].word < 0 or path.cost < paths[slot].cost):
                            paths[slot], path = path, paths[slot]
            start += 1
        k, words = BEAM * letters.length, []
        if paths[k].word < 0:
            return None
        cost = paths[k].cost
        while k:
            words.append(paths[k].word)
            k = paths[k].previous
        return words[::-1], cost
