"""The model's byte-level BPE, run by tiktoken. The order of its tokens is that of its merges."""

import tiktoken

from .model import ORDINARY, Model

_PIECE = r"'s|'t|'re|'ve|'m|'ll|'d| ?\p{{L}}+|{}| ?[^\s\p{{L}}\p{{N}}]+|\s+(?!\S)|\s+"
_NUMBERS = {"gpt-2": r" ?\p{N}+", "smollm": r"\p{N}"}
_DOCUMENT_START = "<|endoftext|>"


class Tokenizer:
    def __init__(self, model: Model) -> None:
        facts = model.facts
        kind, style = facts.get("tokenizer.ggml.model"), facts.get("tokenizer.ggml.pre", "gpt-2")
        if kind != "gpt2" or style not in _NUMBERS:
            raise model.unsupported(f"its tokenizer is {(kind, style)!r:.60}")
        tokens, types = facts["tokenizer.ggml.tokens"], facts["tokenizer.ggml.token_type"]
        self.size, to_bytes = len(tokens), _byte_table()
        self._start = (
            tokens.index(_DOCUMENT_START)
            if _DOCUMENT_START in tokens
            else facts["tokenizer.ggml.bos_token_id"]
        )
        ranks = {
            token.translate(to_bytes).encode("latin-1"): number
            for number, token in enumerate(tokens)
            if types[number] == ORDINARY
        }
        for byte in range(256):  # SmolLM2 lacks a few, and tiktoken must have them all
            ranks.setdefault(bytes([byte]), self.size + byte)
        pattern = _PIECE.format(_NUMBERS[style])
        self._encoding = tiktoken.Encoding(
            "reader", pat_str=pattern, mergeable_ranks=ranks, special_tokens={}
        )

    def encode(self, text: str) -> list[int]:
        """As the start of a document."""
        return [self._start, *(k for k in self._encoding.encode_ordinary(text) if k < self.size)]


def _byte_table() -> dict[int, int]:
    """A byte that cannot be printed is written as a character from 256 up."""
    hidden = [*range(33), *range(127, 161), 173]
    return {256 + number: byte for number, byte in enumerate(hidden)}
