"""Decides what each line break is: a wrap, the end of a paragraph, or something in between.

The evidence is the layout. A wrapped line is as full as it could be, the lines around it start with
the same marks, and some of them start with a small letter. A break that this leaves in doubt
becomes a `PROBABLE_END`, which the word after it may still overturn.
"""

from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from .glyphs cimport (
    DIGIT, GAP, GONE, HYPHEN, LOWER_LETTER, OBJECT, PARAGRAPH, PROBABLE_END, QUOTE, SPACE, STOP,
    TICK, UPPER_LETTER, Glyph, at, cover, is_blank, is_letter, is_line_end, keep, letters_start,
    sort_at,
)

cdef enum:
    NARROWEST = 24  # characters; nobody wraps text to a narrower column

cdef struct Line:
    int start, end  # without the margin, and the white space at the end
    int width, first_width  # in the original: of the line, and of its first word
    int quotes  # how many > the margin has
    uint32_t mark  # the #, / or * of the margin, or 0
    bint indented, in_comment, is_item
    bint follows_blank  # or a line with nothing to read in it
    bint has_words


cdef int read_margin(Prose* prose, int i, int end, Line* line) noexcept nogil:
    """Returns where the margin ends."""
    cdef int first = i, run
    while i < end and (sort_at(prose, i) == SPACE or at(prose, i) == c">"):
        line.quotes += at(prose, i) == c">"
        i += 1
    line.indented = i > first
    run = i
    while run < end and at(prose, run) in (c"#", c"/", c"*"):
        run += 1
    if run == i or not is_blank(prose, run) or (at(prose, i) == c"/" and run == i + 1):
        return i
    line.mark = at(prose, run - 1)
    line.in_comment = at(prose, i) == c"/" and line.mark == c"*"
    while run < end and sort_at(prose, run) == SPACE:
        run += 1
    return run


cdef bint opens_item(Prose* prose, int i) noexcept nogil:
    """A bullet, a number of one or two digits, or a table's rule."""
    if at(prose, i) in (c"-", c"+", c"*", c"|", 0x2022):
        return is_blank(prose, i + 1)
    if sort_at(prose, i) != DIGIT:
        return False
    i += 1 + (sort_at(prose, i + 1) == DIGIT)
    return at(prose, i) in (c".", c")") and at(prose, i + 1) == c" "


cdef inline int original_width(Prose* prose, int start, int end) noexcept nogil:
    """With the markup at either end."""
    cdef const Glyph* glyphs = prose.glyphs
    cdef int origin = glyphs[start - 1].start + glyphs[start - 1].width if start else 0
    return (glyphs[end].start if end < prose.length else glyphs[end - 1].start + 1) - origin


cdef int read_lines(Prose* prose, vector[Line]& lines) except -1 nogil:
    """All but the blank ones."""
    cdef Line line
    cdef int first = 0, end, i
    cdef bint after_blank = True, in_comment = False
    while first < prose.length:
        end = first
        while end < prose.length and not is_line_end(at(prose, end)) and (
            sort_at(prose, end) != PARAGRAPH
        ):
            end += 1
        line = Line(0, end, 0, 0, 0, 0, False, False, False, after_blank, False)
        i = line.start = read_margin(prose, first, end, &line)
        in_comment = line.in_comment = line.in_comment or (in_comment and line.mark == c"*")
        while line.end > line.start and sort_at(prose, line.end - 1) == SPACE:
            line.end -= 1
        while i < line.end and DIGIT < sort_at(prose, i) != OBJECT:
            i += 1
        line.has_words = i < line.end
        after_blank = not line.has_words or sort_at(prose, end) == PARAGRAPH
        if line.start < line.end:
            i = line.start + 1
            while not is_blank(prose, i):
                i += 1
            line.width = original_width(prose, first, line.end)
            line.first_width = original_width(prose, line.start, min(i, line.end))
            line.is_item = opens_item(prose, line.start)
            lines.push_back(line)
        first = end + 1 + (at(prose, end) == c"\r" and at(prose, end + 1) == c"\n")
    return 0


cdef inline bint starts_small(Prose* prose, const Line* line) noexcept nogil:
    cdef int i = line.start
    return sort_at(prose, i + (at(prose, i) in (c"(", c"_", c"*"))) == LOWER_LETTER


cdef bint shouts(Prose* prose, const Line* line) noexcept nogil:
    """In a line of capitals, the first is no sign of a new sentence."""
    cdef int i, balance = 0
    for i in range(line.start, line.end):
        balance += (sort_at(prose, i) == UPPER_LETTER) - 4 * (sort_at(prose, i) == LOWER_LETTER)
    return balance > 1


cdef inline bint same_block(const Line* line, const Line* after) noexcept nogil:
    if after.follows_blank or after.is_item or not after.has_words:
        return False
    return after.mark == line.mark or (line.mark == c"*" and not after.mark and after.indented)


cdef bint is_full(const vector[Line]& lines, int k) noexcept nogil:
    """Whether the next line's first word would have made this one the longest around."""
    cdef int other, width = NARROWEST
    if k < 0 or k + 1 >= <int>lines.size() or not same_block(&lines[k], &lines[k + 1]):
        return False
    for other in range(k - (k > 0 and not lines[k].follows_blank), k + 2):
        width = max(width, lines[other].width)
    return lines[k].width + 1 + lines[k + 1].first_width > width


cdef bint is_filled(Prose* prose, const vector[Line]& lines, int k) noexcept nogil:
    """Whether a line is full, in text that plainly wraps here or at a break close by."""
    cdef int step, other
    if not is_full(lines, k):
        return False
    if shouts(prose, &lines[k]) and shouts(prose, &lines[k + 1]):
        return True
    for step in range(-1, 2, 2):
        other = k
        while abs(other - k) <= 2 and is_full(lines, other):
            if starts_small(prose, &lines[other + 1]):
                return True
            other += step
    return False


cdef bint ends_sentence(Prose* prose, const Line* line) noexcept nogil:
    cdef int i = line.end - 1
    while i > line.start and (sort_at(prose, i) in (QUOTE, TICK) or at(prose, i) in (c")", c"*")):
        i -= 1
    return sort_at(prose, i) == STOP


cdef int judge_break(Prose* prose, const vector[Line]& lines, int k, bint cased) noexcept nogil:
    """`cased`: the block began with a capital, so a small letter does not start a new item."""
    cdef const Line* line = &lines[k]
    cdef const Line* after = line + 1
    cdef bint small = starts_small(prose, after)
    if small and sort_at(prose, line.end - 1) == HYPHEN and is_letter(prose, line.end - 2) and (
        not after.mark or after.mark == line.mark
    ):
        return SPACE  # a broken word goes on even after the end of a page
    if not same_block(line, after):
        return PARAGRAPH
    if after.quotes != line.quotes:
        return GAP if small else PARAGRAPH
    if after.mark == c"*" and not after.in_comment:  # it may be a bullet
        if cased and is_filled(prose, lines, k):
            return SPACE
        return PROBABLE_END if small or is_filled(prose, lines, k) else PARAGRAPH
    if small:
        return SPACE if cased or line.width + 1 + after.first_width > NARROWEST else GAP
    if is_filled(prose, lines, k):
        return SPACE
    return PARAGRAPH if ends_sentence(prose, line) else PROBABLE_END


cdef int join_lines(Prose* prose) except -1 nogil:
    """Turn each break, with the margin after it, into one blank of the right sort."""
    cdef vector[Line] lines
    cdef int k, end, start, sort = PARAGRAPH
    cdef bint cased = False
    read_lines(prose, lines)
    if lines.empty():
        return 0
    cover(prose, 0, lines[0].start, GONE)
    cover(prose, lines.back().end, prose.length, GONE)
    for k in range(<int>lines.size() - 1):
        end, start = lines[k].end, lines[k + 1].start
        if sort == PARAGRAPH:
            cased = sort_at(prose, lines[k].start) == UPPER_LETTER
        if at(prose, end - 1) == c"=" and is_line_end(at(prose, end)) and (
            DIGIT >= sort_at(prose, end - 2) and not lines[k + 1].follows_blank
        ):  # quoted-printable mail, or else a name that is being given a value
            keep(prose, letters_start(prose, end - 1), end)
            sort = GAP if lines[k + 1].indented and not lines[k + 1].quotes else GONE
            cover(prose, end - 1, start, sort)
            continue
        sort = judge_break(prose, lines, k, cased)
        cover(prose, end + 1, start, GONE)
        cover(prose, end, end + 1, sort)
        prose.glyphs[end].wraps = True
    return 0
