"""What each format hides, and that a document reads the same whole or in passages."""

import pickle
import sys
from pathlib import PurePath

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import python, succeeded

from spacy_noisyspell._errors import NoisyspellError
from spacy_noisyspell._methods import resolve_method
from spacy_noisyspell._model.findings import Finding, corrected
from spacy_noisyspell._model.full import FullMethod
from spacy_noisyspell._model.markup import MARKUPS, markup_of, passages, whole
from spacy_noisyspell._model.speller import Speller
from spacy_noisyspell._model.tables import bundled_tables
from spacy_noisyspell._model.user_words import UserWords

# In these, `definately` is prose and must change, and `recieved` is not and must stay.
DOCUMENTS = {
    "text": """\
It is definately here.

```
we recieved it

we recieved it
```

> It is <b>definately</b> here.
""",
    "markdown": """\
---
title: we recieved it

more: we recieved it
---
# It is definately here

    we recieved it

- It is definately here.

    It is definately an item, not code.

        we recieved it

  ~~~
  we recieved it

  we recieved it
  ~~~

<div>It is definately here.<pre>

we recieved it
</pre></div>

The `<script>` is definately $a recieved b$ or [recieved] or {{ we recieved it }}.

<!--

we recieved it -->

| It is | definately here |
| --- | --- |
| `we \\| recieved it` | It is definately here |

[label]: a.md "we recieved it"
""",
    "html": """\
<!DOCTYPE html><title>It is definately here</title><style>

a > b { we recieved it }</style><script>if (a<b) { we recieved it }</script>
<!-- a > b

we recieved it --><my-tag title="a > b

we recieved it" hidden>It is definately
here.</my-tag><PRE><code>a</code> we recieved it</PRE><svg/>It is definately here.
<p>It is <code>we recieved it</p><p translate="no">we recieved it</p>
<dt class="sig py">get(<em>recieved</em>)</dt><dd>We have definately <em>recieved</em> it.</dd>
""",
    "rst": """\
It is definately here
~~~~~~~~~~~~~~~~~~~~~

It is definately this::

    we recieved it

    we recieved it

- It is definately an item::

      we recieved it

  It is definately here.

.. code-block:: text

   we recieved it

.. note:: It is definately here.

   It is definately here.

.. function:: get(recieved)
   :module: we recieved it

   We have definately *recieved* it, as |we recieved it| and [recieved]_ say.

   :param recieved: It is definately here.
   :rtype: we recieved it

.. we recieved it

>>> print(a)
we recieved it
""",
    "latex": r"""\documentclass{article}
we recieved it

\begin{document}
\section[short]{It is definately here}
It is ``definately'' $we \$ recieved it$ here. % we recieved it
It costs 5\% and is~definately \verb|we recieved it| \[ we recieved it \]
\begin{verbatim}
we recieved it $

\end{verbatim}
\begin{itemize}[we recieved it] \item It is \href{recieved}{definately} here. \end{itemize}
\newcommand{\a}[1]{{we}

recieved it} It is {\bf definately} {\tt we recieved it} \cite{we recieved it}.
\begin{align*} we recieved it \end{align*}
""",
    "subtitles": """\
WEBVTT we recieved it

NOTE
we recieved it

we recieved it
00:01.000 --> 00:02.000 we recieved it
<v We recieved>It is <c.red>definately</c> here.

2
00:00:02,100 --> 00:00:03,000
{\\an8}It is definately here.
""",
}


def find_in(speller, passage, threshold, counts=None):
    return speller.find_each([passage], [()], threshold, 1, counts)[0]


@pytest.fixture(scope="module")
def spellers():
    return {m: Speller(bundled_tables(), UserWords(), FullMethod, True, m) for m in MARKUPS}


def correct(speller, text):
    findings = speller.find(text, (), 0.5, 1)
    return corrected(text, [finding for finding in findings if finding.confidence >= 0.5])


def visible(prose):
    return prose.count("definately"), prose.count("recieved")


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("markup", MARKUPS)
def test_prose_is_corrected_and_the_rest_stays(markup, line_end):
    user = UserWords().replacing({"definately": "definitely", "recieved": "received"})
    speller = Speller(bundled_tables(), user, FullMethod, True, markup)
    text = DOCUMENTS[markup].replace("\n", line_end)
    assert correct(speller, text) == text.replace("definately", "definitely")


@pytest.mark.parametrize("size", [1, 10, 40])
@pytest.mark.parametrize("markup", MARKUPS)
def test_what_is_open_stays_open_across_passages(markup, size):
    text = DOCUMENTS[markup]
    blocks = [block + "\n" for block in text.split("\n\n")]
    lines = [line for block in blocks for line in (block, "\n")]
    found = list(passages(lines, markup, size))
    assert len(found) > 1 and "".join(passage.text for passage in found) == "".join(lines)
    assert visible("".join(passage.prose for passage in found)) == (text.count("definately"), 0)


def test_context_reaches_a_passage_across_much_markup():
    code = ["```\n", *["print(1)\n"] * 700, "```\n"]
    lines = ["The first words.\n", *code, "\n", *code, "The last words.\n"]
    first, second = passages(lines, "markdown", 6000)
    assert "The last words." in first.after and "The first words." in second.before


def test_passages_come_before_the_input_ends():
    for markup in MARKUPS:
        endless = iter(lambda: "<!-- ``` \\begin{verbatim} and on it goes\n", None)
        assert len(next(passages(endless, markup, 100)).text) < 600


def cues(first, second, resumes="00:00:03"):
    times = "00:00:01,000 --> 00:00:02,900", f"{resumes},000 --> 00:01:00,000"
    return f"1\n{times[0]}\n{first}\n\n2\n{times[1]}\n{second}\n"


def test_a_sentence_runs_across_cues_and_passages(spellers):
    speller = spellers["subtitles"]
    text = cues("I think this one is better", "then the old one.")
    assert correct(speller, text) == text.replace("then", "than")
    parts = passages(text.splitlines(keepends=True), "subtitles", 20)
    assert [f.replacement for part in parts for f in find_in(speller, part, 0.5)] == ["than"]
    for doubtful in (text.replace("00:00:03", "00:00:30"), cues("We call the...", "...police.")):
        assert correct(speller, doubtful) == doubtful


def test_a_title_or_a_table_keeps_its_width(spellers):
    for layout in ("{}\n" + "=" * 25, "+" + "-" * 27 + "+\n| {} |", "==  ==\na   {}\n==  =="):
        same, longer = (layout.format(f"Read the {w} guide") for w in ("seperate", "instalation"))
        assert correct(spellers["rst"], same) == same.replace("seperate", "separate")
        assert correct(spellers["rst"], longer) == longer


def test_counts_carry_a_recurring_word_across_passages(spellers):
    speller = spellers["text"]
    lines = ["We moved the service to the new clustr last week.\n"]
    lines += ["\n", "It was fine. " * 200 + "\n", "\n", "The clustr is fast. " * 5]
    parts = list(passages(lines, "text", 20))
    counts = speller.new_counts()
    for part in parts:
        speller.count(part, counts)

    def confidence(findings):
        return next((f.confidence for f in findings if f.start < 50), 0)

    together = confidence(find_in(speller, parts[0], 0, pickle.loads(pickle.dumps(counts))))
    assert together < confidence(find_in(speller, parts[0], 0))


class EveryWord:
    default_threshold = 0.5

    def __init__(self, parts, real_words):
        pass

    def find(self, text, spared, threshold, n):
        return [Finding(start, start + 3, "nonword", True, [("new", 1.0)]) for start in (0, 3, 6)]


def test_other_methods_get_the_prose_and_cannot_touch_markup():
    own = Speller(bundled_tables(), UserWords(), EveryWord, True, "html")
    assert correct(own, "<b>old</b>") == "<b>new</b>" and own.new_counts() is None
    classic = Speller(bundled_tables(), UserWords(), resolve_method("channel"), True, "latex")
    assert correct(classic, r"\emph{recieved} $a recieved$") == r"\emph{received} $a recieved$"


def test_formats_by_suffix_and_by_name(spellers):
    names = ["a.MD", "a.htm", "a.rst.gz", "a.tex", "a.vtt", "a.txt", "md"]
    assert [markup_of(PurePath(name)) for name in names] == [*MARKUPS[1:], "text", "text"]
    assert pickle.loads(pickle.dumps(spellers["rst"])).markup == "rst"
    with pytest.raises(NoisyspellError, match="one of text, markdown"):
        Speller(bundled_tables(), UserWords(), FullMethod, True, "word")


def test_no_parser_is_imported_until_it_is_needed():
    code = "import sys, spacy_noisyspell._model.speller; print('markdown_it' in sys.modules)"
    assert succeeded(python("-c", code)).strip() == "False"


SIGNS = r"""
    < <b> </b> <pre> </pre> <a x=" > <!-- --> &amp; ` ``` * _ [ ]( ) ] $ $$ { } {{ \ \emph{ \a{ \[
    \begin{a} \begin{verbatim} \verb| % | :: .. :a: === --- # - 1. >>> ... 00:01.0-->00:02.0
"""
PIECES = [*SIGNS.split(), "\n", "\n\n", "\r", "    ", "\t", "\ufeff", "e\u0301", "=\n", "-\n"]
WORDS = [" ", " teh ", "recieved", " alot ", " infor mation ", " dont "]
documents = st.lists(
    st.sampled_from(PIECES) | st.sampled_from(WORDS) | st.text(max_size=3), max_size=30
).map("".join)


@pytest.mark.parametrize("markup", MARKUPS)
@settings(max_examples=100)
@given(text=documents, size=st.sampled_from([0, 5]))
def test_in_any_text_only_words_change(spellers, markup, text, size):
    speller = spellers[markup]
    found = [(text, speller.find(text, (), 0.5, 1))]
    for passage in passages(text.splitlines(keepends=True), markup, size):
        assert len(passage.prose) == len(passage.text)
        found.append((passage.text, find_in(speller, passage, 0.5)))
    assert "".join(part for part, _ in found[1:]) == text
    for part, findings in found:
        done = 0
        for start, end, *_ in findings:
            assert done <= start < end <= len(part)
            assert all(c.isalpha() or c in " '`’‘´\u0301" for c in part[start:end])
            done = end


def calls_to_mask(text, markup):
    calls = 0

    def count(frame, event, argument):
        nonlocal calls
        calls += 1

    sys.setprofile(count)
    try:
        whole(text, markup)
    finally:
        sys.setprofile(None)
    return calls


@pytest.mark.parametrize("markup", MARKUPS[1:])
def test_work_grows_in_step_with_unclosed_and_nested_markup(markup):
    """This cannot see inside a regular expression: benchmarks/markup.py does."""
    whole("", markup), whole("a", markup)
    for sign in SIGNS.split():
        for gap in (" ", " a\n"):
            short, long = (calls_to_mask((sign + gap) * n, markup) for n in (50, 200))
            assert long <= 5 * short, sign
