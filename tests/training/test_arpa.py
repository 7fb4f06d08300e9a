"""ARPA files as KenLM writes them give the same tables as their plainer equals."""

import pytest
from support import train, write

from spacy_noisyspell._errors import NoisyspellError
from spacy_noisyspell._kernels.lexicon import Special
from spacy_noisyspell._model.parts import Parts
from spacy_noisyspell._model.tables import Tables
from spacy_noisyspell._training.inputs.arpa import read_arpa
from spacy_noisyspell._training.ngrams.language_model import from_listed

WORDS = ["-1.2\t<unk>\t0", "-99\t<s>\t-0.3", "-0.7\t</s>\t0", "-0.4\tgrüne\t-0.2", "-0.6\twiese\t0"]
PAIRS = ["-0.1\t<s> grüne", "-0.2\tgrüne wiese", "-0.9\tgrüne <unk>"]


def arpa(*levels):
    header = [f"ngram {order}={len(rows)}" for order, rows in enumerate(levels, start=1)]
    sections = ["\n".join([f"\\{n}-grams:", *rows]) for n, rows in enumerate(levels, start=1)]
    return "\n\n".join(["\n".join(["\\data\\", *header]), *sections, "\\end\\\n"])


def tables_of(folder, text):
    return train(mode="scratch", language="de", arpa=[write(folder / "lm.arpa", text)])


def test_the_boundary_is_as_likely_as_the_end_of_a_sentence(tmp_path):
    listed = read_arpa(write(tmp_path / "lm", arpa(WORDS, PAIRS).replace("-99", "0")))
    model = from_listed(listed, {"grüne": 6, "wiese": 7}.get, 8)
    assert model.probabilities[0][Special.BOUNDARY] == pytest.approx(10**-0.7)
    assert model.backoffs[0][Special.BOUNDARY] == pytest.approx(10**-0.3)


@pytest.mark.parametrize(("usual", "other"), [("-99", "0"), ("<unk>", "<UNK>"), ("\n", "\r\n")])
def test_conventions_that_mean_the_same(tmp_path, usual, other):
    text = arpa(WORDS, PAIRS)
    expected = tables_of(tmp_path, text).to_bytes()
    assert tables_of(tmp_path, text.replace(usual, other)).to_bytes() == expected


@pytest.mark.parametrize("word", ["10\xa0000", "\xa0", "a\u3000", "\u2028a", "a\x85b", "a\x1fb"])
def test_words_are_split_only_at_ascii_white_space(tmp_path, word):
    text = arpa([*WORDS, f"-2\t{word}"], [*PAIRS, f"-1\twiese {word}"])
    model = read_arpa(write(tmp_path / "lm", text))
    assert [model.words[number] for number in model.rows[1][-1]] == ["wiese", word]
    assert tables_of(tmp_path, text).meta["order"] == 2


@pytest.mark.parametrize("levels", [[PAIRS, []], [PAIRS, [], []], [[]], [[], []]])
@pytest.mark.parametrize("with_sections", [True, False])
def test_an_order_may_be_empty(tmp_path, levels, with_sections):
    text = arpa(WORDS, *levels)
    if not with_sections:
        text = text.replace(f"\\{len(levels) + 1}-grams:", "")
    tables_of(tmp_path, text).save(tmp_path / "tables")
    parts = Parts(Tables.open(tmp_path / "tables"))
    words = [Special.BOUNDARY, parts.id_of("grüne"), parts.id_of("wiese"), Special.BOUNDARY]
    lower = Parts(tables_of(tmp_path, arpa(WORDS, levels[0])))
    assert parts.ngrams.costs(words) == lower.ngrams.costs(words)
    if levels[0]:
        assert parts.ngrams.costs(words)[1:3] == pytest.approx([0.23, 0.46], abs=0.07)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (arpa([], []), "the model has no words"),
        (arpa(WORDS, PAIRS).replace("\\2-grams", "\\1-grams"), "lm:12: orders must rise"),
        (arpa(WORDS, PAIRS).partition("\\2-grams")[0], "cut short"),
    ],
    ids=["empty", "repeated", "cut"],
)
def test_an_unusable_model_is_explained(tmp_path, text, message):
    with pytest.raises(NoisyspellError, match=message):
        read_arpa(write(tmp_path / "lm", text))
