"""The pipeline component.

Do not add `from __future__ import annotations`: spaCy reads the annotations of `initialize`.
"""

import json
import os
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import srsly
from spacy.matcher import Matcher
from spacy.pipeline import Pipe
from spacy.tokens import Doc
from spacy.vocab import Vocab

from .._errors import NoisyspellError
from .._files.atomic import replacing
from .._files.lists import read_pairs, read_words
from .._model.findings import Finding, Suggestion
from .._model.saved_state import STATE_FILE, SavedState
from .._model.speller import Speller
from .._model.tables import Tables, bundled_tables
from .._model.user_words import UserWords
from . import extensions, storage
from .doc_text import read_text
from .norms import restore_norms, set_norms
from .settings import Settings

PathLike = str | os.PathLike[str]
Words = Iterable[str] | PathLike


class NoisySpell(Pipe):
    """Annotates a Doc with spelling corrections. Its text and tokens never change."""

    def __init__(
        self, vocab: Vocab, name: str, language: str, settings: Settings, scorer: Callable | None
    ) -> None:
        self.vocab = vocab
        self.name = name
        self.scorer = scorer
        self._language = language
        self._settings = settings
        self._tables: Tables | None = None  # loaded late: `from_disk` may yet bring others
        self._user = UserWords()
        self._patterns: list[list[dict[str, Any]]] = []
        self._matcher: Matcher | None = None
        self._speller: Speller | None = None
        self._lock = threading.RLock()
        extensions.register()

    def __call__(self, doc: Doc) -> Doc:
        speller, settings = self._speller or self._ready(), self._settings
        threshold = speller.threshold(settings.threshold)
        if doc.user_data:
            for start, record in sorted(storage.take_all(doc), key=lambda found: -found[0]):
                restore_norms(doc, start, record)
        text = read_text(doc)
        spared = self._spared(doc) if settings.skip_ents or self._patterns else ()
        for finding in speller.find(text, spared, threshold, settings.n_suggestions):
            self._annotate(doc, text, finding, threshold)
        return doc

    def suggest(self, word: str, n: int = 5) -> list[Suggestion]:
        """Up to `n` (text, probability) alternatives for a lone word, best first."""
        if not isinstance(word, str) or not isinstance(n, int) or n < 0:
            raise NoisyspellError(f"suggest takes a string and a count, not {word!r} and {n!r}.")
        return (self._speller or self._ready()).suggest(word, min(n, 1000))[:n]

    def add_words(self, words: Words) -> None:
        """Accept these words and offer them as corrections. Takes a list, or a file's path."""
        with self._changing():
            self._user = self._user.accepting(_listed(words))

    def block_words(self, words: Words) -> None:
        """Never suggest these words. Takes a list, or a file's path."""
        with self._changing():
            self._user = self._user.blocking(_listed(words))

    def add_replacements(self, replacements: Mapping[str, str] | PathLike) -> None:
        """Always replace each key by its value. Takes a mapping, or the path of a file of pairs."""
        if isinstance(replacements, str | os.PathLike):
            replacements = dict(read_pairs(Path(replacements)))
        replacements = dict(replacements)
        if any(len(str(typed)) > storage.LONGEST_FINDING for typed in replacements):
            raise NoisyspellError(
                f"A text to replace has over {storage.LONGEST_FINDING} characters. Shorten it."
            )
        with self._changing():
            self._user = self._user.replacing(replacements)

    def skip_patterns(self, patterns: Iterable[list[dict[str, Any]]]) -> None:
        """Leave alone the tokens that any of these Matcher patterns match."""
        try:
            # Through JSON, so that a pattern which could not be saved fails now.
            combined = json.loads(json.dumps([*self._patterns, *patterns]))
            matcher = Matcher(self.vocab, validate=True)
            matcher.add("noisyspell", combined)
        except (TypeError, ValueError) as error:
            raise NoisyspellError(
                f"skip_patterns takes a list of Matcher patterns, each a list of dicts: {error}"
            ) from error
        self._matcher, self._patterns = matcher, combined

    def letter_matrices(self) -> dict[str, dict[tuple[str, str], float]]:
        """Kernighan's four matrices of typo counts: `del`, `add`, `sub` and `rev`."""
        from .._classic.matrices import read_matrices

        return read_matrices(self._loaded())

    def initialize(
        self,
        get_examples: Callable | None = None,
        *,
        nlp: Any = None,
        model: str | Path | None = None,
        words: list[str] | str | Path | None = None,
    ) -> None:
        """Take trained tables and the user's words. With neither, keep what is loaded."""
        if model is not None:
            self._use(Tables.open(model))
        if words is not None:
            self.add_words(words)
        self._loaded()

    def to_disk(self, path: PathLike, *, exclude: Iterable[str] = ()) -> None:
        self._loaded().save(Path(path) / "tables")
        with replacing(Path(path) / STATE_FILE) as stream:
            stream.write(self._state())

    def from_disk(self, path: PathLike, *, exclude: Iterable[str] = ()) -> "NoisySpell":
        self._restore(Tables.open(Path(path) / "tables"), SavedState.from_folder(Path(path)))
        return self

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return srsly.msgpack_dumps({"state": self._state(), "tables": self._loaded().to_bytes()})

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> "NoisySpell":
        try:
            saved = srsly.msgpack_loads(data)
            state, tables = saved["state"], saved["tables"]
        except (ValueError, TypeError, KeyError) as error:
            raise NoisyspellError(
                "These bytes are damaged, or did not come from noisyspell's to_bytes. Save again."
            ) from error
        self._restore(Tables.from_bytes(tables), SavedState.from_bytes(state))
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        # Through __init__, so that a fresh process gets the extensions too.
        arguments = self.vocab, self.name, self._language, self._settings, self.scorer
        return type(self), arguments, (self._tables, self._state())

    def __setstate__(self, state: tuple[Tables | None, bytes]) -> None:
        self._restore(state[0], SavedState.from_bytes(state[1]))

    def _annotate(self, doc: Doc, text: str, finding: Finding, threshold: float) -> None:
        applied = finding.confidence >= threshold
        record = {
            "original": text[finding.start : finding.end],
            "kind": finding.kind,
            "suggestions": finding.suggestions,
            "applied": applied,
            "misspelled": finding.misspelled,
        }
        storage.write(doc, finding.start, record)
        if applied and self._settings.set_norm:
            set_norms(doc, finding.start, record)

    def _spared(self, doc: Doc) -> list[tuple[int, int]]:
        spans = [entity for entity in doc.ents if entity.label_ in self._settings.skip_ents]
        if self._matcher and self._patterns:
            spans += [doc[start:end] for _, start, end in self._matcher(doc)]
        return [(span.start_char, span.end_char) for span in spans]

    @contextmanager
    def _changing(self) -> Iterator[None]:
        with self._lock:
            yield
            self._speller = None

    def _use(self, tables: Tables) -> Tables:
        language = tables.meta["language"]
        if self._language not in (language, "xx"):
            raise NoisyspellError(
                f"The noisyspell tables are for {language!r}, but the pipeline is for "
                f"{self._language!r}. Train tables with `noisyspell train --from-scratch "
                f"--language {self._language}`, and give their folder as the `model` setting."
            )
        with self._changing():
            self._tables = tables
        return tables

    def _loaded(self) -> Tables:
        with self._lock:
            model = self._settings.model
            return self._tables or self._use(Tables.open(model) if model else bundled_tables())

    def _ready(self) -> Speller:
        with self._lock:
            if self._speller is None:
                settings = self._settings
                self._speller = Speller(
                    self._loaded(), self._user, settings.make_method, settings.real_words
                )
            return self._speller

    def _state(self) -> bytes:
        return SavedState(self._user, self._patterns, self._settings.model).to_bytes()

    def _restore(self, tables: Tables | None, state: SavedState) -> None:
        model = self._settings.model
        if model and model != state.model:  # overridden at loading
            tables = Tables.open(model)
        with self._changing():
            if tables:
                self._use(tables)
            self._user, self._patterns = state.words, []
            self.skip_patterns(state.patterns)


def _listed(words: Words) -> Iterable[str]:
    if not isinstance(words, str | os.PathLike):
        return words
    if isinstance(words, str) and not Path(words).is_file():
        raise NoisyspellError(
            f"There is no file {words!r}. Give a file with a word a line, or a list: [{words!r}]."
        )
    return read_words(Path(words))
