"""Proposes the edits worth weighing. Keeping the text as typed always competes with them.

Most words need no search: a known word's neighbours are precomputed, and are tried only where the
text as typed is improbable enough for one to win. The constants here trade time against the reach
of the lattice. None of them decides a correction: the trees do. Tables with a network get a wider
lattice, since it can prove what n-grams cannot, and a pretrained reader gets the widest.
"""

cimport cython
from libc.stdint cimport int32_t, uint8_t
from libc.string cimport memcmp, memcpy, memset

from .channel cimport same_but_apostrophes
from .lattice cimport (
    ACRONYM, APOSTROPHES, CAPITAL, FROZEN, HYPHENATED, JOINABLE, NONWORD, OPENS_SENTENCE, REALWORD,
    SPACING, UNKNOWN_AFTER, UNKNOWN_BEFORE, UNLISTED, typed_letters, typed_spelling,
)
from .lexicon cimport (
    APART, COST_STEPS, KNOWN, MAX_LETTERS, SPLITS, SUGGEST, USER, Spelling, prefetch,
)
from .ngrams cimport BATCH, Context
from .spacing cimport MANY_WORDS, TWO_WORDS, WITH_TYPO

cdef float SPACE_COST = 3.5  # of a space dropped or added, given an error
cdef float MOVED_SPACE_COST = 5
cdef float DOUBLED_COST = 1  # of a letter doubled where a word is cut in two
cdef float UNLISTED_COST = 1.5  # most words behind a stand-in are in the lexicon
cdef Gates NARROW = Gates(
    floor=-1, spacing_floor=-2, pair_floor=-2.5, listed_floor=-4.5, slack=0, worst_match=22,
    rarest_distant=14.5,
)
cdef Gates WIDE = Gates(
    floor=-1.5, spacing_floor=-2.5, pair_floor=-3.2, listed_floor=-4, slack=0.5, worst_match=26,
    rarest_distant=17,
)
cdef Gates WIDEST = Gates(
    floor=-3, spacing_floor=-3, pair_floor=-4.5, listed_floor=-7, slack=3, worst_match=26,
    rarest_distant=17,
)
cdef float NONWORD_SLACK = 2.5  # floors fall by this beside a non-word, which hides the context
# However well they fit, a neighbour and the word after it cost about these shares of their
# rarities. Of planted errors that would be corrected, one in a hundred is lost to this guess.
cdef float OWN_SHARE = 0.6
cdef float NEXT_SHARE = 0.8
cdef float NEXT_GAIN = 7  # the most that context is expected to take off the next word's rarity
cdef float DISTANT_GAIN = 3  # or off the cost of a word further on
cdef float UNPAIRED_HANDICAP = 1.2
cdef float LISTED_HANDICAP = -1.5
cdef float RARE = 11.5
cdef float FRAGMENT = 9.5  # the rarity from which a short word may be a piece of a longer one
cdef float POOR_MATCH = 7  # a channel cost that makes a search for spacing errors worth while

NEIGHBOUR_SHARE = OWN_SHARE


cdef inline Edit new_edit(int first, int last, int word, int kind, float channel) noexcept nogil:
    cdef Edit edit
    memset(&edit, 0, sizeof(Edit))
    edit.first, edit.last, edit.kind, edit.channel = first, last, kind, channel
    edit.words[0], edit.n_words = word, 1
    return edit


cdef bint is_repeated(vector[Reading]& readings, size_t index) noexcept nogil:
    """Two cuts can mend to the same words (sixt|grade, six|tgrade), and must not be rivals."""
    cdef Reading* reading = &readings[index]
    cdef size_t other
    for other in range(readings.size()):
        if readings[other].n_words == reading.n_words and not memcmp(
            readings[other].words, reading.words, reading.n_words * sizeof(int32_t)
        ) and (
            readings[other].channel < reading.channel
            or (readings[other].channel == reading.channel and other < index)
        ):
            return True
    return False


cdef int find_undoubled(Lexicon lexicon, Spelling joined, int cut) noexcept nogil:
    """The word that two make when a double letter at the cut is single: all ready, where ever."""
    cdef uint8_t[MAX_LETTERS] letters
    if min(cut, joined.length - cut) < 2 or joined.letters[cut - 1] not in (
        joined.letters[cut - 2], joined.letters[cut]
    ):
        return -1
    memcpy(letters, joined.letters, cut - 1)
    memcpy(letters + cut - 1, joined.letters + cut, joined.length - cut)
    return lexicon.find(Spelling(&letters[0], joined.length - 1))


cdef inline bint named(const Token* token) noexcept nogil:
    return token.shape & (CAPITAL | OPENS_SENTENCE) == CAPITAL


@cython.final
cdef class Proposer:
    def __init__(
        self, arrays, Lexicon lexicon, Ngrams ngrams, Searcher searcher, Splitter splitter,
        bint real_words, bint wide, bint widest=False,
    ):
        self.starts = arrays["starts"]
        self.neighbours = arrays["words"]
        self.links = arrays["links"]
        self.lexicon = lexicon
        self.ngrams = ngrams
        self.searcher = searcher
        self.splitter = splitter
        self.real_words = real_words
        self.wide = wide
        self.gates = WIDEST if widest else WIDE if wide else NARROW

    cdef int propose(self, Lattice lattice) except -1 nogil:
        cdef int index, sifted = 0, kept = ACRONYM if self.wide else ACRONYM | HYPHENATED
        cdef Token* token
        lattice.edits.clear()
        lattice.neighbours_compete = self.wide
        self.score_as_typed(lattice)
        for index in range(1, <int>lattice.tokens.size()):
            token = &lattice.tokens[index]
            if token.shape & FROZEN or self.lexicon.has(token.word, USER):
                continue
            if not self.lexicon.has(token.word, KNOWN):
                self.for_nonword(lattice, index)
            elif self.real_words and not token.shape & kept:
                self.for_known_word(lattice, index)
            if token.shape & JOINABLE and not lattice.pretokenised:
                self.for_two_words(lattice, index)
                if self.wide and token[1].shape & JOINABLE:
                    self.for_three_words(lattice, index)
            if <int>lattice.edits.size() >= sifted + 4 * BATCH:
                self.sift(lattice, sifted)
                sifted = lattice.edits.size()
        self.sift(lattice, sifted)
        return 0

    cdef void score_as_typed(self, Lattice lattice) noexcept nogil:
        cdef Context[BATCH] after
        cdef int32_t[BATCH] words
        cdef float[BATCH] costs
        cdef Token* token
        cdef Spelling letters
        cdef int start = 0, k, n
        after[BATCH - 1].matched = 0
        while start < <int>lattice.tokens.size():
            n = min(<int>BATCH, <int>lattice.tokens.size() - start)
            for k in range(n):
                token, letters = &lattice.tokens[start + k], typed_spelling(lattice, start + k)
                words[k] = token.word
                if self.starts[token.word] < self.starts[token.word + 1]:
                    prefetch(&self.neighbours[self.starts[token.word]])
                if token.shape & UNLISTED:
                    token.spelling_cost = UNLISTED_COST + self.lexicon.spelling_cost(letters)
                if token.shape & JOINABLE:
                    letters.length += token[1].length
                    self.lexicon.expect(letters)
            self.ngrams.advance_along(after[BATCH - 1], words, n, after, costs)
            for k in range(n):
                token = &lattice.tokens[start + k]
                token.cost, token.after = costs[k] + token.spelling_cost, after[k]
            start += n

    cdef bint doubtful_near(self, Lattice lattice, int first, int last) noexcept nogil:
        cdef Token* token
        cdef int index
        for index in range(first - 1, min(last + 2, <int>lattice.tokens.size())):
            token = &lattice.tokens[index]
            if (index < first or index > last) and not token.shape & (FROZEN | CAPITAL) and (
                not self.lexicon.has(token.word, KNOWN)
            ):
                return True
        return False

    cdef float least_cost(self, Lattice lattice, int last, int index) noexcept nogil:
        """A hopeful guess at what a token will cost after an edit that ends at `last`."""
        cdef Token* token = &lattice.tokens[index]
        if index > last + 1:
            return max(<float>0, token.cost - DISTANT_GAIN)
        return token.spelling_cost + max(<float>0, self.lexicon.rarity(token.word) - NEXT_GAIN)

    cdef int offer(self, Lattice lattice, Edit edit, float floor) except -1 nogil:
        """Add an edit, for `sift` to remove unless it gains enough."""
        cdef int index
        edit.needed = floor + edit.channel
        if self.doubtful_near(lattice, edit.first, edit.last):
            edit.needed -= NONWORD_SLACK
        edit.of_known = True
        for index in range(edit.first, edit.last + 1):
            edit.of_known &= self.lexicon.has(lattice.tokens[index].word, KNOWN)
        if not edit.of_known or not (  # only its context can speak against a known word
            lattice.tokens[edit.first].shape & UNKNOWN_BEFORE
            or lattice.tokens[edit.last].shape & UNKNOWN_AFTER
        ):
            lattice.edits.push_back(edit)
        return 0

    cdef void sift(self, Lattice lattice, int first) noexcept nogil:
        """Of the edits from `first` on, keep those that gain enough, and settle their kind."""
        cdef Edit* edit
        cdef int start = first, kept = first, size = lattice.edits.size(), k
        while start < size:
            self.find_gains(lattice, &lattice.edits[start], min(<int>BATCH, size - start))
            start += BATCH
        for k in range(first, size):
            edit = &lattice.edits[k]
            if edit.gain >= edit.needed:
                if edit.kind != SPACING and same_but_apostrophes(
                    typed_spelling(lattice, edit.first), self.lexicon.spelling(edit.words[0])
                ):
                    edit.kind = APOSTROPHES
                lattice.edits[kept] = edit[0]
                kept += 1
        lattice.edits.erase(lattice.edits.begin() + kept, lattice.edits.end())

    cdef void find_gains(self, Lattice lattice, Edit* edits, int n) noexcept nogil:
        """With the words around as typed. All take a word at a time; the hopeless drop out."""
        cdef Context[BATCH] contexts
        cdef int32_t[BATCH] words
        cdef int[BATCH] going
        cdef float[BATCH] costs, extras
        cdef int i, k, at, end, step = 0, still, n_tokens = lattice.tokens.size()
        cdef Token* token
        cdef float least
        cdef Edit* edit
        for i in range(n):
            going[i], edit = i, &edits[i]
            contexts[i] = lattice.tokens[edit.first - 1].after
            for k in range(edit.first, min(edit.last + self.ngrams.order, n_tokens)):
                edit.gain += lattice.tokens[k].cost
        while n:
            still = 0
            for i in range(n):
                edit = &edits[going[i]]
                at = edit.last + 1 + step - edit.n_words
                end = min(edit.last + self.ngrams.order, n_tokens)
                if step < edit.n_words:
                    words[still], extras[still] = edit.words[step], 0
                elif at == end:
                    continue
                else:
                    least = 0
                    for k in range(at, end):
                        least += self.least_cost(lattice, edit.last, k)
                    if edit.gain - least < edit.needed:
                        edit.gain = edit.needed - 1
                        continue
                    words[still] = lattice.tokens[at].word
                    extras[still] = lattice.tokens[at].spelling_cost
                    token = &lattice.tokens[at - 1]
                    if self.ngrams.state(&contexts[i]) == self.ngrams.state(&token.after):
                        for k in range(at, end):  # the rest cost what they did
                            edit.gain -= lattice.tokens[k].cost
                        continue
                going[still], contexts[still] = going[i], contexts[i]
                still += 1
            n, step = still, step + 1
            self.ngrams.advance_each(contexts, words, n, costs)
            for i in range(n):
                edits[going[i]].gain -= costs[i] + extras[i]

    cdef int offer_readings(
        self, Lattice lattice, int first, int last, float channel, vector[Reading]& readings,
        int link=0,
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
            if last > first and edit.words[0] == lattice.tokens[first].word:
                continue
            if last > first and edit.words[1] == lattice.tokens[last].word:
                continue
            if self.wide and is_repeated(readings, i):
                continue
            edit.link = link
            self.offer(lattice, edit, self.gates.listed_floor if link else self.gates.floor)
        return 0

    cdef int spacing_link(self, int word, int cut) noexcept nogil:
        """A word with a pair against its two halves is its own first neighbour."""
        cdef uint32_t k = self.starts[word]
        if k < self.starts[word + 1] and self.neighbours[k] == <uint32_t>(word << 8 | cut):
            return self.links[k]
        return 0

    cdef Effort effort_for(self, const Token* token) noexcept nogil:
        """Names and acronyms are near some word by chance, so they are searched less."""
        cdef bint lengthy = token.length > 6
        cdef Gates* limits = &self.gates if lengthy else &NARROW
        cdef Effort effort = Effort(
            distance=2 + lengthy, by_sound=True, aligned=8, beam=7, rarest=limits.rarest_distant,
            bound=min(self.lexicon.rarity(token.word) + token.spelling_cost, limits.worst_match),
        )
        if named(token) and self.wide and token.length > 5:
            effort.distance, effort.rarest = 2, NARROW.rarest_distant
        elif token.shape & ACRONYM or (named(token) and not token.shape & UNLISTED):
            effort.distance, effort.by_sound = 1, False
        elif named(token):
            effort.distance, effort.by_sound = 1, token.length > 5
        elif not token.shape & UNLISTED:
            effort.distance = 2
        return effort

    cdef int for_nonword(self, Lattice lattice, int index) except -1 nogil:
        cdef Token* token = &lattice.tokens[index]
        cdef Spelling typed = typed_spelling(lattice, index)
        cdef vector[Match] matches
        cdef vector[Reading] readings
        cdef size_t i
        cdef int depth
        self.searcher.search(typed, self.effort_for(token), matches)
        for i in range(min(matches.size(), <size_t>16)):
            if not token.shape & ACRONYM or typed.length > 3 and (
                self.wide or same_but_apostrophes(typed, self.lexicon.spelling(matches[i].word))
            ):
                self.offer(
                    lattice, new_edit(index, index, matches[i].word, NONWORD, matches[i].channel),
                    self.gates.floor,
                )
        if not token.shape & HYPHENATED and (
            not token.shape & ACRONYM or (self.wide and typed.length > 3)
        ):
            depth = TWO_WORDS
            if typed.length > 5 and (matches.empty() or matches[0].channel > POOR_MATCH):
                depth = WITH_TYPO if token.shape & (UNLISTED | CAPITAL) == UNLISTED else MANY_WORDS
            self.splitter.split(typed, depth, readings)
            self.offer_readings(lattice, index, index, SPACE_COST, readings)
        return 0

    cdef int for_known_word(self, Lattice lattice, int index) except -1 nogil:
        cdef Token* token = &lattice.tokens[index]
        cdef vector[Reading] readings
        cdef float room = token.cost + 1, channel, handicap, floor
        cdef uint32_t k
        cdef int word, position
        cdef Edit edit
        if index + 1 < <int>lattice.tokens.size():
            room = token.cost + token[1].cost - token[1].spelling_cost - (
                NEXT_SHARE * self.lexicon.rarity(token[1].word)
            )
        if self.doubtful_near(lattice, index, index):
            room += 1
        room += self.gates.slack
        for k in range(self.starts[token.word], self.starts[token.word + 1]):
            word = self.neighbours[k] >> 8
            channel = <float>(self.neighbours[k] & 255) / <float>COST_STEPS
            if channel + OWN_SHARE * self.lexicon.rarity(word) + LISTED_HANDICAP > room:
                if word == token.word:
                    continue
                break  # the rest are in order of this sum
            handicap, floor = UNPAIRED_HANDICAP, self.gates.floor
            if self.links[k] & LISTED:
                handicap, floor = LISTED_HANDICAP, self.gates.listed_floor
            elif self.links[k] >> PAIR_SHIFT:
                handicap, floor = 0, self.gates.pair_floor
            if channel + OWN_SHARE * self.lexicon.rarity(word) + handicap > room:
                continue
            if word != token.word and self.lexicon.has(word, SUGGEST):
                edit = new_edit(index, index, word, REALWORD, channel)
                edit.link = self.links[k]
                self.offer(lattice, edit, floor)
        if self.lexicon.has(token.word, SPLITS) and room > SPACE_COST + 1:
            for position in range(1, token.length):
                self.splitter.cut(typed_spelling(lattice, index), position, False, readings)
                self.offer_readings(
                    lattice, index, index, SPACE_COST, readings,
                    self.spacing_link(token.word, position),
                )
                readings.clear()
        return 0

    cdef int for_two_words(self, Lattice lattice, int index) except -1 nogil:
        """The space after this word may be stray or misplaced."""
        cdef Token* left = &lattice.tokens[index]
        cdef Token* right = left + 1
        cdef Edit edit = new_edit(index, index + 1, 0, SPACING, SPACE_COST)
        cdef Spelling joined = typed_letters(lattice, &edit)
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
        if self.wide and known and not self.lexicon.has(edit.words[0], KNOWN):
            edit.words[0] = find_undoubled(self.lexicon, joined, left.length)
            edit.channel += DOUBLED_COST
        if known and self.lexicon.has(edit.words[0], APART):
            return 0
        if self.lexicon.has(edit.words[0], SUGGEST):
            edit.link = self.spacing_link(edit.words[0], left.length) & ~SECOND
            self.offer(
                lattice, edit, self.gates.listed_floor if edit.link else self.gates.spacing_floor
            )
        elif with_typo and min(left.length, right.length) > 1 and (
            self.splitter.mended_part(joined, 0, joined.length, &match)
        ):
            edit.words[0] = match.word
            edit.channel += match.channel
            self.offer(lattice, edit, self.gates.floor)
        # The n-grams have seen the commonest of these slips, such as `int he`.
        cdef bint attested = right.after.matched > 1 and not (self.wide and left.length < 4 and (
            self.lexicon.rarity(left.word) > RARE
        ))
        if known and (
            attested or max(self.lexicon.rarity(left.word), self.lexicon.rarity(right.word)) < RARE
        ):
            return 0
        for position in range(max(1, left.length - 2), min(left.length + 3, joined.length)):
            if abs(position - left.length) == 1:
                self.splitter.cut(joined, position, with_typo, readings)
            elif position != left.length and not known:
                self.splitter.cut(joined, position, False, readings)
        return self.offer_readings(lattice, index, index + 1, MOVED_SPACE_COST, readings)

    cdef int for_three_words(self, Lattice lattice, int index) except -1 nogil:
        """A word may be broken twice, as it is around a ligature in text from a PDF."""
        cdef Edit edit = new_edit(index, index + 2, 0, SPACING, 1.5 * SPACE_COST)
        cdef Token* token
        cdef bint unknown = False, rare = False
        cdef int k
        for k in range(index, index + 3):
            token = &lattice.tokens[k]
            if token.shape & (FROZEN | HYPHENATED | ACRONYM) or self.lexicon.has(token.word, USER):
                return 0
            unknown |= not self.lexicon.has(token.word, KNOWN)
            rare |= token.length < 4 and self.lexicon.rarity(token.word) > FRAGMENT
        if unknown or (rare and self.real_words):
            edit.words[0] = self.lexicon.find(typed_letters(lattice, &edit))
            if self.lexicon.has(edit.words[0], SUGGEST):
                self.offer(lattice, edit, self.gates.spacing_floor)
        return 0
