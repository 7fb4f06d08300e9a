"""Damaged tables give an error, never a crash or a misread; saving never loses the old ones."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from support import CLEAN, NOISY, pipeline, train, write

from spacy_noisyspell._errors import NoisyspellError
from spacy_noisyspell._model.parts import Parts
from spacy_noisyspell._model.tables import FORMAT_VERSION, Tables, bundled_tables


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    text = write(tmp_path_factory.mktemp("text") / "a.txt", "The cat sat on the mat.\n" * 9)
    return train(mode="scratch", language="en", text=[text])


@pytest.fixture
def folder(small, tmp_path):
    small.save(tmp_path / "tables")
    return tmp_path / "tables"


def flip_last_byte(path):
    data = path.read_bytes()
    path.write_bytes(data[:-1] + bytes([data[-1] ^ 1]))


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (Path.unlink, "is missing"),
        (lambda path: path.write_bytes(b""), "has 0 bytes"),
        (lambda path: path.write_bytes(path.read_bytes()[:-1]), "bytes instead of"),
        (flip_last_byte, "was altered"),
    ],
)
def test_damage_to_any_array_is_named(folder, damage, message):
    for path in folder.glob("*.npy"):
        whole = path.read_bytes()
        damage(path)
        with pytest.raises(NoisyspellError, match=f"{path.name} .*?{message}"):
            Tables.open(folder)
        path.write_bytes(whole)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda meta: json.dumps(meta | {"order": 2}), "meta.json was altered"),
        (lambda meta: json.dumps(meta | {"format_version": FORMAT_VERSION + 1}), "Upgrade"),
        (lambda meta: json.dumps(meta)[:200], "not a description of tables"),
        (lambda meta: "[]", "not a description of tables"),
    ],
)
def test_damage_to_the_description(folder, edit, message):
    write(folder / "meta.json", edit(json.loads((folder / "meta.json").read_bytes())))
    with pytest.raises(NoisyspellError, match=message):
        pipeline(model=str(folder))[0]("text")


def test_other_line_ends_in_the_description_are_no_damage(folder, small):
    write(folder / "meta.json", (folder / "meta.json").read_bytes().replace(b"\n", b"\r\n"))
    assert Tables.open(folder).to_bytes() == small.to_bytes()


@given(data=st.data())
def test_wrong_arrays_with_right_checksums_are_refused_or_safe(small, data):
    name = data.draw(
        st.sampled_from(sorted(n for n, a in small.arrays.items() if 0 < a.size < 9999))
    )
    array = small.arrays[name].copy()
    if data.draw(st.booleans()):
        array = array[:-1]
    else:
        array.view(np.uint8).flat[data.draw(st.integers(0, array.nbytes - 1))] ^= 0xFF
    try:
        tables = Tables.from_bytes(Tables(small.meta, small.arrays | {name: array}).to_bytes())
    except NoisyspellError as error:
        assert "does not fit" in str(error)
    else:
        assert isinstance(Parts(tables).engine().find("Teh cat sta onthe mat's ma t.", (), 0), list)


def test_cases_that_tables_have_no_shift_for_are_not_shifted():
    tables = bundled_tables()
    shifts = tables.arrays["decision.shifts"]

    def findings(shifts):
        changed = Tables(tables.meta, dict(tables.arrays) | {"decision.shifts": shifts})
        engine = Parts(Tables.from_bytes(changed.to_bytes())).engine()
        return engine.find("They left there coats on the tabel.", (), 0)

    assert findings(shifts[:0]) == findings(np.zeros_like(shifts)) != findings(shifts)


def test_damaged_bytes():
    _, speller = pipeline()
    data = speller.to_bytes()
    for damaged in (b"", data[:1000], data[:-5000] + bytes([data[-5000] ^ 1]) + data[-4999:]):
        with pytest.raises(NoisyspellError, match="damaged"):
            speller.from_bytes(damaged)


@pytest.mark.parametrize("lost", ["user.json", "tables"])
def test_a_saved_pipeline_with_a_part_missing(tmp_path, folder, lost):
    pipeline(model=str(folder))[0].to_disk(tmp_path / "saved")
    shutil.move(tmp_path / "saved" / "noisyspell" / lost, tmp_path / "elsewhere")
    with pytest.raises(NoisyspellError, match="missing"):
        spacy.load(tmp_path / "saved")


@pytest.mark.parametrize("at", ["lexicon.letters", "meta.json"])
def test_an_interrupted_save_leaves_the_old_tables(folder, small, monkeypatch, at):
    replace = Path.replace

    def interrupt(draft, target):
        if target.name.startswith(at):
            raise KeyboardInterrupt
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", interrupt)
    with pytest.raises(KeyboardInterrupt):
        bundled_tables().save(folder)
    assert Tables.open(folder).to_bytes() == small.to_bytes()
    assert not list(folder.glob(".*"))


def test_saving_over_the_mapped_folder(tmp_path, small):
    pipeline()[0].to_disk(tmp_path)
    nlp = spacy.load(tmp_path)
    nlp.to_disk(tmp_path)
    assert spacy.load(tmp_path)(NOISY)._.corrected_text == CLEAN
    tables = tmp_path / "noisyspell" / "tables"
    small.save(tables)
    assert nlp(NOISY)._.corrected_text == CLEAN
    assert len(list(tables.glob("*.npy"))) == len(small.arrays)
