"""Users' encodings, lists and records are read rightly, or refused with the cause."""

import pytest
from support import pipeline, write

from spacy_noisyspell._errors import NoisyspellError
from spacy_noisyspell._evaluation.datasets import read_labelled
from spacy_noisyspell._files.lists import read_pairs
from spacy_noisyspell._files.text import TextFile
from spacy_noisyspell._training.inputs.corpus import read_documents

FILLER = "This line is fine as it is.\n" * 4000
CODESPELL = (
    "wich->which, witch,\nteh->the\nclas->class, disabled as it is a name\nthx\tthanks, pal\n"
)


def read(folder, content, encoding=None):
    return "".join(TextFile(write(folder / "a.txt", content), encoding).lines())


@pytest.mark.parametrize("chunk", [4, 5, 7, 1000])
def test_lines_end_at_each_kind_of_line_end_and_nowhere_else(tmp_path, monkeypatch, chunk):
    monkeypatch.setattr("spacy_noisyspell._files.text._CHUNK", chunk)
    lines = ["one\r\n", "\r\n", "two\r", "a long third line\n", "\n", "form\ffeed\u2028and end"]
    assert list(TextFile(write(tmp_path / "a.txt", "".join(lines))).lines()) == lines


@pytest.mark.parametrize("lead", ["", "We met him. ", FILLER], ids=["alone", "mixed", "late"])
@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Привет, как дела?", "cp1251"),
        ("Он сказал «да».", "cp1251"),
        ("Привет, как дела?", "koi8-r"),
        ("你好，世界", "gbk"),
        ("the 中 sign", "gbk"),
        ("안녕하세요 여러분", "cp949"),
        ("こんにちは", "shift_jis"),
        ("Καλημέρα", "cp1253"),
        ("Żółta książka leży", "cp1250"),
    ],
)
def test_another_code_page_is_not_taken_for_windows_1252(tmp_path, lead, text, encoding):
    content = (lead + text).encode(encoding)
    with pytest.raises(NoisyspellError, match=rf"a.txt:{lead.count(chr(10)) + 1}: the encoding"):
        read(tmp_path, content)
    assert read(tmp_path, content, encoding) == lead + text


@pytest.mark.parametrize(
    "text",
    [
        "é",
        "“It’s £5…” — ½ of 20 °C ± 1™",
        "« À l’été », dit-il à sa sœur.",
        "Er sagte „groß“ und Grüße.",
        "¿Él? ¡Sí! Informação, ações, pääsy.",
        "Það þýðir að þú átt þá bók.",
        "•••• §§ ©® 5 µm²",
    ],
)
def test_windows_1252_is_read(tmp_path, text):
    assert read(tmp_path, text.encode("cp1252")) == text


@pytest.mark.parametrize("gap", ["", FILLER], ids=["near", "far"])
@pytest.mark.parametrize("stray_first", [True, False])
def test_utf8_with_a_stray_byte_is_refused(tmp_path, gap, stray_first):
    parts = [b'{"text": "caf\xe9"}\n', gap.encode(), '{"text": "it’s naïve"}\n'.encode()]
    with pytest.raises(NoisyspellError, match="the encoding is .*mixed"):
        read(tmp_path, b"".join(parts if stray_first else parts[::-1]))


def test_codespell_lists_give_their_first_word(tmp_path):
    path = write(tmp_path / "list.txt", CODESPELL)
    meant = ["which", "the", "class", "thanks, pal"]
    assert [pair[1] for pair in read_pairs(path)] == meant
    assert [text.errors[0].meant for text in read_labelled(path)] == meant


def test_context_chooses_where_a_codespell_list_does_not(tmp_path):
    _, speller = pipeline()
    with pytest.warns(UserWarning, match="'wich' and 1 more"):
        speller.add_replacements(write(tmp_path / "list.txt", CODESPELL))
    assert speller.correct("I know wich one, thx") == "I know which one, thanks, pal"
    assert speller.suggest("teh") == [("the", 1)] and len(speller.suggest("wich")) > 1


def test_training_passes_over_records_with_no_text(tmp_path):
    path = write(tmp_path / "a.jsonl", '{"text": null}\n{"text": "One."}\n{"id": 3}\n')
    with pytest.warns(UserWarning, match="2 of 3 records"):
        assert list(read_documents(path)) == ["One."]
