"""From settings to a saved pipeline."""

import gc
import json
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import spacy
from thinc.api import Config

from .._errors import NoisyspellError
from .._files.text import TextFile
from .._model.saved_state import STATE_FILE, SavedState
from .build import build_tables
from .report import Report
from .settings import Settings

_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def read_config(path: Path) -> dict[str, Any]:
    text = "\n".join(line.rstrip() for line in TextFile(path).lines())
    try:
        return dict(Config().from_str(text)["tables"])
    except Exception as error:  # confection lets several kinds through
        raise NoisyspellError(
            f"{path}: this is not a config with a [tables] section. See configs/ for examples."
        ) from error


def train_pipeline(settings: Settings, output: Path, report: Report) -> None:
    """Nothing in `output` changes until the tables are complete."""
    if output.exists() and not _may_replace(output):
        raise NoisyspellError(
            f"{output} holds something other than an earlier run's pipeline. Choose another folder."
        )
    if settings.cache and settings.cache.resolve().is_relative_to(output.resolve()):
        raise NoisyspellError(f"The cache {settings.cache} is inside the output. Put it elsewhere.")
    if settings.language:
        _blank(settings.language)  # to fail before the work, not after
    with _collecting_seldom():
        tables = build_tables(settings, report)
    state = _saved_state(output / "noisyspell")
    nlp = _blank(tables.meta["language"])
    nlp.meta.update(name="noisyspell", sources=[{"name": s} for s in tables.meta["sources"]])
    speller: Any = nlp.add_pipe("noisyspell")
    with tempfile.TemporaryDirectory() as draft:
        tables.save(Path(draft, "tables"))
        Path(draft, STATE_FILE).write_bytes(state.to_bytes())
        speller.from_disk(draft)
        output.parent.mkdir(parents=True, exist_ok=True)
        nlp.to_disk(output)
        del nlp, speller  # Windows cannot remove files that are mapped
    report.say(f"Saved a pipeline to {output}")


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """A build keeps millions of objects, which the collector would scan again and again."""
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def _saved_state(component: Path) -> SavedState:
    """Words and patterns that were added to an earlier run's pipeline are kept."""
    return SavedState.from_folder(component) if (component / STATE_FILE).is_file() else SavedState()


def _may_replace(output: Path) -> bool:
    try:
        return not any(output.iterdir()) or (
            json.loads((output / "meta.json").read_bytes())["components"] == ["noisyspell"]
        )
    except (OSError, ValueError, KeyError, TypeError):
        return False


def _blank(language: str) -> spacy.Language:
    try:
        return spacy.blank(language)
    except ImportError as error:
        raise NoisyspellError(
            f"spaCy cannot make a pipeline for the language {language!r}. Give its code, or xx."
        ) from error
