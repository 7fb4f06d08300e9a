"""Hunspell's conversions and NOSUGGEST, from the dictionary to the corrected text."""

import shutil
import subprocess

import pytest
from support import pipeline, train, write

from spacy_noisyspell._training.inputs.hunspell import read_hunspell
from spacy_noisyspell._training.inputs.hunspell_conversions import Conversion

pytest.importorskip("spylls")

LIGATURES = "ICONV 2\nICONV ij ĳ\nICONV IJ Ĳ\nOCONV 2\nOCONV ĳ ij\nOCONV Ĳ IJ\n"
DUTCH = LIGATURES + "FORBIDDENWORD F\nSFX D Y 1\nSFX D ĳ ĳden ĳ\nSFX S Y 1\nSFX S 0 s .\n"
DUTCH_ENTRIES = "wĳ wil rĳ/D vrĳdag Ĳssel bĳ/S bĳs/F"
ELISION = "ICONV 2\nICONV ’ '\nICONV ﬁ fi\nOCONV 1\nOCONV ' ’\n"
DIGRAPHS = "ICONV 1\nICONV cx ĉ\n"
WITHHOLDING = "NOSUGGEST !\nSFX N Y 1\nSFX N 0 n .\n"


def dictionary(folder, affixes, entries):
    write(folder / "x.aff", f"SET UTF-8\n{affixes}")
    return write(folder / "x.dic", "\n".join(["9", *entries.split(), ""]))


def trained(folder, language, affixes, entries):
    path = dictionary(folder, affixes, entries)
    train(mode="scratch", language=language, hunspell=[path]).save(folder / "tables")
    return pipeline(language, model=str(folder / "tables"))


@pytest.mark.parametrize(
    ("pairs", "word", "converted"),
    [
        ([], "abc", "abc"),
        ([("a", "1"), ("ab", "2"), ("b", "3")], "aabb", "123"),
        ([("a", "b"), ("b", "c")], "ab", "bc"),
        ([("a", "1"), ("_a", "2"), ("a_", "3"), ("_a_", "4")], "aaa", "213"),
        ([("a", "1"), ("_a", "2"), ("a_", "3"), ("_a_", "4")], "a", "4"),
        ([("_a", "2"), ("a_", "3")], "a", "3"),
        ([(".", "\\1"), ("b", "x_y")], "a.b", "a\\1x y"),
    ],
)
def test_conversion(pairs, word, converted):
    assert Conversion(pairs)(word) == converted


CONVERTED = [
    (DUTCH, DUTCH_ENTRIES, "wij wil rij rijden vrijdag IJssel bij", ""),
    (ELISION + "WORDCHARS '\n", "aujourd'hui fin", "aujourd'hui fin", ""),
    (DIGRAPHS, "ĉambro domo", "ĉambro cxambro domo", "cxambro"),
    (LIGATURES + WITHHOLDING, "zĳ wĳf/!", "zij wijf", "wijf"),
]


@pytest.mark.parametrize(("affixes", "entries", "words", "unsuggested"), CONVERTED)
def test_words_are_spelled_as_in_text(tmp_path, affixes, entries, words, unsuggested):
    path = dictionary(tmp_path, affixes, entries)
    assert read_hunspell(path)[:2] == (set(words.split()), set(unsuggested.split()))


@pytest.mark.skipif(not shutil.which("hunspell"), reason="the hunspell program is not installed")
@pytest.mark.parametrize(("affixes", "entries"), [case[:2] for case in CONVERTED])
def test_the_hunspell_program_accepts_the_same_spellings(tmp_path, affixes, entries):
    words, *_ = read_hunspell(dictionary(tmp_path, affixes, entries))
    command = ["hunspell", "-i", "utf-8", "-d", tmp_path / "x", "-l"]
    text = "\n".join([*words, "bijs", ""]).encode()
    assert subprocess.run(command, input=text, capture_output=True, check=True).stdout == b"bijs\n"


def test_dutch_is_left_alone_and_mended_without_ligatures(tmp_path):
    nlp, speller = trained(tmp_path, "nl", DUTCH, DUTCH_ENTRIES)
    for text in ("Wij rijden vrijdag", "Wĳ rĳden vrĳdag"):
        assert nlp(text)._.corrected_text == text
    assert speller.suggest("vrijdg")[0][0] == "vrijdag"


@pytest.mark.parametrize(
    ("entries", "words", "unsuggested"),
    [
        ("warte/N!", "warte warten", "warte warten"),
        ("warte/N! warten", "warte warten", "warte"),
        ("warten warte/N!", "warte warten", "warte"),
        ("Warte/N! warten", "Warte warten", "Warte"),
        ("vögeln/! Vögeln", "Vögeln", ""),
    ],
)
def test_nosuggest_belongs_to_its_entry(tmp_path, entries, words, unsuggested):
    path = dictionary(tmp_path, WITHHOLDING, entries)
    assert read_hunspell(path)[:2] == (set(words.split()), set(unsuggested.split()))


def test_a_homograph_of_an_unsuggested_word_is_offered_in_its_own_case(tmp_path):
    nlp, speller = trained(tmp_path, "de", WITHHOLDING, "Warte/N! warten vögeln/! Vögeln")
    assert [word for word, _ in speller.suggest("wartten")] == ["warten"]
    assert [word for word, _ in speller.suggest("vögelln")] == ["Vögeln"]
    assert nlp("Warte Warten vögeln")._.corrections == []
