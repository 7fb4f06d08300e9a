"""Reads a model as Hugging Face stores it. The safetensors package gives NumPy no bfloat16."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from .._errors import NoisyspellError
from .model import CONTROL, ORDINARY, Model

_TYPES = {"BF16": "<u2", "F16": "<f2", "F32": "<f4"}
_NAMES = {
    "model.embed_tokens": "token_embd",
    "model.norm": "output_norm",
    "lm_head": "output",
    "model.layers": "blk",
    "input_layernorm": "attn_norm",
    "self_attn.q_proj": "attn_q",
    "self_attn.k_proj": "attn_k",
    "self_attn.v_proj": "attn_v",
    "self_attn.o_proj": "attn_output",
    "post_attention_layernorm": "ffn_norm",
    "mlp.gate_proj": "ffn_gate",
    "mlp.up_proj": "ffn_up",
    "mlp.down_proj": "ffn_down",
}
_FACTS = {
    "model_type": "general.architecture",
    "num_hidden_layers": "llama.block_count",
    "hidden_size": "llama.embedding_length",
    "intermediate_size": "llama.feed_forward_length",
    "num_attention_heads": "llama.attention.head_count",
    "num_key_value_heads": "llama.attention.head_count_kv",
    "rms_norm_eps": "llama.attention.layer_norm_rms_epsilon",
    "rope_theta": "llama.rope.freq_base",
    "bos_token_id": "tokenizer.ggml.bos_token_id",
}
_STYLES = {("ByteLevel",): "gpt-2", ("Digits", "ByteLevel"): "smollm"}


class HubFolder(Model):
    def __init__(self, path: Path) -> None:
        self.path = path
        for pattern in ("config.json", "tokenizer.json", "*.safetensors"):
            if not any(path.glob(pattern)):
                raise self.unsupported(f"it has no {pattern}")
        try:
            config = json.loads((path / "config.json").read_bytes())
            tokenizer = json.loads((path / "tokenizer.json").read_bytes())
            self.facts = self._model_facts(config) | _tokenizer_facts(tokenizer)
            files = sorted(path.glob("*.safetensors"))
            self._tensors = dict(pair for file in files for pair in self._read_tensors(file))
        except NoisyspellError:
            raise
        except (OSError, ValueError, LookupError, TypeError, AttributeError) as error:
            raise self.damaged() from error

    def tensor(self, name: str, rows: np.ndarray | slice = slice(None)) -> np.ndarray:
        stored = self._tensors[name]
        if name.endswith((".attn_q.weight", ".attn_k.weight")):
            # Positions turn pairs of values. Here those lie half a head apart; we want neighbours.
            head = stored.shape[1] // self.facts["llama.attention.head_count"]
            rows = np.arange(len(stored)).reshape(-1, 2, head // 2).swapaxes(1, 2).ravel()[rows]
        if stored.dtype.kind == "u":  # a bfloat16 is the upper half of a float
            return np.left_shift(stored[rows], 16, dtype=np.uint32).view(np.float32)
        return stored[rows].astype(np.float32)

    def _model_facts(self, config: dict[str, Any]) -> dict[str, Any]:
        positions = config.get("rope_parameters") or config.get("rope_scaling") or {}
        if positions.get("rope_type", positions.get("type", "default")) != "default":
            raise self.unsupported("it scales its positions")
        return {_FACTS[key]: value for key, value in (config | positions).items() if key in _FACTS}

    def _read_tensors(self, file: Path) -> Iterator[tuple[str, np.ndarray]]:
        data = np.memmap(file, np.uint8, "r").view(np.ndarray)
        start = 8 + int.from_bytes(data[:8].tobytes(), "little")
        if start > len(data):
            raise self.damaged()
        header = json.loads(data[8:start].tobytes())
        header.pop("__metadata__", None)
        for name, placing in header.items():
            if placing["dtype"] not in _TYPES:
                raise self.unsupported(f"its weights are of the type {placing['dtype']!r:.20}")
            first, last = placing["data_offsets"]
            values = data[start + first : start + last].view(_TYPES[placing["dtype"]])
            yield _renamed(name), np.atleast_2d(values.reshape(placing["shape"]))


def _renamed(name: str) -> str:
    for theirs, ours in _NAMES.items():
        name = name.replace(theirs, ours)
    return name


def _tokenizer_facts(tokenizer: dict[str, Any]) -> dict[str, Any]:
    cutter, model = tokenizer["pre_tokenizer"] or {"type": None}, tokenizer["model"]
    steps = tuple(step["type"] for step in cutter.get("pretokenizers", [cutter]))
    added = {token["id"]: token["content"] for token in tokenizer["added_tokens"]}
    tokens = {number: token for token, number in dict(model["vocab"]).items()} | added
    numbers = sorted(tokens)
    return {
        "tokenizer.ggml.model": "gpt2" if "merges" in model else model["type"],
        "tokenizer.ggml.pre": _STYLES.get(steps, steps),
        "tokenizer.ggml.tokens": [tokens[number] for number in numbers],
        "tokenizer.ggml.token_type": [CONTROL if k in added else ORDINARY for k in numbers],
    }
