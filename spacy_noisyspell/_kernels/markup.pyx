"""Takes out the markup that can be told in any text: code, tags, entities, links, commands.

Only what is well formed counts. The rest stays, and its signs make the scanner set it aside.
"""

from html.entities import name2codepoint

from libc.stdint cimport uint32_t

from .glyphs cimport (
    DASH, FURTHEST_LOOK, GAP, GONE, LOWER_LETTER, MENTIONED, OBJECT, PARAGRAPH, QUOTE, SOFT_HYPHEN,
    SPACE, TICK, UPPER_LETTER, Names, at, cover, is_alphanumeric, is_blank, is_letter, is_line_end,
    keep, letters_end, peek, rewrite, run_end, sort_at,
)

INLINE_ELEMENTS = """
    a abbr b bdi bdo big cite del dfn em font i ins mark nobr q s small span strike strong sub sup
    u wbr
""".split()
BLOCK_ELEMENTS = """
    address article aside blockquote body button caption center dd details div dl dt figcaption
    figure footer form h1 h2 h3 h4 h5 h6 head header hr html label legend li main nav ol option p
    section select summary table tbody td tfoot th thead title tr ul
""".split()
CODE_ELEMENTS = "code kbd math samp svg tt var".split()
CODE_BLOCK_ELEMENTS = "pre script style textarea".split()

INLINE_COMMANDS = """
    emph enquote mbox text textbf textit textmd textnormal textrm textsc textsf textsl textup uline
    underline
""".split()
BLOCK_COMMANDS = """
    caption chapter footnote paragraph part section subparagraph subsection subsubsection title
""".split()
CODE_COMMANDS = "lstinline path texttt url".split()
FONT_SWITCHES = "bf bfseries em it itshape rm sc scshape sf sl".split()

cdef enum Role:
    UNLISTED, INLINE, ITALIC, BLOCK, LINE_BREAK, SWITCH
    FIRST_CODE  # each element of code has a number of its own, from here on

cdef enum:
    ESCAPE = 27
    BELL = 7
    LONGEST_ENTITY = 10
    LONGEST_NAME = 40
    DEEPEST = 32  # brackets or braces nested deeper stay as they are

cdef int FIRST_CODE_BLOCK = FIRST_CODE + len(CODE_ELEMENTS)
cdef Names ELEMENTS = Names(
    dict.fromkeys(INLINE_ELEMENTS, INLINE)
    | dict.fromkeys(BLOCK_ELEMENTS, BLOCK)
    | {"br": LINE_BREAK, "em": ITALIC}
    | {name: k for k, name in enumerate(CODE_ELEMENTS + CODE_BLOCK_ELEMENTS, FIRST_CODE)},
    any_case=True,
)
cdef Names COMMANDS = Names(
    dict.fromkeys(INLINE_COMMANDS, INLINE)
    | dict.fromkeys(BLOCK_COMMANDS, BLOCK)
    | dict.fromkeys(CODE_COMMANDS, FIRST_CODE)
    | dict.fromkeys(FONT_SWITCHES, SWITCH)
)
cdef Names ENTITIES = Names(name2codepoint | {"apos": ord("'")})

cdef struct Opening:
    int start, end
    int sort  # that it and its closing become, or -1 if they stay

cdef struct Stack:
    Opening[DEEPEST] openings
    int depth


cdef inline void push(Stack* stack, int start, int end, int sort) noexcept nogil:
    if stack.depth < DEEPEST:
        stack.openings[stack.depth] = Opening(start, end, sort)
    stack.depth += 1


cdef inline Opening pop(Stack* stack) noexcept nogil:
    if stack.depth:
        stack.depth -= 1
        if stack.depth < DEEPEST:
            return stack.openings[stack.depth]
    return Opening(-1, -1, -1)


cdef bint ends_paragraph(Prose* prose, int index) noexcept nogil:
    if at(prose, index) != c"\n":
        return sort_at(prose, index) == PARAGRAPH
    index += 1
    while index < prose.length and peek(prose, index) in (c" ", c"\t", c"\r"):
        index += 1
    return at(prose, index) == c"\n"


cdef int closing(Prose* prose, int start, uint32_t closer) noexcept nogil:
    """The end of the bracket that opens here, with one level of others inside it, or 0."""
    cdef int i, depth = 0
    for i in range(start, min(prose.length, start + FURTHEST_LOOK)):
        depth += (peek(prose, i) == at(prose, start)) - (at(prose, i) == closer)
        if depth == 0:
            return i + 1
        if depth > 2 or ends_paragraph(prose, i):
            break
    return 0


cdef int fence_end(Prose* prose, int start) noexcept nogil:
    """The end of the Markdown code block that opens here, or 0."""
    cdef int i = run_end(prose, start), width = i - start
    cdef bint line_start = False
    if width < 3:
        return 0
    while i < prose.length and not is_line_end(peek(prose, i)):
        if at(prose, i) == c"`":
            return 0
        i += 1
    while i < prose.length:
        if line_start and at(prose, i) == at(prose, start) and run_end(prose, i) - i >= width:
            i = run_end(prose, i)
            while i < prose.length and at(prose, i) in (c" ", c"\t"):
                i += 1
            if i == prose.length or is_line_end(at(prose, i)):
                return i
            line_start = False
        if is_line_end(peek(prose, i)):
            line_start = True
        elif sort_at(prose, i) != SPACE and at(prose, i) != c">":
            line_start = False
        i += 1
    return prose.length


cdef int code_span_end(Prose* prose, int start) noexcept nogil:
    """The end of the `code` that opens here, or 0."""
    cdef int opened = run_end(prose, start), i = opened, end
    while i < min(prose.length, start + FURTHEST_LOOK) and not ends_paragraph(prose, i):
        end = run_end(prose, i) if peek(prose, i) == c"`" else i + 1
        if at(prose, i) == c"`" and end - i == opened - start:
            return end
        i = end
    return 0


cdef int role_start(Prose* prose, int index) noexcept nogil:
    """Where the :role: of reStructuredText before a backtick starts, or `index`."""
    cdef int i = index - 1
    if at(prose, i) != c":":
        return index
    while is_letter(prose, i - 1) or at(prose, i - 1) in (c":", c"-"):
        i -= 1
    return i if at(prose, i) == c":" and i < index - 2 else index


cdef void hide_code(Prose* prose) noexcept nogil:
    """Fenced blocks and spans in backticks."""
    cdef int i = 0, start, end
    cdef uint32_t character
    cdef bint line_start = True
    while i < prose.length:
        character = at(prose, i)
        end = fence_end(prose, i) if line_start and character in (c"`", c"~") else 0
        if end:
            cover(prose, i, end, PARAGRAPH)
        elif character == c"`" and not is_alphanumeric(prose, i - 1):
            end = code_span_end(prose, i)
            if end:
                start = role_start(prose, i)
                cover(prose, start, end, OBJECT)
                prose.glyphs[start].character = c"`"  # nearly always a name, so it is context
            end = end or run_end(prose, i)
        if is_line_end(character):
            line_start = True
        elif end or not (sort_at(prose, i) == SPACE or character == c">"):
            line_start = False
        i = max(end, i + 1)


cdef void keep_if_named(Prose* prose, int start, int end, int target, int limit) noexcept nogil:
    """A link whose text is one word that its address repeats is the name of something."""
    cdef int i, k
    if not 0 < end - start <= LONGEST_NAME or letters_end(prose, start) != end:
        return
    for i in range(target, limit - (end - start) + 1):
        k = 0
        while start + k < end and peek(prose, i + k) | 32 == at(prose, start + k) | 32:
            k += 1
        if start + k == end and not is_letter(prose, i - 1) and not is_letter(prose, i + k):
            keep(prose, start, end)
            return


cdef int name_end(Prose* prose, int index) noexcept nogil:
    while is_alphanumeric(prose, index) or peek(prose, index) in (c"-", c":"):
        index += 1
    return index


cdef int tag_end(Prose* prose, int index) noexcept nogil:
    """Where a tag ends, from the end of its name, or 0. Words with no values are <not a tag>."""
    cdef uint32_t quote = 0, character
    cdef bint has_words = False, has_values = False
    if not is_blank(prose, index) and at(prose, index) not in (c">", c"/"):
        return 0
    while index < prose.length and peek(prose, index) != c"<":
        character = at(prose, index)
        if quote:
            quote = 0 if character == quote else quote
        elif character in (c'"', c"'") and at(prose, index - 1) == c"=":
            quote = character
        elif character == c">":
            return index + 1 if has_values or not has_words else 0
        has_words |= is_alphanumeric(prose, index)
        has_values |= character == c"=" and is_letter(prose, index - 1)
        index += 1
    return 0


cdef int element_end(Prose* prose, int index, int role) noexcept nogil:
    """The end of the next closing tag of an element of code, or 0."""
    cdef int end
    while index < prose.length:
        if peek(prose, index) == c"<" and at(prose, index + 1) == c"/":
            end = name_end(prose, index + 2)
            if at(prose, end) == c">" and ELEMENTS.find(prose, index + 2, end) == role:
                return end + 1
        index += 1
    return 0


cdef int read_tag(Prose* prose, int start, int* unclosed) noexcept nogil:
    """`unclosed` has a bit for each element of code whose end was sought in vain."""
    cdef bint closes = at(prose, start + 1) == c"/"
    cdef int name = start + 1 + closes, named = name_end(prose, name)
    cdef int end = tag_end(prose, named) if is_letter(prose, name) else 0, closed = 0
    if not end:
        return 0
    cdef int role = ELEMENTS.find(prose, name, named), sort = GAP
    cdef bint bare = not closes and end == named + 1
    if bare and (role == UNLISTED or (
        sort_at(prose, name) == UPPER_LETTER and (
            sort_at(prose, name + 1) == LOWER_LETTER
            or (named == name + 1 and is_letter(prose, start - 1) and not is_letter(prose, end))
        )
    )):
        return 0  # a <placeholder>, a List<Table> or a Pair<A>
    if role >= FIRST_CODE:
        if not closes and not unclosed[0] >> role & 1:
            closed = element_end(prose, end, role)
            unclosed[0] |= (closed == 0) << role
        if not closed:
            keep(prose, end, letters_end(prose, end))
        end, sort = max(end, closed), PARAGRAPH if role >= FIRST_CODE_BLOCK else OBJECT
    elif role == BLOCK:
        sort = PARAGRAPH
    elif role == LINE_BREAK:
        cover(prose, start, end, GONE)
        rewrite(prose, start, c"\n")
        return end
    elif role != UNLISTED and not (bare and is_blank(prose, start - 1) and is_blank(prose, end)):
        sort = GONE
        if not closes and at(prose, letters_end(prose, end)) == c"<":
            if role == ITALIC:
                prose.glyphs[end].care |= MENTIONED
            elif not bare:
                keep_if_named(prose, end, letters_end(prose, end), named, end)
    cover(prose, start, end, sort)
    return end


cdef int read_entity(Prose* prose, int start) noexcept nogil:
    cdef int first = start + 1 + (at(prose, start + 1) == c"#"), end = first, i, base = 10, digit
    cdef long long character = 0
    while end < first + LONGEST_ENTITY and is_alphanumeric(prose, end):
        end += 1
    if at(prose, end) != c";":
        return 0
    if first == start + 1:
        character = ENTITIES.find(prose, first, end)
    else:
        if at(prose, first) | 32 == c"x":
            first, base = first + 1, 16
        for i in range(first, end):
            digit = at(prose, i) - c"0" if at(prose, i) <= c"9" else (at(prose, i) | 32) - c"a" + 10
            if digit >= base:
                return 0
            character = character * base + digit
    cdef int width = prose.glyphs[end].start + 1 - prose.glyphs[start].start
    if not 0 < character <= 0x10FFFF or width != end + 1 - start:
        return 0
    cover(prose, start, end + 1, GONE)
    rewrite(prose, start, c" " if character == 0xA0 else <uint32_t>character)
    prose.glyphs[start].width = width
    return end + 1


cdef int read_escape(Prose* prose, int start) noexcept nogil:
    """A terminal's control sequence. Colours and links take no room; others move the cursor."""
    cdef int i = start + 2
    if at(prose, start + 1) == c"[":
        while c"0" <= peek(prose, i) <= c"?":
            i += 1
        if c"@" <= at(prose, i) <= c"~":
            cover(prose, start, i + 1, GONE if at(prose, i) in (c"m", c"K") else GAP)
            return i + 1
    elif at(prose, start + 1) == c"]":
        while i < prose.length and peek(prose, i) not in (ESCAPE, BELL, c"\n"):
            i += 1
        if at(prose, i) == BELL or (at(prose, i) == ESCAPE and at(prose, i + 1) == c"\\"):
            i += 1 + (at(prose, i) == ESCAPE)
            cover(prose, start, i, GONE)
            return i
    elif at(prose, start + 1) == c"(" and at(prose, i) == c"B":  # what `tput sgr0` starts with
        cover(prose, start, i + 1, GONE)
        return i + 1
    return 0


cdef bint has_phrase(Prose* prose, int start, int end) noexcept nogil:
    cdef int i
    for i in range(start, end):
        if is_blank(prose, i) and is_letter(prose, i - 1) and is_letter(prose, i + 1):
            return True
    return False


cdef int read_command(Prose* prose, int start, Stack* braces) noexcept nogil:
    """A LaTeX command. The arguments of one that is not known to set text are names, or options."""
    cdef int named = letters_end(prose, start + 1), end, closed
    cdef int role = COMMANDS.find(prose, start + 1, named)
    if named == start + 1:
        return start + 2 if at(prose, named) in (c"\\", c"{", c"}", c"[", c"]") else 0
    end = named = named + (at(prose, named) == c"*")
    if role == SWITCH and at(prose, start - 1) == c"{" and is_blank(prose, end):
        pop(braces)
        push(braces, start - 1, min(end + 1, prose.length), GONE)
        return end
    if role in (INLINE, BLOCK) and at(prose, end) == c"{":
        push(braces, start, end + 1, GONE if role == INLINE else PARAGRAPH)
        end += 1
    else:
        while at(prose, end) in (c"[", c"{"):
            closed = closing(prose, end, c"]" if at(prose, end) == c"[" else c"}")
            if not closed or (
                at(prose, end) == c"{" and role != FIRST_CODE and has_phrase(prose, end, closed)
            ):
                break
            end = closed
        if end == named:
            return end
        cover(prose, start, end, OBJECT)
    if at(prose, start - 1) == c"~":
        rewrite(prose, start - 1, c" ")
    return end


cdef int read_link(Prose* prose, int start, int middle) noexcept nogil:
    """Markdown's [text](address) and [text][label], given the first two brackets."""
    cdef uint32_t opener = at(prose, middle + 1)
    cdef int end = 0, i = middle + 2
    if opener in (c"(", c"[") and not is_alphanumeric(prose, start - 1):  # not table[i][j]
        end = closing(prose, middle + 1, c")" if opener == c"(" else c"]")
    if not end:
        return 0
    if opener == c"(":
        while i < end and not is_blank(prose, i):
            i += 1
        if i < end and at(prose, i + 1) not in (c'"', c"'") and at(prose, middle + 2) != c"<":
            return 0  # two asides in a row
    elif end == middle + 3:
        keep(prose, start, middle)  # in [text][], the text is the label
    keep_if_named(prose, start + 1, middle, middle + 2, end)
    cdef bint image = at(prose, start - 1) == c"!"
    cover(prose, start - image, start + 1, GAP if image else GONE)
    cover(prose, middle, end, GAP if image else GONE)
    return end


cdef bint defines_label(Prose* prose, int start, int end) noexcept nogil:
    """Markdown's [label]: address."""
    cdef int i = end + 3
    if start and not is_line_end(at(prose, start - 1)) or at(prose, end + 1) != c":":
        return False
    while not is_blank(prose, i):
        if peek(prose, i) in (c"/", c"#") or (at(prose, i) == c"." and is_letter(prose, i + 1)):
            return True
        i += 1
    return False


cdef void keep_labels(Prose* prose) noexcept nogil:
    """Any [text] may name a link's definition, which would no longer be found."""
    cdef int i, opened = -1
    for i in range(prose.length):
        if at(prose, i) == c"[":
            opened = i
        elif at(prose, i) == c"]" and opened >= 0:
            keep(prose, opened, i)
            opened = -1


cdef void remove_markup(Prose* prose) noexcept nogil:
    cdef Stack brackets, braces
    cdef Opening opening
    cdef int i = 0, end, unclosed = 0
    cdef uint32_t character
    cdef bint has_labels = False
    brackets.depth = braces.depth = 0
    while i < prose.length:
        character, end = at(prose, i), 0
        if character == c"<":
            end = read_tag(prose, i, &unclosed)
        elif character == c"&":
            end = read_entity(prose, i)
        elif character == ESCAPE:
            end = read_escape(prose, i)
        elif character == c"\\":
            end = read_command(prose, i, &braces)
        elif character == c"{":
            push(&braces, i, i + 1, -1)
        elif character == c"}":
            opening = pop(&braces)
            if opening.sort >= 0:
                cover(prose, opening.start, opening.end, opening.sort)
                cover(prose, i, i + 1, opening.sort)
        elif character == c"[":
            push(&brackets, i, i + 1, GONE)
        elif character == c"]":
            opening = pop(&brackets)
            if opening.sort >= 0:
                end = read_link(prose, opening.start, i)
                has_labels = has_labels or (not end and defines_label(prose, opening.start, i))
        elif character == c"\n" and ends_paragraph(prose, i):
            brackets.depth = braces.depth = 0
        end = max(end, i + 1)
        if at(prose, i) == SOFT_HYPHEN and not is_blank(prose, end):
            cover(prose, i, i + 1, GONE)
        i = end
    if has_labels:
        keep_labels(prose)


cdef inline bint borders_emphasis(Prose* prose, int index, bint before) noexcept nogil:
    cdef uint32_t character = at(prose, index)
    if is_blank(prose, index) or sort_at(prose, index) in (QUOTE, TICK, DASH, GONE):
        return True
    if character in (c"*", c"_", c"~"):
        return True
    if before:
        return character in (c"(", c"[")
    return character in (c")", c"]", c".", c",", c";", c":", c"!", c"?", c"-")


cdef void remove_emphasis(Prose* prose) noexcept nogil:
    """Pairs of *, _ or ~~ around words. One word in double underscores is an __identifier__."""
    cdef Opening[3] openings
    cdef Opening* opening
    cdef int i = 0, end, k, last_blank = -1
    cdef uint32_t character
    for k in range(3):
        openings[k].start = -1
    while i < prose.length:
        character, end = at(prose, i), i + 1
        if is_blank(prose, i):
            last_blank = i
            if sort_at(prose, i) == PARAGRAPH:
                for k in range(3):
                    openings[k].start = -1
        elif character in (c"*", c"_", c"~"):
            end = run_end(prose, i)
            opening = &openings[0 if character == c"*" else 1 if character == c"_" else 2]
            if end - i > 3 or (character == c"~" and end - i != 2):
                pass
            elif opening.start >= 0 and opening.end - opening.start == end - i and (
                not is_blank(prose, i - 1) and borders_emphasis(prose, end, False)
            ):
                if character != c"_" or end - i == 1 or last_blank > opening.start:
                    cover(prose, opening.start, opening.end, GONE)
                    cover(prose, i, end, GONE)
                if character == c"*" and end - i == 1 and last_blank < opening.start:
                    prose.glyphs[opening.end].care |= MENTIONED
                opening.start = -1
            elif borders_emphasis(prose, i - 1, True) and not is_blank(prose, end):
                opening.start, opening.end = i, end
        i = end
