"""The oracle is the plain text: whatever it is dressed in, the same prose must be found."""

import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_noisyspell._kernels.glyphs import AS_GAP, AS_OBJECT, AS_PARAGRAPH
from spacy_noisyspell._kernels.lattice import Shape

SHOWN = {AS_GAP: "…", AS_OBJECT: "□", AS_PARAGRAPH: "¶"}


def prose(parts, text):
    """With each run of blanks or objects as one sign."""
    shown = ""
    for character in parts.scanner.finder.read(text)[0]:
        sign = SHOWN.get(character, character)
        shown += "" if sign in "…□¶ " and shown.endswith(sign) else sign
    return shown


def with_shape(parts, text, shape):
    return [text[start:end] for start, end, _, found in parts.scanner.tokens(text) if found & shape]


words = st.lists(st.from_regex(r"[c-l]{2,9}", fullmatch=True), min_size=1, max_size=25)
dresses = st.sampled_from(
    [
        ("", ""),
        ("<em>", "</em>"),
        ('<A HREF="x>y" download>', "</A>"),
        ("_", "_"),
        ("**", "**"),
        ("~~", "~~"),
        ("**_", "_**"),
        ("[", "](a_(b).md 'A title')"),
        ("[", "][ref]"),
        ("\\textbf{\\emph{", "}}"),
        ("{\\em ", "}"),
        ("\x1b[1;31m", "\x1b[0m"),
        ("\x1b]8;;a.txt\x07", "\x1b]8;;\x1b\\"),
        ("\u200b", "\ufeff"),
    ]
)


@given(words, st.data())
def test_inline_markup_leaves_the_words_and_their_offsets(parts, words, data):
    text, offsets = "", []
    for word in words:
        before, after = data.draw(dresses)
        offsets += range(len(text + before), len(text + before + word))
        offsets.append(len(text + before + word + after))
        text += before + word + after + data.draw(st.sampled_from([" ", "&nbsp;", "&#x20;"]))
    read = parts.scanner.finder.read(text + "z")
    assert read == (" ".join([*words, "z"]), [*offsets, len(text)])


@given(
    words,
    st.sampled_from(["", "  ", "> ", ">> ", "# ", "    // ", " * ", "> # "]),
    st.integers(25, 60),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_wrapped_lines_are_read_as_one(parts, words, margin, width, line_end):
    sentence = " ".join(words).capitalize()
    text = "".join(margin + line + line_end for line in textwrap.wrap(sentence, width))
    assert parts.scanner.finder.read(text)[0] == sentence


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("<li>one</li><li>two", "one¶two"),
        ("a <code>b c</code> d <pre>e</pre>f", "a □ d¶f"),
        ("a List<Table> or <your name> or x <b and y> z", None),
        ("the <b> tag", "the … tag"),
        ("caf&eacute; &amp; R&D &madeup;", "café & R&D &madeup;"),
        ("table[i][j] and [one](or two)", None),
        ("![a cat](c.png) sat", "…a cat… sat"),
        ("see~\\cite[p. 3]{ab, cd} and \\todo{do it}", "see □ and \\todo{do it}"),
        ("__init__ and __very bold__, *args and a_b_", "__init__ and very bold, *args and a_b_"),
        ("use :py:func:`open` now", "use □ now"),
        ("@ann @bob_2 Hello @cy", " Hello @cy"),
        ("mem-\nbers, well-\nbuilt, mem- bers", "members, well-built, members"),
        ("pre- and post-war, nice- very nice", None),
        ("> mem\xad\n> bers and mem=\r\nbers", "members and members"),
        ("It was late.We left. Ask him/her", "It was late!We left. Ask him,her"),
        ("call fmt.Println or see example.it now", None),
        ("in docs/instalation or the sender/reciever folder", None),
        ("Shopping\n- milk\n- eggs", "Shopping¶- milk¶- eggs"),
        ("# Title\ntext", "Title¶text"),
        ("We went to\nParis", "We went to…Paris"),
        ("Good news\nThe end", "Good news\nThe end"),
    ],
)
def test_what_is_read(parts, text, expected):
    assert prose(parts, text) == (expected or text)


@pytest.mark.parametrize(
    ("text", "before", "after"),
    [
        ("We call the\n`read` function", ["the"], []),
        ("Good news\nThe end", ["news"], ["The"]),
        ("Such as the\n\n```\ncode\n```\n\nwhich is", ["the"], ["which"]),
        ("The *flags* say <code>a</code> is", ["flags", "say"], ["flags", "is"]),
        ("It is *so* good", [], []),
        ("@ann @bob were here", [], ["were"]),
        ("milk\neggs", ["milk"], ["eggs"]),
        (f"If {AS_OBJECT} then", ["If"], ["then"]),
        ("It ended.\nThen it\nbegan.\n\nagain", [], []),
    ],
)
def test_words_beside_what_cannot_be_known_say_so(parts, text, before, after):
    assert with_shape(parts, text, Shape.UNKNOWN_AFTER) == before
    assert with_shape(parts, text, Shape.UNKNOWN_BEFORE) == after


@pytest.mark.parametrize(
    "text",
    [
        "We <b>rec</b>ieved it.",
        "We rec&shy;ieved it.",
        "We recie-\nved it.",
        "We recie- ved it.",
        "We recieved (sic) it.",
        'We "recieved" [_sic_] it.',
        "This is the infor <b>mation</b> you wanted.",
        "This is the infor\nmation you wanted.",
        "Install [recieve](https://example.org/recieve) first.",
        "Read the [documantation][] first.",
        "Read the [documantation] first.\n\n[documantation]: docs/a.md",
        "Type <kbd>recieve</kbd> or \\texttt{recieve it}.",
    ],
)
def test_what_a_correction_would_damage_stays(nlp, text):
    assert nlp(text)._.corrections == []


SIGNS = r"""
    ` `` ``` ~~~ < <a <b> <code> </ <br> & &# [ ]( [a]( [a][ [a]: { \emph{ \a{ \a[
    * _ ** @a (sic) a/ a. a- a= a' : # > |
"""
OPENINGS = [*SIGNS.split(), '<a b="', "\x1b[", "\x1b]"]


@pytest.mark.parametrize("gap", ["", " ", "a", " a\n", "\n"])
def test_work_grows_in_step_with_unclosed_and_nested_markup(parts, gap):
    work = parts.scanner.finder.work
    for opening in OPENINGS:
        for closing in ("", "]}</b>)"):
            short, long = (work((opening + gap) * n + closing * n) for n in (2000, 8000))
            assert long <= 5 * short + 100, opening


@given(st.lists(st.sampled_from([*OPENINGS, *"])}>;\n\r \xadaZ", "amp;", "</code>"]), max_size=30))
def test_offsets_of_any_text_rise(parts, pieces):
    text = "".join(pieces)
    read, offsets = parts.scanner.finder.read(text)
    assert offsets == sorted(set(offsets)) and all(offset < len(text) for offset in offsets)
    assert all(text[at] in (c, "&") for c, at in zip(read, offsets, strict=True) if c.isalpha())
