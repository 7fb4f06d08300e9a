"""Settings, saving and loading, processes and threads, and spaCy's own commands."""

import json
import os
import pickle
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import spacy
from spacy.tokens import DocBin
from support import CLEAN, NOISY, pipeline, python, succeeded, train, write

from spacy_noisyspell._errors import NoisyspellError

OWN_NOISY = "Pls ask Vorplx, then recieve teh acress."
PRINT_CORRECTIONS = "import json; print(json.dumps(nlp(sys.argv[1])._.corrections))"


def customised(**config):
    nlp, speller = pipeline(**config)
    speller.add_words(["Vorplex"])
    speller.block_words(["actress"])
    speller.add_replacements({"pls": "please"})
    speller.skip_patterns([[{"TEXT": {"REGEX": "^teh$"}}]])
    return nlp


@pytest.fixture(scope="module")
def expected():
    corrections = customised()(OWN_NOISY)._.corrections
    assert [c["replacement"] for c in corrections][:3] == ["Please", "Vorplex", "receive"]
    return corrections


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("saved")
    customised().to_disk(folder)
    return folder


@pytest.fixture(scope="module")
def toy_tables(tmp_path_factory):
    folder = tmp_path_factory.mktemp("toy")
    words = write(folder / "words.txt", "beleaguer 5\nbeliever 2\nvet 1\n")
    train(mode="scratch", language="en", words=[words]).save(folder / "tables")
    return folder / "tables"


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("threshold", 1.5),
        ("threshold", "high"),
        ("threshold", float("nan")),
        ("n_suggestions", 0),
        ("method", "magic"),
        ("model", "no/such/folder"),
        ("real_words", "perhaps"),
        ("skip_ents", "PERSON"),
        ("treshold", 0.5),
    ],
)
def test_a_bad_setting_fails_at_add_pipe_by_name(name, value):
    with pytest.raises(ValueError, match=name):
        pipeline(**{name: value})


def test_a_number_given_as_a_string_is_converted():
    assert pipeline(threshold="0.5")[0](NOISY)._.corrected_text == CLEAN


def test_english_tables_refuse_another_language():
    nlp, _ = pipeline("de")
    for use in (lambda: nlp("Hallo"), nlp.initialize):
        with pytest.raises(NoisyspellError, match="tables are for 'en'.*pipeline is for 'de'"):
            use()


def test_disk(saved, expected):
    assert spacy.load(saved)(OWN_NOISY)._.corrections == expected


def test_bytes(expected):
    nlp, _ = pipeline()
    assert nlp.from_bytes(customised().to_bytes())(OWN_NOISY)._.corrections == expected


def test_a_saved_pipeline_holds_its_own_tables(tmp_path, toy_tables):
    shutil.copytree(toy_tables, tmp_path / "tables")
    pipeline(model=str(tmp_path / "tables"))[0].to_disk(tmp_path / "saved")
    shutil.rmtree(tmp_path / "tables")
    nlp = spacy.load(tmp_path / "saved")
    nlp.initialize()
    assert nlp.get_pipe("noisyspell").suggest("beleive")[0][0] == "believer"


def test_overrides_at_loading_win(saved, toy_tables):
    strict = spacy.load(saved, config={"components.noisyspell.real_words": False})
    assert "then" in strict(NOISY)._.corrected_text
    other = spacy.load(saved, config={"components.noisyspell.model": str(toy_tables)})
    assert other.get_pipe("noisyspell").suggest("beleive")[0][0] == "believer"


def test_source(saved, expected):
    nlp = spacy.blank("en")
    nlp.add_pipe("noisyspell", source=spacy.load(saved))
    nlp.initialize()
    assert nlp(OWN_NOISY)._.corrections == expected


def test_a_pickle_works_in_a_fresh_process_without_the_folder(tmp_path, saved, expected):
    shutil.copytree(saved, tmp_path / "copy")
    pickled = pickle.dumps(spacy.load(tmp_path / "copy"))
    shutil.rmtree(tmp_path / "copy")
    code = f"import pickle, sys; nlp = pickle.load(sys.stdin.buffer); {PRINT_CORRECTIONS}"
    assert succeeded(python("-c", code, OWN_NOISY, input=pickled)).strip() == json.dumps(expected)


@pytest.mark.parametrize("start", ["spawn"] if sys.platform == "win32" else ["fork", "spawn"])
def test_two_processes(tmp_path, saved, expected, start):
    script = f"""
import json, multiprocessing, spacy
if __name__ == "__main__":
    multiprocessing.set_start_method({start!r})
    docs = spacy.load({str(saved)!r}).pipe([{OWN_NOISY!r}] * 4, n_process=2, batch_size=1)
    print(json.dumps([doc._.corrections for doc in docs]))
"""
    assert succeeded(python(write(tmp_path / "run.py", script))).strip() == json.dumps(
        [expected] * 4
    )


def test_threads_share_one_component(nlp):
    texts = [f"{NOISY} We recieved teh pakage {n} times. " * (n % 40 + 1) for n in range(300)]
    fresh, speller = pipeline()
    with ThreadPoolExecutor(4) as pool:
        docs = list(pool.map(speller, [fresh.make_doc(text) for text in texts]))
    assert [doc._.corrections for doc in docs] == [nlp(text)._.corrections for text in texts]


def test_assemble_initializes_from_the_config(tmp_path, toy_tables):
    config = pipeline()[0].config
    config["initialize"]["components"]["noisyspell"] = {
        "model": str(toy_tables),
        "words": ["Vettle"],
    }
    config.to_disk(tmp_path / "config.cfg")
    succeeded(python("-m", "spacy", "assemble", tmp_path / "config.cfg", tmp_path / "out"))
    suggest = spacy.load(tmp_path / "out").get_pipe("noisyspell").suggest
    assert [suggest(word)[0][0] for word in ("beleive", "vettl")] == ["believer", "Vettle"]


def test_package_and_install(tmp_path, saved, expected):
    succeeded(
        python("-m", "spacy", "package", saved, tmp_path, "--name", "typos", "--build", "none")
    )
    source = next(tmp_path.glob("en_typos-*"))
    assert "noisyspell" in str(json.loads((source / "meta.json").read_bytes())["requirements"])
    install = ["install", "--no-deps", "--no-build-isolation", "--no-index", "--target"]
    succeeded(python("-m", "pip", *install, tmp_path / "site", source))
    code = f"import spacy, sys; nlp = spacy.load('en_typos'); {PRINT_CORRECTIONS}"
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    assert succeeded(python("-c", code, OWN_NOISY, env=environment)).strip() == json.dumps(expected)


def test_frozen_in_training_and_scored_by_benchmark(tmp_path, saved, expected):
    nlp = spacy.load(saved)
    docs = [nlp(NOISY), nlp("It is fine.")]
    for doc, noisy in zip(docs, (1.0, 0.0), strict=True):
        doc.cats = {"NOISY": noisy, "CLEAN": 1 - noisy}
    data = tmp_path / "data.spacy"
    DocBin(docs=docs, store_user_data=True).to_disk(data)
    nlp.add_pipe("textcat")
    config = nlp.config
    config["components"]["noisyspell"] = {"source": str(saved)}
    config["paths"].update(train=str(data), dev=str(data))
    config["training"].update(frozen_components=["noisyspell"], max_steps=2, eval_frequency=1)
    config.to_disk(tmp_path / "config.cfg")
    succeeded(python("-m", "spacy", "train", tmp_path / "config.cfg", "--output", tmp_path / "out"))
    trained = tmp_path / "out" / "model-last"
    assert spacy.load(trained)(OWN_NOISY)._.corrections == expected
    succeeded(
        python(
            "-m", "spacy", "benchmark", "accuracy", trained, data, "--output", tmp_path / "s.json"
        )
    )
    scores = json.loads((tmp_path / "s.json").read_bytes())
    assert scores["spell_f05"] == 1 and scores["spell_r_per_kind"]["realword"] == 1


def test_bytes_need_no_model_folder(tmp_path):
    pipeline()[1].to_disk(tmp_path / "model")
    nlp, _ = pipeline(model=str(tmp_path / "model"))
    config, data = nlp.config, nlp.to_bytes()
    (tmp_path / "model").rename(tmp_path / "gone")
    assert type(nlp).from_config(config).from_bytes(data)(NOISY)._.corrected_text == CLEAN
    with pytest.raises(NoisyspellError, match="no tables in"):
        type(nlp).from_config(config)(NOISY)


def test_analyze_pipes_lists_what_is_assigned(nlp):
    assigns = nlp.analyze_pipes()["summary"]["noisyspell"]["assigns"]
    assert {"doc._.corrected_text", "token._.suggestions"} < set(assigns)


def test_exclude(tmp_path):
    (_, speller), (_, other) = pipeline(), pipeline()
    speller.add_words(["Vorplex"])
    speller.to_disk(tmp_path, exclude=["tables"])
    assert [path.name for path in tmp_path.iterdir()] == ["user.json"]
    small = speller.to_bytes(exclude=["tables"])
    assert len(small) < 1000
    assert not other.from_bytes(small, exclude=["user"]).is_known("Vorplex")
    assert other.from_bytes(small).is_known("Vorplex")
    assert pipeline()[1].from_disk(tmp_path, exclude=["tables"]).is_known("Vorplex")


def test_replacing_an_extension_of_the_users_warns(recwarn):
    pipeline()
    pipeline()
    assert not recwarn
    spacy.tokens.Token.set_extension("suggestions", default=None, force=True)
    with pytest.warns(UserWarning, match=r"Token._.suggestions"):
        pipeline()


def test_a_second_instance_replaces_the_findings_of_the_first():
    nlp, _ = pipeline()
    nlp.add_pipe("noisyspell", name="second", config={"real_words": False})
    assert nlp(NOISY)._.corrected_text == CLEAN.replace("than", "then")
