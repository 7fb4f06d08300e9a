"""Imports that an extra provides."""

from importlib import import_module
from types import ModuleType

from ._errors import NoisyspellError


def require(module: str, extra: str, purpose: str) -> ModuleType:
    try:
        return import_module(module)
    except ImportError as error:
        raise NoisyspellError(
            f"{purpose} needs {module.partition('.')[0]}. Install spacy-noisyspell with its "
            f'`{extra}` extra: in a clone, pip install ".[{extra}]".'
        ) from error
