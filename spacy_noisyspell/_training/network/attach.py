"""Saves a trained network, and puts one into tables. This needs no PyTorch."""

import zipfile
from pathlib import Path

import numpy as np

from ..._errors import NoisyspellError
from ..._files.atomic import replacing
from ..._model.parts import Parts
from ..._model.tables import Tables
from ..groups import NO_TABLES
from .rows import assign_rows, unpack_names

_ARRAYS = ("vectors", "biases", "weights", "scales", "shifts", "names")


def save_network(network: Tables, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as stream:
        np.savez(stream, **network.group("network"))  # type: ignore[arg-type]


def read_network(path: Path) -> Tables:
    try:
        with np.load(path, allow_pickle=False) as file:
            return NO_TABLES.with_group("network", {name: file[name] for name in _ARRAYS})
    except (OSError, ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile) as error:
        raise NoisyspellError(
            f"{path}: no network can be read here. Give the file that train-network wrote."
        ) from error


def attach_network(network: Tables, lexicon: Tables) -> Tables:
    """The network, with the row of each word of the lexicon."""
    rows = assign_rows(Parts(lexicon), unpack_names(network.arrays["network.names"]))
    return network.with_group("lexicon", {"rows": rows})
