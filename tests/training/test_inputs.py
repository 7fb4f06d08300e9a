"""Every kind of input, as people save it, and what is said when it is unusable."""

import gzip
import json
import lzma
import unicodedata

import pytest
import spacy
from spacy.tokens import DocBin
from support import noisyspell, succeeded, train, write

from spacy_noisyspell._files.lists import read_counted_words
from spacy_noisyspell._model.parts import Parts
from spacy_noisyspell._training.inputs.corpus import list_files, read_documents
from spacy_noisyspell._training.inputs.hunspell import read_hunspell

DOCUMENTS = ["Der Bär schläft.\nEr träumt.", "Die Möwe fliegt."]
PLAIN = "\n\n".join(DOCUMENTS)
PIPELINE_META = '{"components": ["noisyspell"]}'
ARPA = """\\data\\
ngram 1=4
ngram 2=2

\\1-grams:
-99\t<s>\t-0.3
-0.5\t</s>
-0.4\tGrüne\t-0.2
-0.6\twiese

\\2-grams:
-0.1\t<s> Grüne
-0.05\tGrüne wiese

\\end\\
"""


def test_every_form_of_text_gives_the_same_documents(tmp_path):
    write(tmp_path / "a.txt", PLAIN)
    write(tmp_path / "b.txt.gz", gzip.compress(PLAIN.replace("\n", "\r\n").encode("utf-16")))
    write(tmp_path / "c.txt.xz", lzma.compress(PLAIN.replace("\n", "\r").encode("cp1252")))
    write(tmp_path / "d.txt", "\ufeff" + unicodedata.normalize("NFD", PLAIN) + "\n\n\n")
    (tmp_path / "deeper").mkdir()
    write(
        tmp_path / "deeper/e.jsonl", "\n\n".join(json.dumps({"text": text}) for text in DOCUMENTS)
    )
    DocBin(docs=spacy.blank("de").pipe(DOCUMENTS)).to_disk(tmp_path / "f.spacy")
    write(tmp_path / "README.md", "About this folder.")
    write(tmp_path / "picture.png", b"\0")
    assert [list(read_documents(path)) for path in list_files([tmp_path])] == [DOCUMENTS] * 6


def test_word_lists_with_and_without_counts(tmp_path):
    path = write(tmp_path / "words", "plain\ntab\t12\nspace 3\ncomma,4.5\nNew York\nB12\n")
    assert read_counted_words(path) == [
        ("plain", None),
        ("tab", 12),
        ("space", 3),
        ("comma", 4.5),
        ("New York", None),
        ("B12", None),
    ]


@pytest.mark.parametrize(
    ("declared", "encoding"),
    [("ISO8859-1", "latin-1"), ("UTF-8", "utf-8-sig"), ("UTF-8", "utf-16")],
)
def test_hunspell(tmp_path, declared, encoding):
    pytest.importorskip("spylls")
    aff = f"SET {declared}\nNOSUGGEST !\nNEEDAFFIX n\nPFX U Y 1\nPFX U 0 un .\n"
    aff += "SFX S Y 2\nSFX S y ies y\nSFX S 0 s [^y]\n"
    write(tmp_path / "x.aff", aff.replace("\n", "\r\n").encode(encoding))
    write(tmp_path / "x.dic", "4\ntidy/US\ncafé/S\ndrat/!\nscissor/Sn".encode(encoding))
    assert read_hunspell(tmp_path / "x.dic")[:2] == (
        {"tidy", "tidies", "untidy", "untidies", "café", "cafés", "drat", "scissors"},
        {"drat"},
    )


def test_an_arpa_model_is_enough_to_train_from(tmp_path):
    parts = Parts(train(mode="scratch", language="de", arpa=[write(tmp_path / "lm.arpa", ARPA)]))
    green, meadow = parts.id_of("grüne"), parts.id_of("wiese")
    assert parts.ngrams.costs([0, green, meadow])[1:] == pytest.approx(
        [0.1 * 2.303, 0.05 * 2.303], abs=0.07
    )


@pytest.mark.parametrize(
    ("option", "name", "content", "message"),
    [
        (None, "a.txt", b"", "a.txt:1: the file holds no text"),
        (None, "a.txt", b"12 34", "a.txt:1: the text holds no words"),
        (None, "a.txt", b"one\n\0", "a.txt:2: this is a binary file"),
        (None, "a.txt.gz", gzip.compress(b"text" * 99)[:-9], "damaged or cut short"),
        (None, "a.jsonl", b'{"text": "a"}\n[', "a.jsonl:2: not valid JSON"),
        (None, "a.spacy", b"nothing", "a.spacy: not a DocBin"),
        ("--words", "w.txt", b"\n\n", "w.txt:1: the file has no entries"),
        ("--words", "w.txt", b"a\t1\nb\tmany", "w.txt:2: 'b\\tmany' is not a word and a count"),
        ("--pairs", "p.txt", b"teh the", "p.txt:1: 'teh the' is not a pair"),
        ("--confusion-sets", "s.txt", b"a b\nalone", "s.txt:2: a confusion set needs two"),
        ("--arpa", "lm", ARPA.replace("-0.05", "x").encode(), "lm:13: expected a log probability"),
        ("--arpa", "lm", ARPA.partition("-0.05")[0].encode(), "cut short"),
        ("--config", "c.cfg", b"[other]", "not a config with a [tables] section"),
        ("--config", "c.cfg", b"[tables]\norder = 9", "order must be from 2 to 5"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unusable_input_is_named_and_earlier_tables_stay(
    tmp_path, option, name, content, message
):
    (tmp_path / "out").mkdir()
    earlier = write(tmp_path / "out" / "meta.json", PIPELINE_META)
    arguments = [*filter(None, [option]), write(tmp_path / name, content)]
    result = noisyspell(
        "train", *arguments, "--from-scratch", "--language", "de", "--quiet", "-o", earlier.parent
    )
    (line,) = result.stderr.decode().splitlines()
    assert result.returncode == 2 and message in line
    assert list(earlier.parent.iterdir()) == [earlier] and earlier.read_text() == PIPELINE_META


def test_a_folder_of_other_files_is_not_written_into(tmp_path):
    text = write(tmp_path / "a.txt", PLAIN)
    result = noisyspell("train", text, "-o", tmp_path)
    assert result.returncode == 2 and b"something other than" in result.stderr


def test_training_again_keeps_the_words_added_since(tmp_path):
    words = write(tmp_path / "words.txt", "Wiese\nWald\n")
    command = [
        "train",
        "--from-scratch",
        "--language",
        "de",
        "--words",
        words,
        "-o",
        tmp_path / "out",
    ]
    succeeded(noisyspell(*command))
    nlp = spacy.load(tmp_path / "out")
    nlp.get_pipe("noisyspell").add_words(["Waldweise"])
    nlp.to_disk(tmp_path / "out")
    succeeded(noisyspell(*command))
    assert (
        spacy.load(tmp_path / "out").get_pipe("noisyspell").suggest("waldweis")[0][0] == "Waldweise"
    )
