import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_noisyspell._kernels.lattice import Shape
from spacy_noisyspell._kernels.lexicon import Special


def judged(parts, text):
    tokens = parts.scanner.tokens(text)
    return [text[start:end] for start, end, _, shape in tokens if not shape & Shape.FROZEN]


plain_words = st.one_of(
    st.from_regex(r"[a-m]{1,2}(?:[p-z][a-m]){0,3}(?:['’][a-m])?", fullmatch=True),
    st.sampled_from(["ab" * 20, "ab" * 20 + "c"]),
)
gaps = st.sampled_from(
    [" ", "  ", ", ", ". ", "\n", "\r\n", " (", ") ", "—", ' "', "\u00a0", "?! "]
)


@given(st.lists(st.tuples(plain_words, gaps), max_size=12))
def test_plain_prose_is_cut_as_a_regular_expression_would(parts, pieces):
    text = "".join(word + gap for word, gap in pieces)
    expected = [word for word in re.findall(r"[a-z'’]+", text) if len(word) <= 40]
    assert judged(parts, text) == expected


@given(st.text(st.one_of(st.sampled_from("ab'-`~. \n/Zn"), st.characters()), max_size=60))
def test_tokens_of_any_text_are_in_order_and_in_bounds(parts, text):
    tokens = parts.scanner.tokens(text)
    offsets = [offset for start, end, _, _ in tokens for offset in (start, end)]
    assert offsets == sorted(offsets) and offsets[-1] <= len(text)
    assert all(0 <= word < parts.lexicon.size for _, _, word, _ in tokens)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("see `the code` here", ["see", "here"]),
        ("a ``b ` c`` d", ["a", "d"]),
        ("one `unclosed two", ["one", "unclosed", "two"]),
        ("don`t go", ["don`t", "go"]),
        ("up\n```py\ncode\n```\ndown", ["up", "down"]),
        ("up\n~~~~\ncode\n~~~\nstill\n~~~~\ndown", ["up", "down"]),
        ("up\n```\nnever closed", ["up"]),
        ("run --verbose or -v", ["run", "or"]),
        ("wait...what", ["wait", "what"]),
        ("an e-mail, a well-built one", ["an", "a", "well", "built", "one"]),
        ("infor-\nmation here", ["here"]),
        ("goin' home, 'quoted' word", ["home", "quoted", "word"]),
        ("I do n't know", ["I", "know"]),
        ("zuuu zoooond", []),
    ],
)
def test_what_is_judged(parts, text, expected):
    assert judged(parts, text) == expected


def test_a_wrapped_line_does_not_end_the_sentence(parts):
    def boundaries(text):
        return parts.scanner.word_ids(text).tolist().count(Special.BOUNDARY)

    assert boundaries("it goes\non") == boundaries("it goes\r\non") == 2
    assert boundaries("it goes\n\non") == boundaries("it goes\nOn") == 3
