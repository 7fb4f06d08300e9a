"""What the cache reuses, and what makes it build again."""

import json
import os
import random
import shutil

import pytest
from support import noisyspell, succeeded, train, write

from spacy_noisyspell._errors import NoisyspellError
from spacy_noisyspell._training.cache import Cache
from spacy_noisyspell._training.cache.code import code_of
from spacy_noisyspell._training.report import Report, TrainingWarning, warn


@pytest.fixture
def settings(tmp_path):
    rng = random.Random(0)
    words = ["".join(rng.choices("abcdefgh", k=5)) for _ in range(100)]
    text = "\n\n".join(" ".join(rng.choices(words, k=9)) for _ in range(300))
    return {
        "mode": "scratch",
        "language": "en",
        "text": [write(tmp_path / "a.txt", text)],
        "confusion_sets": [write(tmp_path / "sets.txt", " ".join(words[:2]))],
        "cache": tmp_path / "cache",
    }


def steps_run(settings):
    """The names of the steps that a build had to run."""
    before = set(settings["cache"].glob("*"))
    train(**settings)
    return {path.name.partition("-")[0] for path in set(settings["cache"].glob("*")) - before}


def test_the_same_tables_without_it_with_it_and_from_any_part_of_it(settings):
    expected = train(**settings | {"cache": None}).to_bytes()
    assert train(**settings).to_bytes() == expected
    for entry in sorted(settings["cache"].iterdir()):
        entry.unlink()
        assert train(**settings).to_bytes() == expected
    shutil.rmtree(settings["cache"])
    assert train(**settings).to_bytes() == expected


def test_another_process_reuses_every_entry(settings, tmp_path):
    assert "model_ngrams" in steps_run(settings)
    entries = set(settings["cache"].iterdir())
    options = ["--confusion-sets", *settings["confusion_sets"], "--cache", settings["cache"]]
    options += ["--from-scratch", "--language", "en", "-o", tmp_path / "out"]
    result = noisyspell("train", *settings["text"], *options)
    succeeded(result)
    assert set(settings["cache"].iterdir()) == entries and b"Counting" not in result.stderr


def test_a_changed_input_reruns_only_the_steps_that_it_reaches(settings, tmp_path):
    train(**settings)
    (text,), (sets,) = settings["text"], settings["confusion_sets"]
    real = write(tmp_path / "real.jsonl", json.dumps({"text": "abcde", "edits": []}))
    assert steps_run(settings | {"calibration": real}) == set()
    write(sets, " ".join(sorted(set(text.read_text().split()))[:3]))
    ran = steps_run(settings)
    assert "find_neighbours" in ran and not ran & {"count_corpus", "model_ngrams"}
    ran = steps_run(settings | {"order": 2})
    assert "model_ngrams" in ran and not ran & {"count_corpus", "learn_channel", "vet_words"}
    write(text, text.read_text().replace("a", "z"))
    assert {"count_corpus", "model_ngrams"} <= steps_run(settings)


def test_the_affixes_of_a_dictionary_are_an_input(settings, tmp_path):
    pytest.importorskip("spylls")
    settings["hunspell"] = [write(tmp_path / "x.dic", "1\nbead/S")]
    for ending in "de":
        write(tmp_path / "x.aff", f"SFX S Y 1\nSFX S 0 {ending} .\n")
        assert "read_sources" in steps_run(settings)


@pytest.mark.parametrize(
    "damage", [lambda _: b"", lambda data: data[:-40], lambda data: data.replace(b"AB", b"XY")]
)
def test_a_damaged_entry_is_built_again(tmp_path, damage):
    def shout(text):
        return text.upper()

    Cache(tmp_path, Report(quiet=True)).run(shout, "abc")
    (entry,) = tmp_path.iterdir()
    whole = entry.read_bytes()
    write(entry, damage(whole))
    assert Cache(tmp_path, Report(quiet=True)).run(shout, "abc") == "ABC"
    assert entry.read_bytes() == whole


def test_a_reused_step_repeats_its_warnings(tmp_path):
    calls = []

    def step():
        calls.append(warn("Too little text."))

    for _ in range(2):
        with pytest.warns(TrainingWarning, match="Too little"):
            Cache(tmp_path, Report(quiet=True)).run(step)
    assert len(calls) == 1


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="there are no named pipes")
def test_a_pipe_is_left_for_the_step_to_read(tmp_path):
    def step(_):
        return calls.append(1)

    calls = []
    os.mkfifo(tmp_path / "pipe")
    for _ in range(2):
        Cache(tmp_path / "cache", Report(quiet=True)).run(step, tmp_path / "pipe")
    assert len(calls) == 2


def test_a_cache_that_cannot_be_written_is_named(settings):
    with pytest.raises(NoisyspellError, match="a.txt cannot be written"):
        train(**settings | {"cache": settings["text"][0]})


@pytest.mark.parametrize(
    ("step", "used", "unused"),
    [
        ("words.counts", "corpus casing", "neighbours ngrams/ search scanner decision"),
        (
            "ngrams.build",
            "kneser_ney vocabulary scanner prose index",
            "neighbours context/ decision proposer evidence engine judge",
        ),
        ("neighbours.build", "links search _kernels/channel lattice", "decision evidence engine"),
        ("context.build", "descent _kernels/confusion", "decision evidence engine"),
        ("ranker.build", "_kernels/ranker spacing", "decision evidence engine"),
        ("decision.build", "planting proposer evidence engine judge decoder", "_pipeline"),
    ],
)
def test_a_step_is_keyed_by_the_code_that_it_builds_on(step, used, unused):
    code = code_of(f"spacy_noisyspell._training.{step}")
    assert all(code.values())
    assert [word for word in used.split() if not any(word in name for name in code)] == []
    assert [name for name in code if any(word in name for word in unused.split())] == []
