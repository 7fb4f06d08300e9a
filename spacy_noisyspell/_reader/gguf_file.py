"""Reads a GGUF file. The gguf package unpacks its tensors, but takes seconds over its header."""

import math
import struct
from pathlib import Path
from typing import Any

import gguf
import numpy as np

from .._errors import NoisyspellError
from .model import Model

_FORMATS = dict(enumerate("BbHhIif?")) | {10: "Q", 11: "q", 12: "d"}
_STRING, _ARRAY = 8, 9
_LENGTH = struct.Struct("<Q")


class GgufFile(Model):
    def __init__(self, path: Path) -> None:
        self.path, self._at = path, 0
        try:
            self._data = np.memmap(path, np.uint8, "r").view(np.ndarray).data
            if self._unpack("4sI") not in ((b"GGUF", 2), (b"GGUF", 3)):
                raise self.unsupported("it is not a GGUF file of version 2 or 3")
            n_tensors, n_facts = self._unpack("QQ")
            self.facts = {self._string(): self._value(*self._unpack("I")) for _ in range(n_facts)}
            self._tensors = {self._string(): self._placing() for _ in range(n_tensors)}
            self._start = self._at + -self._at % self.facts.get("general.alignment", 32)
        except NoisyspellError:
            raise
        except (OSError, ValueError, LookupError, ArithmeticError, struct.error) as error:
            raise self.damaged() from error

    def tensor(self, name: str, rows: np.ndarray | slice = slice(None)) -> np.ndarray:
        shape, kind, offset = self._tensors[name]
        block, size = gguf.GGML_QUANT_SIZES[kind]
        n_rows, row_bytes = math.prod(shape[1:]), shape[0] // block * size
        packed = np.frombuffer(self._data, np.uint8, n_rows * row_bytes, self._start + offset)
        try:
            return gguf.dequantize(packed.reshape(n_rows, row_bytes)[rows], kind)
        except NotImplementedError as error:
            raise self.unsupported(f"its weights are of the type {kind.name}") from error

    def _unpack(self, form: str) -> tuple[Any, ...]:
        values = struct.unpack_from(f"<{form}", self._data, self._at)
        self._at += struct.calcsize(f"<{form}")
        return values

    def _string(self) -> str:
        start = self._at + _LENGTH.size
        self._at = start + _LENGTH.unpack_from(self._data, self._at)[0]
        return str(self._data[start : self._at], "utf-8")

    def _value(self, kind: int) -> Any:
        if kind == _STRING:
            return self._string()
        if kind != _ARRAY:
            return self._unpack(_FORMATS[kind])[0]
        kind, count = self._unpack("IQ")
        if kind == _STRING:
            return [self._string() for _ in range(count)]
        return self._unpack(f"{count}{_FORMATS[kind]}")

    def _placing(self) -> tuple[tuple[int, ...], Any, int]:
        shape = self._unpack(f"{self._unpack('I')[0]}Q")
        kind, offset = self._unpack("IQ")
        return shape, gguf.GGMLQuantizationType(kind), offset
