"""Learning from real errors and unedited text, and training the network."""

import json
import random

import pytest
from support import noisyspell, pipeline, succeeded, train, write

from spacy_noisyspell._errors import NoisyspellError
from spacy_noisyspell._kernels.wordlists import Listing, WordLists
from spacy_noisyspell._model.labelled import Error, Labelled
from spacy_noisyspell._model.parts import Parts
from spacy_noisyspell._training.decision.proofreading import proofread, skip_unmarked
from spacy_noisyspell._training.inputs.real_errors import add_real_errors, error_pairs
from spacy_noisyspell._training.inputs.scowl import WiderWord, read_scowl
from spacy_noisyspell._training.inputs.sources import Sources
from spacy_noisyspell._training.lists.build import pack_lists
from spacy_noisyspell._training.neighbours.links import unpack
from spacy_noisyspell._training.network.attach import read_network
from spacy_noisyspell._training.report import Report
from spacy_noisyspell._training.words.admission import unlist_terms
from spacy_noisyspell._training.words.counts import Usage

TEXT = "\n\n".join(
    ["The boat is on the lake.", "A goat is in the yard.", "We sat while it ran."] * 9
)


def labelled(path, *rows):
    records = [
        {"text": text, "edits": [[text.index(typed), text.index(typed) + len(typed), meant, "k"]]}
        for text, typed, meant in rows
    ]
    return write(path, "\n".join(map(json.dumps, records)))


def test_real_errors_teach_the_channel_and_the_neighbours(tmp_path):
    settings = {"mode": "scratch", "language": "en", "text": [write(tmp_path / "a.txt", TEXT)]}
    rows = [("The goat is on the lake.", "goat", "boat"), ("It is in the yatd.", "yatd", "yard")]
    plain = Parts(train(**settings))
    taught = Parts(train(**settings, errors=[labelled(tmp_path / "e.jsonl", *rows * 30)]))

    def costs(parts):
        spelling = parts.channel.cost(*map(parts.alphabet.encode, ("hard", "hatd")))[2]
        (slip,) = (other.cost for other in unpack(parts)["goat"] if other.word == "boat")
        return spelling, slip

    (spelling, slip), (taught_spelling, taught_slip) = costs(plain), costs(taught)
    assert taught_spelling < spelling - 2 and taught_slip < slip - 2


def test_a_rewording_is_no_error(tmp_path):
    sources = Sources(dictionary={"whilst", "while", "form", "from"})
    rows = [("We sat whilst it ran.", "whilst", "while"), ("Far form it.", "form", "from")]
    add_real_errors(sources, [labelled(tmp_path / "e.jsonl", *rows)])
    assert list(error_pairs(sources.errors)) == [("form", "from")]
    assert sources.errors[0].skipped == [(7, 13)]


def test_unedited_text_teaches_phrasing_but_no_words(tmp_path):
    files = [
        write(tmp_path / "a.txt", TEXT),
        write(tmp_path / "chat.txt", "lake boat qwzk\n\n" * 50),
    ]
    parts = Parts(train(mode="scratch", language="en", text=files, unedited=["chat"]))
    lake, boat, goat = map(parts.id_of, ("lake", "boat", "goat"))
    assert parts.id_of("qwzk") < 0
    assert parts.ngrams.costs([lake, boat])[1] < parts.ngrams.costs([lake, goat])[1] - 2


def test_an_error_beside_a_marked_one_is_skipped(parts):
    def score(places):
        return [[0.0, 20.0] for _ in places]

    marked = Labelled("We beleive you recieved it.", [Error(3, 10, "believe", "nonword")], [])
    assert skip_unmarked(parts, score, [marked], Report()) == [marked._replace(skipped=[(15, 23)])]


def test_proofreading_mends_only_what_the_reader_is_sure_of(parts):
    def score(places):
        return [[20.0 * ("believe" in text) for text in texts] for texts in places]

    documents = ["We beleive you, and we recieved it.", "All is well."]
    mended = proofread(parts, score, documents, Report(quiet=True))
    assert mended == ["We believe you, and we recieved it.", "All is well."]


@pytest.mark.parametrize(("count", "listed"), [(9, True), (40, True), (60, False)])
def test_a_term_that_edited_text_often_uses_is_no_misspelling(count, listed):
    sources = Sources(
        misspellings={"conveyer"},
        corrections={"conveyer": ["conveyor"]},
        wider={"conveyer": WiderWord(80, False, False)},
    )
    usages = {"conveyer": Usage(count), "conveyor": Usage(1000 if count > 9 else 1)}
    assert ("conveyer" in unlist_terms(sources, usages).misspellings) == listed


def test_every_listed_correction_is_evidence(parts):
    sources = Sources(misspellings={"wich"}, corrections={"wich": ["which", "witch"]})
    lists = WordLists(pack_lists(sources, parts.alphabet).arrays["lists.slots"])
    found = [
        lists.look_up(Listing.CORRECTION, *map(parts.alphabet.encode, ("wich", meant)))
        for meant in ("which", "witch", "with")
    ]
    assert found == [1, 1, 0]


def test_scowl(tmp_path):
    with pytest.raises(NoisyspellError, match="no SCOWL lists"):
        read_scowl(tmp_path)
    write(tmp_path / "english-words.70", "meatal\ncafé\n".encode("latin-1"))
    write(tmp_path / "english-upper.35", "Meatal\nParis\n")
    write(tmp_path / "british-words.50", "oedema\n")
    assert read_scowl(tmp_path) == {
        "meatal": WiderWord(70, False, False),
        "café": WiderWord(70, False, False),
        "paris": WiderWord(35, True, False),
        "oedema": WiderWord(50, False, True),
    }


def test_a_network_is_trained_resumed_and_built_in(tmp_path, monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "1")  # threads crawl beside the other tests
    pytest.importorskip("torch")
    rng = random.Random(0)
    pairs = [("camels", "desert"), ("waiters", "dessert")]
    lines = ["They said that the {} love {}.".format(*rng.choice(pairs)) for _ in range(3000)]
    text = write(tmp_path / "a.txt", "\n\n".join(f"{n}. {line}" for n, line in enumerate(lines)))
    command = ["train-network", text, "--epochs", 25, "-o"]
    succeeded(noisyspell(*command, tmp_path / "network.npz"))
    first = (tmp_path / "network.npz").read_bytes()
    again = noisyspell(*command, tmp_path / "network.npz")
    assert b"from step 0" not in again.stderr and (tmp_path / "network.npz").read_bytes() == first
    further = ["train-network", text, "--epochs", 1, "--start", tmp_path / "network.npz", "-o"]
    succeeded(noisyspell(*further, tmp_path / "further.npz"))
    assert (tmp_path / "further.npz").read_bytes() != first
    tables = train(mode="scratch", language="en", text=[text], network=tmp_path / "further.npz")
    tables.save(tmp_path / "tables")
    parts = pipeline(model=str(tmp_path / "tables"))[1]._ready().parts

    def fit(animal, word):
        ids = parts.scanner.word_ids(f"{'and ' * 16}. They said that the {animal} love {word}.")
        window = ids[-18:].repeat([1] * 17 + [16])
        return parts.network.scores(window[None])[0]

    assert fit("camels", "desert") > fit("camels", "dessert")
    assert fit("waiters", "dessert") > fit("waiters", "desert")


def test_a_file_that_is_no_network(tmp_path):
    with pytest.raises(NoisyspellError, match="no network can be read"):
        read_network(write(tmp_path / "network.npz", "text"))
