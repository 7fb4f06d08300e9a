"""A pretrained language model, run under ONNX Runtime. Nothing imports this without a `reader`."""

import threading
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from .._files.weights import locate_weights
from .._optional import require

if TYPE_CHECKING:
    from .transformer import Transformer

_loading = threading.Lock()


def check_reader(name: str) -> Path:
    """Fails at once, and cheaply, for a missing extra or file."""
    for module in ("onnxruntime", "onnx", "tiktoken", "gguf"):
        require(module, "reader", "The `reader` setting")
    return locate_weights(name).resolve()


def load_reader(name: str) -> "Transformer":
    """Components share one copy."""
    path = check_reader(name)
    with _loading:
        return _load(path, path.stat().st_mtime_ns)


@lru_cache(maxsize=1)
def _load(path: Path, _changed: int) -> "Transformer":
    from .transformer import Transformer

    return Transformer(path)
