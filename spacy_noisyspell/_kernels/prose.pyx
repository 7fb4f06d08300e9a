"""Finds the prose in a text: what a reader would read aloud, with each character's offset.

`markup` takes out tags and the like, and `lines` joins the lines. What is left to do here needs the
lexicon: mending broken words, and parting those that a slash or a full stop runs together.
"""

cimport cython
from libc.stdint cimport uint32_t

from .glyphs cimport (
    DIGIT, GAP, GONE, HYPHEN, KEPT, LOWER_LETTER, OBJECT, PARAGRAPH, PROBABLE_END, QUOTE,
    SOFT_HYPHEN, SPACE, STOP, TICK, UPPER_LETTER, Names, at, compact, cover, is_alphanumeric,
    is_blank, is_letter, keep, letters_end, letters_start, peek, read_character, rewrite, sort_at,
    sort_of, view_text,
)
from .lexicon cimport APOSTROPHE, DICTIONARY, KNOWN, MAX_LETTERS, Spelling
from .lines cimport join_lines
from .markup cimport hide_code, remove_emphasis, remove_markup

from .glyphs import AS_GAP, AS_OBJECT, AS_PARAGRAPH

cdef enum Sign:  # of work for a pass, so that plain text pays for none
    OF_CODE = 1
    OF_MARKUP = 2
    OF_LINES = 4
    OF_EMPHASIS = 8

cdef enum:
    SHORTEST_PARTED = 5  # a shorter unknown word beside a slash or a dot is likelier a name
    LONGEST_MENTION = 40

cdef float OPENER = 8  # the rarity under which a word after a dot starts a sentence, not a.Name
cdef float SMALL_OPENER = 6  # the same without a capital, where it might be a suffix

cdef uint8_t[256] SIGNS
for _characters, _sign in [
    ("`~", OF_CODE), ("<&\\[\x1b\xad", OF_MARKUP), ("\n\r<", OF_LINES), ("*_~", OF_EMPHASIS)
]:
    for _character in _characters:
        SIGNS[ord(_character)] |= _sign

# What programmers call their folders, media types and branches, and the words that announce one.
cdef Names PATH_WORDS = Names(
    dict.fromkeys(
        """
        api app application archive asset audio bin branch build cache cd checkout class clone
        component config content contrib core data dev dir directories directory dist doc endpoint
        etc example feature file fix folder font git home image include lib library log main master
        media model module opt origin package page path plugin project public release repo
        repository resource root route script server share site source src static subdirectory
        template test text tmp tool under upstream url user usr util var vendor video view
        """.split(),
        1,
    ),
    any_case=True,
)
cdef Names SIC = Names({"sic": 1}, any_case=True)


cdef int copy_text(Text text, Prose* prose) noexcept nogil:
    """Returns the signs that it saw."""
    cdef int i, sort, signs = 0
    cdef uint32_t character
    cdef Glyph* glyphs = prose.glyphs
    for i in range(text.length):
        character = read_character(text.width, text.data, i)
        sort = sort_of(character)
        glyphs[i] = Glyph(character, i, 1, sort, 0, False)
        if character < 256:
            signs |= SIGNS[character]
        elif sort == GONE:
            prose.has_gone = True
    return signs


cdef bint is_path_word(Prose* prose, int start, int end) noexcept nogil:
    return PATH_WORDS.find(prose, start, end) or (
        at(prose, end - 1) == c"s" and PATH_WORDS.find(prose, start, end - 1)
    )


cdef int word_end(Prose* prose, int index) noexcept nogil:
    """With one apostrophe."""
    index = letters_end(prose, index)
    if sort_at(prose, index) == TICK and is_letter(prose, index + 1):
        return letters_end(prose, index + 1)
    return index


cdef bint ends_chunk(Prose* prose, int index) noexcept nogil:
    if at(prose, index) in (c".", c",", c";", c":", c"!", c"?", c")"):
        index += 1
    return is_blank(prose, index)


cdef void drop_mentions(Prose* prose, int start) noexcept nogil:
    """Those that open a message address it: the sentence starts after them."""
    cdef int before = start, end = start, count = 0, i
    while before and sort_at(prose, before - 1) == SPACE:
        before -= 1
    cdef bint opens = before == 0 or GAP < sort_at(prose, before - 1) <= PARAGRAPH
    if not opens and not (before < start and sort_at(prose, before - 1) == STOP):
        return
    while peek(prose, end) == c"@" and is_alphanumeric(prose, end + 1):
        i = end + 1
        while is_alphanumeric(prose, i) or peek(prose, i) in (c"_", c"-"):
            i += 1
        i += at(prose, i) in (c":", c",")
        if i - end > LONGEST_MENTION or i >= prose.length or sort_at(prose, i) != SPACE:
            break
        while i < prose.length and sort_at(prose, i) == SPACE:
            i += 1
        end, count = i, count + 1
    if sort_at(prose, end) == UPPER_LETTER:
        cover(prose, start, end, SPACE)
    elif opens and sort_at(prose, end) == LOWER_LETTER:
        cover(prose, start, end, GAP if count > 1 else SPACE)  # @ann @bob were here: its subject


cdef void heed_sic(Prose* prose, int start) noexcept nogil:
    cdef int end = start + 4, i = start
    end += at(prose, end) in (c"!", c".")
    if at(prose, end) not in (c"]", c")") or not SIC.find(prose, start + 1, start + 4):
        return
    cover(prose, start, end + 1, GONE)
    while i > 0 and start - i < 4 and not is_alphanumeric(prose, i - 1):
        i -= 1
    end = i
    while end - i < MAX_LETTERS and not is_blank(prose, i - 1):
        i -= 1
    keep(prose, i, end)
    if is_letter(prose, start - 1):
        cover(prose, start, start + 1, SPACE)


@cython.final
cdef class ProseFinder:
    def __init__(self, Lexicon lexicon, const uint8_t[::1] codes):
        self.lexicon = lexicon
        self.codes = codes

    cdef int find(self, Text text, vector[Glyph]& glyphs, Prose* prose) except -1 nogil:
        """`glyphs` is the memory that `prose` will point into."""
        glyphs.resize(text.length)
        prose[0] = Prose(glyphs.data(), text.length, False, 0)
        cdef int signs = copy_text(text, prose)
        compact(prose)
        if signs & OF_CODE:
            hide_code(prose)
        if signs & OF_MARKUP:
            remove_markup(prose)
            compact(prose)
        if signs & OF_LINES:
            join_lines(prose)
            compact(prose)
        if signs & OF_EMPHASIS:
            remove_emphasis(prose)
            compact(prose)
        self.read_joints(prose)
        compact(prose)
        return 0

    cdef int look_up(self, Prose* prose, int start, int end) noexcept nogil:
        """The id of the word that these glyphs spell, less any break in it, or -1."""
        cdef uint8_t[MAX_LETTERS] letters
        cdef int i, length = 0
        cdef uint32_t character
        for i in range(start, end):
            character = peek(prose, i)
            if sort_at(prose, i) > TICK:
                continue
            if length == MAX_LETTERS or (
                sort_at(prose, i) != TICK and character >= <uint32_t>self.codes.shape[0]
            ):
                return -1
            letters[length] = APOSTROPHE if sort_at(prose, i) == TICK else self.codes[character]
            length += 1
        return self.lexicon.find(Spelling(&letters[0], length)) if length else -1

    cdef bint is_everyday(self, int word, float rarest) noexcept nogil:
        return self.lexicon.has(word, DICTIONARY) and self.lexicon.rarity(word) < rarest

    cdef void read_joints(self, Prose* prose) noexcept nogil:
        cdef int i
        cdef uint32_t character
        for i in range(prose.length):
            character = prose.glyphs[i].character
            if prose.glyphs[i].sort <= DIGIT:
                continue
            if prose.glyphs[i].sort == PROBABLE_END:
                self.settle_end(prose, i)
            elif character == c" ":
                continue
            elif character == c"@":
                drop_mentions(prose, i)
            elif character in (c"[", c"("):
                heed_sic(prose, i)
            elif character == c"|" and is_blank(prose, i - 1) and is_blank(prose, i + 1):
                cover(prose, i, i + 1, PARAGRAPH)  # between the cells of a table
            elif not is_letter(prose, i - 1):
                continue
            elif character == c"\t":
                self.settle_end(prose, i)
            elif prose.glyphs[i].sort == HYPHEN:
                self.mend_word(prose, i)
            elif character == c"/":
                self.part_at_slash(prose, i)
            elif character == c".":
                self.part_at_stop(prose, i)

    cdef void settle_end(self, Prose* prose, int index) noexcept nogil:
        """Only a capital that the next word would not have anyway speaks for a new sentence."""
        cdef int start = index + 1 + (sort_at(prose, index + 1) in (QUOTE, TICK)), word
        cdef bint opens = at(prose, start) == c"@"
        if sort_at(prose, start) == UPPER_LETTER:
            word = self.look_up(prose, start, word_end(prose, start))
            opens = not self.lexicon.has(word, KNOWN) or self.lexicon.capitals[word] < 128
        cover(prose, index, index + 1, PROBABLE_END if opens else GAP)

    cdef void mend_word(self, Prose* prose, int hyphen) noexcept nogil:
        """Tell mem- bers from well- known, and both from a hyphen that is meant as a dash."""
        cdef int tail = hyphen + 1
        while tail < prose.length and SPACE <= sort_at(prose, tail) < PARAGRAPH:
            tail += 1
        if tail == hyphen + 1 or not is_letter(prose, tail):
            return
        cdef int start = letters_start(prose, hyphen), end = word_end(prose, tail)
        cdef bint soft = at(prose, hyphen) == SOFT_HYPHEN, wraps = prose.glyphs[hyphen + 1].wraps
        cdef bint same_case = sort_at(prose, tail) == sort_at(prose, hyphen - 1)
        if not (soft or wraps or same_case):
            return
        cdef int whole = self.look_up(prose, start, end)
        cdef bint apart = self.lexicon.has(self.look_up(prose, start, hyphen), KNOWN) and (
            self.lexicon.has(self.look_up(prose, tail, end), KNOWN)
        )
        if soft or self.lexicon.has(whole, KNOWN) or (
            same_case and not apart and (wraps or whole >= 0)
        ):
            cover(prose, hyphen, tail, GONE)
        elif wraps:
            keep(prose, start, end)
            cover(prose, hyphen + 1, tail, GONE)
        elif not apart:
            keep(prose, tail, end)

    cdef void part_at_slash(self, Prose* prose, int slash) noexcept nogil:
        """Two words are alternatives if one is an everyday word, and nothing hints at a path."""
        cdef int start = letters_start(prose, slash), end = letters_end(prose, slash + 1)
        if end == slash + 1 or not ends_chunk(prose, end):
            return
        if not is_blank(prose, start - 1 - (at(prose, start - 1) == c"(")):
            return
        if at(prose, start - 2) in (c":", c"="):  # the value of a setting
            return
        cdef int left = self.look_up(prose, start, slash)
        cdef int right = self.look_up(prose, slash + 1, end)
        cdef bint left_known = self.lexicon.has(left, DICTIONARY)
        cdef bint right_known = self.lexicon.has(right, DICTIONARY)
        if not (left_known or right_known) or is_path_word(prose, start, slash):
            return
        if not (left_known or slash - start >= SHORTEST_PARTED) or (
            not (right_known or end - slash > SHORTEST_PARTED)
        ):
            return
        if is_path_word(prose, letters_start(prose, start - 1), start - 1) or (
            is_path_word(prose, end + 1, letters_end(prose, end + 1))
        ):
            return
        if self.lexicon.has(left, KNOWN):  # each has the context of only one side
            keep(prose, start, slash)
        if self.lexicon.has(right, KNOWN):
            keep(prose, slash + 1, end)
        rewrite(prose, slash, c",")

    cdef void part_at_stop(self, Prose* prose, int stop) noexcept nogil:
        """A dot between words ends a sentence if a very common word follows, in running text."""
        cdef int start = letters_start(prose, stop), end = word_end(prose, stop + 1)
        cdef bint capital = sort_at(prose, stop + 1) == UPPER_LETTER
        if not is_letter(prose, stop + 1) or stop - start < 2 or not is_blank(prose, start - 1):
            return
        end += at(prose, end) == c","
        if not (is_blank(prose, end) and is_alphanumeric(prose, end + 1)):
            return
        if sort_at(prose, stop - 1) != LOWER_LETTER or sort_at(prose, stop + 2) == UPPER_LETTER:
            return
        if not capital and end - stop <= 3:  # a country's domain, or a file's suffix
            return
        if self.is_everyday(
            self.look_up(prose, stop + 1, end), OPENER if capital else SMALL_OPENER
        ) and (
            stop - start >= SHORTEST_PARTED
            or self.lexicon.has(self.look_up(prose, start, stop), DICTIONARY)
        ):
            rewrite(prose, stop, c"!")  # a stop too, but one that no name has inside it

    def read(self, str text):
        """The prose as a string, and the offset in `text` of each of its characters."""
        cdef vector[Glyph] glyphs
        cdef Prose prose
        cdef int i
        self.find(view_text(text), glyphs, &prose)
        shown = {OBJECT: AS_OBJECT, GAP: AS_GAP, PROBABLE_END: "\n", PARAGRAPH: AS_PARAGRAPH}
        read = [shown.get(glyphs[i].sort, chr(glyphs[i].character)) for i in range(prose.length)]
        return "".join(read), [glyphs[i].start for i in range(prose.length)]

    def kept_offsets(self, str text):
        """Of the characters that are read, but must stay as they are."""
        cdef vector[Glyph] glyphs
        cdef Prose prose
        cdef int i
        self.find(view_text(text), glyphs, &prose)
        return {glyphs[i].start for i in range(prose.length) if glyphs[i].care & KEPT}

    def work(self, str text):
        """How many characters are looked at in searches, besides the passes over the text."""
        cdef vector[Glyph] glyphs
        cdef Prose prose
        self.find(view_text(text), glyphs, &prose)
        return prose.looks
