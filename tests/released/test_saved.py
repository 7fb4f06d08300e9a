"""What earlier releases saved must open whole. write_fixtures.py made these files."""

import gzip
import io
import json
import pickle
import subprocess
import tarfile
from pathlib import Path

import pytest
import spacy
from spacy.tokens import DocBin
from support import CLEAN, NOISY, ROOT, noisyspell, pipeline, succeeded, write

SAVED = Path(__file__).with_name("0.1.0")
RESULTS = json.loads((SAVED / "results.json").read_bytes())
FIRST_RELEASE = "f4b0dce"


def unzipped(name):
    return gzip.decompress((SAVED / f"{name}.gz").read_bytes())


def extract(archive, folder):
    for member in filter(tarfile.TarInfo.isfile, archive):
        (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
        write(folder / member.name, archive.extractfile(member).read())


def rounded(corrections):
    return json.loads(json.dumps(corrections), parse_float=lambda text: round(float(text), 3))


def assert_as_released(speller, method="full"):
    tokenizer = spacy.blank("en", vocab=speller.vocab)
    for text, corrections in RESULTS[method].items():
        assert rounded(speller(tokenizer(text))._.corrections) == rounded(corrections)


def assert_keeps_the_users_words(speller):
    assert speller.correct("Pls ask Vorplx near the river.") == "Please ask Vorplex near the river."
    assert "basket" not in dict(speller.suggest("baskit"))
    assert speller.correct("They came in the mornng.").endswith("mornng.")


@pytest.fixture
def saved(tmp_path):
    with tarfile.open(SAVED / "pipeline.tar.xz") as archive:
        extract(archive, tmp_path)
    return tmp_path / "pipeline"


def test_the_fixtures_hold_corrections_by_the_tables_and_by_the_user():
    made = {c["replacement"] for found in RESULTS["full"].values() for c in found}
    assert {"received", "Please", "Vorplex"} <= made


def test_a_saved_pipeline_opens_and_is_saved_again(saved, tmp_path):
    nlp = spacy.load(saved)
    assert_as_released(nlp.get_pipe("noisyspell"))
    assert nlp("We recieved the pakage yesterday.")[1].norm_ == "received"
    nlp.to_disk(tmp_path / "again")
    again = spacy.load(tmp_path / "again").get_pipe("noisyspell")
    assert_as_released(again)
    assert_keeps_the_users_words(again)


def test_bytes_open_and_are_saved_again(saved):
    config = spacy.util.load_config(saved / "config.cfg")
    whole, part, again = (spacy.lang.en.English.from_config(config) for _ in range(3))
    whole.from_bytes(unzipped("pipeline.bytes"), exclude=["tokenizer"])
    part.get_pipe("noisyspell").from_bytes(unzipped("component.bytes"))
    again.from_bytes(whole.to_bytes())
    for nlp in (whole, part, again):
        assert_as_released(nlp.get_pipe("noisyspell"))


@pytest.mark.parametrize(("name", "method"), [("component", "full"), ("classic", "classic")])
def test_a_pickle_opens_and_is_saved_again(name, method):
    speller = pickle.loads(unzipped(f"{name}.pickle"))
    assert_as_released(speller, method)
    assert_as_released(pickle.loads(pickle.dumps(speller)), method)


def test_saved_docs_keep_their_findings(nlp):
    data = unzipped("docs.spacy")
    for _ in range(2):
        *docs, corrected = loaded = list(DocBin().from_bytes(data).get_docs(nlp.vocab))
        assert rounded({doc.text: doc._.corrections for doc in docs}) == rounded(RESULTS["full"])
        assert docs[0][1]._.is_misspelled and docs[0][1]._.corrected_text == "received"
        assert corrected[2:3]._.original_offsets == (8, 14)
        data = DocBin(docs=loaded, store_user_data=True).to_bytes()
    assert len(nlp.get_pipe("noisyspell")(docs[0]).user_data) == 2


def adapted(base, folder):
    text = write(folder / "notes.txt", "They painted the zoliprazine.\n\n" * 50)
    succeeded(noisyspell("train", text, "--base", base, "--output", folder / "adapted"))
    speller = spacy.load(folder / "adapted").get_pipe("noisyspell")
    assert speller.suggest("zoliprazin")[0][0] == "zoliprazine"
    return speller


def test_saved_tables_are_adapted(saved, tmp_path):
    assert (
        adapted(saved, tmp_path).correct("We recieved the package.") == "We received the package."
    )


def test_the_first_bundled_tables_open_and_are_adapted(tmp_path):
    folder = "spacy_noisyspell/tables/en"
    try:
        command = ["git", "archive", FIRST_RELEASE, folder]
        packed = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        pytest.skip("the project's git history is absent")
    with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
        extract(archive, tmp_path)
    nlp, _ = pipeline(model=str(tmp_path / folder))
    assert nlp(NOISY)._.corrected_text == CLEAN
    nlp.to_disk(tmp_path / "again")
    assert spacy.load(tmp_path / "again")(NOISY)._.corrections == nlp(NOISY)._.corrections
    assert adapted(tmp_path / folder, tmp_path).correct(NOISY) == CLEAN
