"""SmolLM2 under ONNX Runtime, against a plain reading of the same weights."""

import functools
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import spacy
from scipy.special import expit, log_softmax, softmax
from support import CLEAN, NOISY, noisyspell, pipeline, reader_weights, succeeded

from spacy_noisyspell._files.weights import packaged_weights, publishers_weights
from spacy_noisyspell._reader import load_reader
from spacy_noisyspell._reader.trees import Tree

WEIGHTS = reader_weights()

PLACES = [
    [f"I think it is much better {word} ours in every way." for word in ("then", "than", "that")],
    [f"We went over {word} to see the house" for word in ("there", "their")],
    [f"{word} a 12 year old café 🙂" for word in ("Its", "It's", "I ts")],
]
TEXTS = [NOISY, "We had a peace of cake.", "", "Its fine, and your welcome.", "He past the test."]


def plain_log_probability(facts, read, ids):
    heads, groups = facts["llama.attention.head_count"], facts["llama.attention.head_count_kv"]
    n = len(ids)

    def norm(x, name):
        return x / np.sqrt((x**2).mean(axis=1, keepdims=True) + 1e-5) * read(name)

    def turned(x):
        pairs = x[..., ::2] + 1j * x[..., 1::2]
        speeds = facts["llama.rope.freq_base"] ** -np.linspace(0, 1, pairs.shape[2], endpoint=False)
        pairs = pairs * np.exp(1j * np.arange(n)[:, None, None] * speeds)
        return np.stack([pairs.real, pairs.imag], axis=3).reshape(x.shape).astype(np.float32)

    x = read("token_embd")[ids]
    for block in (f"blk.{k}" for k in range(facts["llama.block_count"])):
        h = norm(x, f"{block}.attn_norm")
        queries = turned((h @ read(f"{block}.attn_q").T).reshape(n, heads, -1))
        keys, values = (
            (h @ read(f"{block}.attn_{name}").T).reshape(n, groups, -1).repeat(heads // groups, 1)
            for name in "kv"
        )
        scores = np.einsum("ihd,jhd->hij", queries, turned(keys)) / queries.shape[2] ** 0.5
        shares = softmax(np.where(np.tri(n), scores, -np.inf), axis=2)
        mixed = np.einsum("hij,jhd->ihd", shares, values).reshape(n, -1)
        x = x + mixed @ read(f"{block}.attn_output").T
        h = norm(x, f"{block}.ffn_norm")
        gates = h @ read(f"{block}.ffn_gate").T
        gated = gates * expit(gates) * (h @ read(f"{block}.ffn_up").T)
        x = x + gated @ read(f"{block}.ffn_down").T
    scores = log_softmax(norm(x, "output_norm") @ read("token_embd").T, axis=1)
    return scores[np.arange(n - 1), ids[1:]].sum()


@pytest.fixture(scope="module", params=[packaged_weights, publishers_weights])
def model(request):
    return load_reader(str(request.param() or pytest.skip("these weights are not installed")))


@pytest.fixture(scope="module")
def reading():
    return pipeline(reader="smollm2")[0]


def test_integers_give_nearly_the_gains_of_floats(model):
    read = functools.cache(lambda name: model._model.tensor(f"{name}.weight"))
    for texts, scores in zip(PLACES, model.score(PLACES), strict=True):
        plain = [plain_log_probability(model._model.facts, read, model._encode(t)) for t in texts]
        expected = np.subtract(plain, plain[0])
        assert np.subtract(scores, scores[0]) == pytest.approx(expected, rel=0.15, abs=1.2)


def test_the_model_follows_the_order_of_words(model):
    """It can go on with a repeated list only if its positions turn as they did in training."""
    items = "plum wrench otter violin cloud"
    endings = [items, "cloud otter plum violin wrench"]
    [[same, shuffled]] = model.score([[f"{items}; {items}; {ending}" for ending in endings]])
    assert same > -5 and shuffled < -15


def test_the_tokens_spell_the_text(model):
    tokens = model._model.facts["tokenizer.ggml.tokens"]
    pieces = [tokens[number] for number in model._encode("It's 12 cats <|im_end|>")]
    assert pieces[:7] == ["<|endoftext|>", "It", "'s", "Ġ", "1", "2", "Ġcats"]
    assert "<|im_end|>" not in pieces


def test_a_shared_start_is_read_once():
    tree = Tree.of([[0, 1, 2, 3, 9], [0, 1, 2, 4, 9]])
    assert tree.tokens[:5] == [0, 1, 2, 3, 4] and tree.steps == [[(2, 3), (3, 9)], [(2, 4), (4, 9)]]


def test_the_work_for_junk_is_bounded(model):
    assert len(model._encode("ʘ\ud800" * 5000)) == len(model._encode("qzx" * 5000)) < 100


def test_a_doc_gets_the_same_alone_in_batches_in_threads_and_in_processes(reading):
    alone = [reading(text)._.corrections for text in TEXTS]
    assert reading(NOISY)._.corrected_text == CLEAN
    assert alone != [doc._.corrections for doc in pipeline()[0].pipe(TEXTS)]
    assert [doc._.corrections for doc in reading.pipe(TEXTS * 9)] == alone * 9
    assert [doc._.corrections for doc in reading.pipe(TEXTS, n_process=2, batch_size=2)] == alone
    with ThreadPoolExecutor(3) as pool:
        assert [doc._.corrections for doc in pool.map(reading, TEXTS)] == alone


def test_the_setting_is_saved_but_not_the_weights(reading, tmp_path):
    expected = reading(TEXTS[1])._.corrections
    reading.to_disk(tmp_path)
    assert max(path.stat().st_size for path in tmp_path.rglob("*")) < 40_000_000
    assert spacy.load(tmp_path)(TEXTS[1])._.corrections == expected
    pickled = pickle.dumps(reading.get_pipe("noisyspell"))
    assert len(pickled) < 1_000_000
    assert pickle.loads(pickled)(reading.make_doc(TEXTS[1]))._.corrections == expected


def test_the_command_line_takes_a_path():
    assert succeeded(noisyspell("correct", "--reader", WEIGHTS, stdin=NOISY)) == CLEAN
