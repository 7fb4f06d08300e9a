"""Compounds, dictionaries too large for the lexicon, and frequencies for a small text."""

import itertools
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, pipeline, succeeded, train, write

from spacy_noisyspell._errors import NoisyspellError
from spacy_noisyspell._kernels.lexicon import Flag
from spacy_noisyspell._training.inputs.sources import Sources
from spacy_noisyspell._training.inputs.wordfreq import add_frequencies, read_frequencies
from spacy_noisyspell._training.words import admission

pytest.importorskip("spylls")

AFFIXES = """SET UTF-8
COMPOUNDBEGIN x
COMPOUNDMIDDLE y
COMPOUNDEND z
COMPOUNDPERMITFLAG c
ONLYINCOMPOUND o
FORBIDDENWORD F
SFX S Y 1
SFX S 0 s/xyoc .
SFX E Y 1
SFX E 0 en .
"""
ENTRIES = (
    "daten/xy bank/xyzE verbindung/zSE fehler/z meldung/zE und haus bankfehler/F "
    "Baden-Württemberg jugendlich/E"
)
RIGHT = ["datenbank", "datenbankverbindungen", "verbindungsfehler", "Baden-Württemberg"]
WRONG = ["verbindungs", "verbindungfehler", "bankdaten", "bankenfehler", "bankfehler", "undbank"]


@pytest.fixture
def dictionary(tmp_path):
    write(tmp_path / "x.aff", AFFIXES)
    return write(tmp_path / "x.dic", "\n".join(["9", *ENTRIES.split(), ""]))


def speller_of(folder, **settings):
    train(**{"mode": "scratch", "language": "de"} | settings).save(folder / "tables")
    return pipeline("de", model=str(folder / "tables"))[1]


def test_compounds_are_made_as_the_dictionary_allows(dictionary, tmp_path):
    speller = speller_of(tmp_path, hunspell=[dictionary])
    assert list(filter(speller.is_known, RIGHT + WRONG)) == RIGHT
    assert speller.correct(" und ".join(RIGHT)) == " und ".join(RIGHT)


@pytest.mark.skipif(not shutil.which("hunspell"), reason="the hunspell program is not installed")
def test_the_hunspell_program_agrees(dictionary):
    command = ["hunspell", "-i", "utf-8", "-d", dictionary.with_suffix(""), "-l"]
    text = "\n".join([*RIGHT[:-1], *WRONG, ""]).encode()
    assert subprocess.run(command, input=text, capture_output=True).stdout.decode().split() == WRONG


@pytest.mark.parametrize(
    "typed",
    ["Datenbankverbindnug", "Dtenbankverbindung", "Datenbamkverbindung", "Datenbankverrbindung"],
)
def test_a_typo_in_any_part_is_mended(dictionary, tmp_path, typed):
    speller = speller_of(tmp_path, hunspell=[dictionary])
    assert speller.suggest(typed)[0][0] == "Datenbankverbindung"
    speller.block_words(["Datenbankverbindung"])
    assert "Datenbankverbindung" not in dict(speller.suggest(typed))


def test_adapting_keeps_the_compounds(dictionary, tmp_path):
    speller_of(tmp_path, hunspell=[dictionary])
    words = [write(tmp_path / "words.txt", "Straße")]
    adapted = speller_of(tmp_path / "new", mode="adapt", base=tmp_path / "tables", words=words)
    assert adapted.is_known("datenbank") and adapted.is_known("Straße")


def test_forms_that_the_lexicon_has_no_room_for(dictionary, tmp_path, monkeypatch):
    monkeypatch.setattr(admission, "_MOST_FORMS", 11)
    monkeypatch.setattr(admission, "_LEAST_UNATTESTED", 0)
    speller = speller_of(tmp_path, hunspell=[dictionary])
    assert speller._ready().parts.id_of("jugendlichen") < 0 and speller.is_known("jugendlichen")
    assert speller.correct("und jugendlichen") == "und jugendlichen"
    assert speller.suggest("jugendlihcen")[0][0] == "jugendlichen"


def test_a_compound_that_the_text_has_is_judged_in_context(dictionary, tmp_path):
    text = write(tmp_path / "a.txt", "und datenbankfehler und haus")
    speller = speller_of(tmp_path, hunspell=[dictionary], text=text)
    parts = speller._ready().parts
    assert parts.flags[parts.id_of("datenbankfehler")] & Flag.SUGGEST
    assert parts.id_of("datenmeldung") < 0 and speller.is_known("datenmeldung")


def test_a_long_word_that_was_seldom_seen_is_meant_but_not_accepted(dictionary, tmp_path):
    text = write(tmp_path / "a.txt", "und gartenlaube und gartenmauer und garten")
    never = [write(tmp_path / "never.txt", "gartenmauer")]
    speller = speller_of(tmp_path, hunspell=[dictionary], text=text, never_suggest=never)

    def meant(typed):
        return [word for word, _ in speller.suggest(typed) if word.lower().startswith("garten")]

    assert not speller.is_known("gartenlaube")
    assert meant("Gartenluabe") == meant("Gartenlaaube") == ["Gartenlaube"]
    assert meant("gartenlauben") == meant("gaten") == meant("gartenmuaer") == []
    speller.block_words(["gartenlaube"])
    assert meant("gartenluabe") == []


def test_wordfreq_has_rare_strings_and_older_spellings():
    pytest.importorskip("wordfreq")
    sources = Sources(dictionary={"Straße", "wisst"})
    add_frequencies(sources, "de")
    assert "straße" in sources.frequencies and "strasse" not in sources.frequencies
    assert sources.sightings["wißt"] == sources.frequencies["wisst"]
    slips, verse = {"beipsiel", "wirklcih", "solllte"}, {"verschiedne", "gsehen"}
    assert slips <= read_frequencies("large_de").keys()
    assert (slips | verse) & sources.sightings.keys() == verse
    assert len(sources.sightings) > len(sources.frequencies)


def test_wordfreq_fills_in_for_text(tmp_path):
    pytest.importorskip("wordfreq")
    words = [write(tmp_path / "words.txt", "huis\nhuig\nhuid\nhuil")]
    tables = train(mode="scratch", language="is", words=words, wordfreq=True)
    tables.save(tmp_path / "tables")
    assert pipeline("is", model=str(tmp_path / "tables"))[1].suggest("ekkki")[0][0] == "ekki"
    with pytest.raises(NoisyspellError, match="wordfreq has no list for 'xx'"):
        train(mode="scratch", language="xx", words=words, wordfreq=True)


@pytest.mark.skipif(
    not all(
        map(
            Path.exists,
            map(Path, ["/usr/share/games/fortunes/de", "/usr/share/hunspell/de_DE.dic"]),
        )
    ),
    reason="Debian's fortunes-de and hunspell-de-de are not installed",
)
def test_the_german_example_of_the_docs(tmp_path):
    page = (ROOT / "docs" / "training.md").read_text("utf-8")
    example = re.search(r"```sh\n(cat /usr/share/games.*?)```.*?```text\n(.*?)```", page, re.S)
    script = f'set -e; noisyspell() {{ "$0" -m spacy_noisyspell "$@"; }}\n{example[1]}'
    result = subprocess.run(
        ["bash", "-c", script, sys.executable], cwd=tmp_path, capture_output=True
    )
    assert succeeded(result) == example[2]
    speller = pipeline("de", model=str(tmp_path / "german-speller"))[1]
    right = "Ihr wißt, daß wir die Schalotten im Römertopf dünsten."
    assert speller.correct(right) == right
    assert speller.correct(right.replace("Römertopf", "Römetropf")) == right


def test_a_letter_of_one_common_word_is_in_the_alphabet(tmp_path):
    many = ["".join(letters) for letters in itertools.product("abcdefg", repeat=5)]
    words = write(tmp_path / "words.txt", "\n".join([*many, "où", "ångström"]))
    text = write(tmp_path / "a.txt", "abcde où gfedc où")
    alphabet = train(mode="scratch", language="fr", words=words, text=text).meta["alphabet"]
    assert "ù" in alphabet and "å" not in alphabet
