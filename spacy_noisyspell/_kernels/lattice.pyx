"""Proposes the edits worth weighing. Keeping the text as typed always competes with them.

Most words need no search: a known word's neighbours are precomputed, and are tried only where the
text as typed is improbable enough for one to win. The constants here trade time against the reach
of the lattice. None of them decides a correction: the judge does.
"""

cimport cython
from libc.string cimport memset

from .channel cimport same_but_apostrophes
from .lexicon cimport (
    COST_STEPS, KNOWN, MAX_LETTERS, SPLITS, SUGGEST, USER, Spelling,
)
from .ngrams cimport Context
from .search cimport Effort
from .sheet cimport (
    ACRONYM, APOSTROPHES, CAPITAL, FROZEN, HYPHENATED, JOINABLE, NONWORD, OPENS_SENTENCE, REALWORD,
    SPACING, UNLISTED, Token, typed_letters, typed_spelling,
)

cdef float SPACE_COST = 3.5  # of a space dropped or added, given an error
cdef float MOVED_SPACE_COST = 5
cdef float UNLISTED_COST = 1.5  # most words behind a stand-in are in the lexicon
# The least gain, net of the channel, that keeps an edit in the lattice.
cdef float FLOOR = 0.5
cdef float PAIR_FLOOR = -4  # a confusion pair has evidence that the n-grams lack
cdef float NONWORD_FLOOR = -7
cdef float MURKY = 2.5  # floors fall by this beside a non-word, which hides the context
cdef float BEST_FIT = 0.5  # in a fitting context, a word costs at least this share of its rarity
cdef float RARE = 11.5
cdef float POOR_MATCH = 9  # a channel cost that makes a search for spacing errors worth while

SPACE_ERROR_COST = SPACE_COST


cdef inline Edit new_edit(int first, int last, int word, int kind, float channel) noexcept nogil:
    cdef Edit edit
    memset(&edit, 0, sizeof(Edit))
    edit.first, edit.last, edit.kind, edit.channel = first, last, kind, channel
    edit.words[0], edit.n_words = word, 1
    return edit


cdef inline bint named(const Token* token) noexcept nogil:
    return token.shape & (CAPITAL | OPENS_SENTENCE) == CAPITAL


@cython.final
cdef class Proposer:
    def __init__(
        self, arrays, Lexicon lexicon, Ngrams ngrams, Searcher searcher, Splitter splitter,
        bint real_words,
    ):
        self.starts = arrays["starts"]
        self.neighbours = arrays["words"]
        self.links = arrays["links"]
        self.lexicon = lexicon
        self.ngrams = ngrams
        self.searcher = searcher
        self.splitter = splitter
        self.real_words = real_words

    cdef int propose(self, Sheet sheet) except -1 nogil:
        cdef int index
        cdef Token* token
        sheet.edits.clear()
        self.score_as_typed(sheet)
        for index in range(1, <int>sheet.tokens.size()):
            token = &sheet.tokens[index]
            if token.shape & FROZEN or self.lexicon.has(token.word, USER):
                continue
            if not self.lexicon.has(token.word, KNOWN):
                self.for_nonword(sheet, index)
            elif self.real_words and not token.shape & (HYPHENATED | ACRONYM):
                self.for_known_word(sheet, index)
            if token.shape & JOINABLE and not sheet.pretokenised:
                self.for_two_words(sheet, index)
        return 0

    cdef void score_as_typed(self, Sheet sheet) noexcept nogil:
        cdef Context context
        cdef Token* token
        cdef size_t index
        context.matched = 0
        for index in range(sheet.tokens.size()):
            token = &sheet.tokens[index]
            if token.shape & UNLISTED:
                token.spelling_cost = UNLISTED_COST + self.lexicon.spelling_cost(
                    typed_spelling(sheet, index)
                )
            token.cost = self.ngrams.advance(&context, token.word) + token.spelling_cost
            token.after = context

    cdef bint doubtful_near(self, Sheet sheet, int first, int last) noexcept nogil:
        cdef Token* token
        cdef int index
        for index in range(first - 1, min(last + 2, <int>sheet.tokens.size())):
            token = &sheet.tokens[index]
            if (index < first or index > last) and not token.shape & (FROZEN | CAPITAL) and (
                not self.lexicon.has(token.word, KNOWN)
            ):
                return True
        return False

    cdef int offer(self, Sheet sheet, Edit edit, float floor) except -1 nogil:
        """Add an edit if, with the words around it as typed, it gains enough."""
        cdef Context context = sheet.tokens[edit.first - 1].after
        cdef int end = min(edit.last + self.ngrams.order, <int>sheet.tokens.size()), k
        cdef float needed = floor + edit.channel
        cdef Token* token
        if self.doubtful_near(sheet, edit.first, edit.last):
            needed -= MURKY
        for k in range(edit.first, end):
            edit.gain += sheet.tokens[k].cost
        for k in range(edit.n_words):
            edit.gain -= self.ngrams.advance(&context, edit.words[k])
        for k in range(edit.last + 1, end):
            if edit.gain < needed:
                return 0
            token = &sheet.tokens[k]
            if self.ngrams.state(&context) == self.ngrams.state(&sheet.tokens[k - 1].after):
                context = token.after
                edit.gain -= token.cost
            else:
                edit.gain -= self.ngrams.advance(&context, token.word) + token.spelling_cost
        if edit.gain >= needed:
            edit.of_known = self.lexicon.has(sheet.tokens[edit.first].word, KNOWN) and (
                self.lexicon.has(sheet.tokens[edit.last].word, KNOWN)
            )
            sheet.edits.push_back(edit)
        return 0

    cdef int offer_readings(
        self, Sheet sheet, int first, int last, float channel, vector[Reading]& readings
    ) except -1 nogil:
        cdef Edit edit
        cdef size_t i
        cdef int k
        for i in range(readings.size()):
            edit = new_edit(first, last, 0, SPACING, readings[i].channel + channel)
            edit.n_words = readings[i].n_words
            edit.channel += (edit.n_words - 2) * SPACE_COST / 2
            for k in range(edit.n_words):
                edit.words[k] = readings[i].words[k]
            if last > first and edit.words[0] == sheet.tokens[first].word:
                continue
            if last > first and edit.words[1] == sheet.tokens[last].word:
                continue
            self.offer(sheet, edit, -2)
        return 0

    cdef int for_nonword(self, Sheet sheet, int index) except -1 nogil:
        cdef Token* token = &sheet.tokens[index]
        cdef Spelling typed = typed_spelling(sheet, index)
        cdef vector[Match] matches
        cdef vector[Reading] readings
        cdef float as_typed = self.lexicon.rarity(token.word) + token.spelling_cost
        cdef Effort effort = Effort(
            distance=2 + (typed.length > 5), by_sound=True, aligned=12, beam=8, bound=as_typed + 3
        )
        cdef size_t i
        cdef int kind
        if token.shape & ACRONYM or (named(token) and not token.shape & UNLISTED):
            effort.distance, effort.by_sound = 1, False
        elif named(token) or not token.shape & UNLISTED:
            effort.distance = 2
        self.searcher.search(typed, effort, matches)
        for i in range(min(matches.size(), <size_t>16)):
            kind = NONWORD
            if same_but_apostrophes(typed, self.lexicon.spelling(matches[i].word)):
                kind = APOSTROPHES
            if not token.shape & ACRONYM or (kind == APOSTROPHES and typed.length > 3):
                self.offer(
                    sheet, new_edit(index, index, matches[i].word, kind, matches[i].channel),
                    NONWORD_FLOOR,
                )
        if not token.shape & (ACRONYM | HYPHENATED):
            self.splitter.split(
                typed,
                token.shape & UNLISTED and not named(token) and typed.length > 5
                and (matches.empty() or matches[0].channel > POOR_MATCH),
                readings,
            )
            self.offer_readings(sheet, index, index, SPACE_COST, readings)
        return 0

    cdef int for_known_word(self, Sheet sheet, int index) except -1 nogil:
        cdef Token* token = &sheet.tokens[index]
        cdef vector[Reading] readings
        cdef float room = token.cost, channel, floor
        cdef uint32_t k
        cdef int word, position
        cdef Edit edit
        if index + 1 < <int>sheet.tokens.size():
            room += sheet.tokens[index + 1].cost - sheet.tokens[index + 1].spelling_cost - (
                BEST_FIT * self.lexicon.rarity(sheet.tokens[index + 1].word)
            )
        for k in range(self.starts[token.word], self.starts[token.word + 1]):
            word = self.neighbours[k] >> 8
            channel = <float>(self.neighbours[k] & 255) / <float>COST_STEPS
            floor = PAIR_FLOOR if self.links[k] >> PAIR_SHIFT else FLOOR
            if channel + BEST_FIT * self.lexicon.rarity(word) + floor > room:
                continue
            if self.lexicon.has(word, SUGGEST):
                edit = new_edit(index, index, word, REALWORD, channel)
                edit.link = self.links[k]
                if same_but_apostrophes(typed_spelling(sheet, index), self.lexicon.spelling(word)):
                    edit.kind = APOSTROPHES
                self.offer(sheet, edit, floor)
        if self.lexicon.has(token.word, SPLITS) and room > SPACE_COST + 3:
            for position in range(1, token.length):
                self.splitter.cut(typed_spelling(sheet, index), position, False, readings)
            self.offer_readings(sheet, index, index, SPACE_COST, readings)
        return 0

    cdef int for_two_words(self, Sheet sheet, int index) except -1 nogil:
        """The space after this word may be stray or misplaced."""
        cdef Token* left = &sheet.tokens[index]
        cdef Token* right = left + 1
        cdef Edit edit = new_edit(index, index + 1, 0, SPACING, SPACE_COST)
        cdef Spelling joined = typed_letters(sheet, &edit)
        cdef vector[Reading] readings
        cdef Match match
        cdef int position
        cdef bint known = self.lexicon.has(left.word, KNOWN) and self.lexicon.has(right.word, KNOWN)
        if (left.shape | right.shape) & (FROZEN | HYPHENATED | ACRONYM):
            return 0
        if joined.length > MAX_LETTERS or self.lexicon.has(right.word, USER):
            return 0
        if known and not self.real_words:
            return 0
        cdef bint with_typo = not known and not named(right) and not (
            named(left) and self.lexicon.capitals[left.word] > 127
        )
        edit.words[0] = self.lexicon.find(joined)
        if self.lexicon.has(edit.words[0], SUGGEST):
            self.offer(sheet, edit, -1)
        elif with_typo and min(left.length, right.length) > 1 and (
            self.splitter.mended_part(joined, 0, joined.length, &match)
        ):
            edit.words[0] = match.word
            edit.channel += match.channel
            self.offer(sheet, edit, -1)
        if known and (right.after.matched > 1 or (
            max(self.lexicon.rarity(left.word), self.lexicon.rarity(right.word)) < RARE
        )):
            return 0
        for position in range(max(1, left.length - 2), min(left.length + 3, joined.length)):
            if abs(position - left.length) == 1:
                self.splitter.cut(joined, position, with_typo, readings)
            elif position != left.length and not known:
                self.splitter.cut(joined, position, False, readings)
        return self.offer_readings(sheet, index, index + 1, MOVED_SPACE_COST, readings)
