"""Where the reader's weights are found, and what a bad file or folder gets."""

import json

import pytest
from support import NOISY, pipeline, reader_weights, write

from spacy_noisyspell._errors import NoisyspellError
from spacy_noisyspell._files.weights import packaged_weights, publishers_weights

WEIGHTS = reader_weights()


@pytest.fixture
def published():
    return publishers_weights() or pytest.skip("the publisher's weights are not downloaded")


def start_of(path):
    with path.open("rb") as stream:
        return stream.read(3_000_000)


def changed(**values):
    return lambda data: json.dumps(json.loads(data) | values).encode()


def test_the_publishers_weights_come_first(published):
    assert published.samefile(WEIGHTS)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda data: b"", "damaged or cut short"),
        (lambda data: b"text" + data[4:], "not a GGUF file"),
        (lambda data: data[:5000], "damaged or cut short"),
        (lambda data: data, "damaged or cut short"),
        (lambda data: data.replace(b"llama", b"mamba"), "its architecture is 'mamba'"),
        (lambda data: data.replace(b"gpt2", b"bert", 1), "its tokenizer is"),
    ],
)
def test_a_bad_model_file_gets_one_line(tmp_path, edit, message):
    packaged = packaged_weights() or pytest.skip("no GGUF file is installed")
    path = write(tmp_path / "model.gguf", edit(start_of(packaged)))
    with pytest.raises(NoisyspellError, match=message):
        pipeline(reader=str(path))[0](NOISY)


@pytest.mark.parametrize(
    ("name", "edit", "message"),
    [
        ("config.json", None, "it has no config.json"),
        ("config.json", lambda data: b"[]", "damaged or cut short"),
        ("config.json", changed(model_type="gpt2"), "its architecture is 'gpt2'"),
        ("config.json", changed(rope_scaling={"type": "linear"}), "it scales its positions"),
        ("tokenizer.json", lambda data: data[:99], "damaged or cut short"),
        ("tokenizer.json", changed(pre_tokenizer=None), "its tokenizer is"),
        ("model.safetensors", None, r"it has no \*.safetensors"),
        ("model.safetensors", lambda data: b"", "damaged or cut short"),
        ("model.safetensors", lambda data: b"version 1 of a pointer", "damaged or cut short"),
        ("model.safetensors", lambda data: data, "damaged or cut short"),
        ("model.safetensors", lambda data: data.replace(b"BF16", b"BOOL"), "of the type 'BOOL'"),
    ],
)
def test_a_bad_model_folder_gets_one_line(published, tmp_path, name, edit, message):
    for file in published.iterdir():
        if file.name != name:
            (tmp_path / file.name).symlink_to(file)
    if edit:
        write(tmp_path / name, edit(start_of(published / name)))
    with pytest.raises(NoisyspellError, match=message):
        pipeline(reader=str(tmp_path))[0](NOISY)
