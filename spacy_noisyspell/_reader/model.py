"""A stored Llama model. Whatever its format, its facts and tensors go by GGUF's names."""

from abc import ABC, abstractmethod
from pathlib import Path
from typing import Any

import numpy as np

from .._errors import NoisyspellError

ORDINARY, CONTROL = 1, 3  # types of tokens


class Model(ABC):
    path: Path
    facts: dict[str, Any]
    _tensors: dict[str, Any]

    def __contains__(self, name: str) -> bool:
        return name in self._tensors

    def names(self) -> list[str]:
        return list(self._tensors)

    @abstractmethod
    def tensor(self, name: str, rows: np.ndarray | slice = slice(None)) -> np.ndarray:
        """As 32-bit floats, with a row for each output. A vector is one row."""

    def unsupported(self, reason: str) -> NoisyspellError:
        return NoisyspellError(
            f"{self.path} cannot be the reader: {reason}. Give a model of SmolLM2's family."
        )

    def damaged(self) -> NoisyspellError:
        return NoisyspellError(f"{self.path} is damaged or cut short. Fetch the model again.")


def open_model(path: Path) -> Model:
    from .gguf_file import GgufFile
    from .hub_folder import HubFolder

    return HubFolder(path) if path.is_dir() else GgufFile(path)
