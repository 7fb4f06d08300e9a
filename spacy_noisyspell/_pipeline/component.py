"""The pipeline component.

Do not add `from __future__ import annotations`: spaCy reads the annotations of `initialize`.
"""

import json
import os
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

import srsly
from spacy.matcher import Matcher
from spacy.pipeline import Pipe
from spacy.tokens import Doc
from spacy.util import get_lang_class
from spacy.vocab import Vocab

from .._errors import NoisyspellError
from .._files.atomic import replacing
from .._files.lists import read_replacements, read_words
from .._model.findings import Finding, Spans, Suggestion, corrected
from .._model.saved_state import STATE_FILE, SavedState
from .._model.speller import Speller
from .._model.tables import Tables, bundled_tables
from .._model.user_words import UserWords
from . import extensions, storage
from .doc_text import read_text, remember_text, text_of
from .norms import restore_norms, set_norms
from .settings import Settings

PathLike = str | os.PathLike[str]
Words = Iterable[str] | PathLike

_BATCH_TOKENS = 5000  # more would gain no speed, and hold more Docs in memory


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
        text, spared = read_text(doc), self._begin(doc)
        for finding in speller.find(text, spared, threshold, settings.n_suggestions):
            self._annotate(doc, text, finding, threshold, speller)
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        """The network and the reader work on many Docs at once. No result depends on its batch."""
        if type(self).__call__ is not NoisySpell.__call__:  # a subclass has work of its own
            yield from super().pipe(stream, batch_size=batch_size)
            return
        for docs in _batches(stream, batch_size):
            try:
                speller, settings = self._speller or self._ready(), self._settings
                threshold = speller.threshold(settings.threshold)
                texts, spared = list(map(text_of, docs)), list(map(self._begin, docs))
                found = speller.find_each(texts, spared, threshold, settings.n_suggestions)
            except Exception:  # one by one, so that the error handler gets only the Doc at fault
                yield from super().pipe(docs)
                continue
            for doc, text, findings in zip(docs, texts, found, strict=True):
                remember_text(doc, text)
                for finding in findings:
                    self._annotate(doc, text, finding, threshold, speller)
                yield doc

    def correct(self, text: str) -> str:
        """The corrected string, with no Doc: for a column of a table."""
        if not isinstance(text, str):
            raise NoisyspellError(
                f"correct takes a string, not {text!r:.60}. For a column with empty cells, use "
                'column.map(speller.correct, na_action="ignore").'
            )
        speller = self._speller or self._ready()
        threshold = speller.threshold(self._settings.threshold)
        spared = self._spared(self._tokenizer(text)) if self._patterns else ()
        findings = speller.find(text, spared, threshold, 1)
        if not findings:
            return text
        return corrected(text, [finding for finding in findings if finding.confidence >= threshold])

    def is_known(self, word: str) -> bool:
        """Whether the lexicon or the user's words accept it, in any case."""
        if not isinstance(word, str):
            raise NoisyspellError(f"is_known takes a string, not {word!r:.60}.")
        return (self._speller or self._ready()).is_known(word)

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
            replacements = read_replacements(Path(replacements))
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
        with_tables, with_user = _included(exclude)
        Path(path).mkdir(parents=True, exist_ok=True)
        if with_tables:
            self._loaded().save(Path(path) / "tables")
        if with_user:
            with replacing(Path(path) / STATE_FILE) as stream:
                stream.write(self._state())

    def from_disk(self, path: PathLike, *, exclude: Iterable[str] = ()) -> "NoisySpell":
        with_tables, with_user = _included(exclude)
        self._restore(
            Tables.open(Path(path) / "tables") if with_tables else None,
            SavedState.from_folder(Path(path)) if with_user else None,
        )
        return self

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        with_tables, with_user = _included(exclude)
        return srsly.msgpack_dumps(
            {
                "state": self._state() if with_user else None,
                "tables": self._loaded().to_bytes() if with_tables else None,
            }
        )

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> "NoisySpell":
        try:
            saved = srsly.msgpack_loads(data)
            state, tables = saved["state"], saved["tables"]
        except (ValueError, TypeError, KeyError) as error:
            raise NoisyspellError(
                "These bytes are damaged, or did not come from noisyspell's to_bytes. Save again."
            ) from error
        with_tables, with_user = _included(exclude)
        self._restore(
            Tables.from_bytes(tables) if with_tables and tables is not None else None,
            SavedState.from_bytes(state) if with_user and state is not None else None,
        )
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        # Through __init__, so that a fresh process gets the extensions too.
        arguments = self.vocab, self.name, self._language, self._settings, self.scorer
        return type(self), arguments, (self._tables, self._state())

    def __setstate__(self, state: tuple[Tables | None, bytes]) -> None:
        self._restore(state[0], SavedState.from_bytes(state[1]))

    def _begin(self, doc: Doc) -> Spans:
        """Clear any earlier findings. Returns what must be left alone."""
        if doc.user_data:
            for start, record in reversed(storage.take_all(doc)):
                restore_norms(doc, start, record)
        return self._spared(doc) if self._settings.skip_ents or self._patterns else ()

    def _annotate(
        self, doc: Doc, text: str, finding: Finding, threshold: float, speller: Speller
    ) -> None:
        applied, original = finding.confidence >= threshold, text[finding.start : finding.end]
        record = {
            "original": original,
            "kind": finding.kind,
            "suggestions": finding.suggestions,
            "applied": applied,
            "misspelled": finding.misspelled,
        }
        of_known = finding.kind != "nonword" and speller.is_known(original)
        storage.write(doc, text, finding.start, record, of_known)
        if applied and self._settings.set_norm:
            set_norms(doc, finding.start, record)

    @cached_property
    def _tokenizer(self) -> Callable[[str], Doc]:
        return get_lang_class(self._language)(self.vocab).make_doc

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
                    self._loaded(),
                    self._user,
                    settings.make_method,
                    settings.real_words,
                    settings.markup,
                    settings.reader,
                )
            return self._speller

    def _state(self) -> bytes:
        return SavedState(self._user, self._patterns, self._settings.model).to_bytes()

    def _restore(self, tables: Tables | None, state: SavedState | None) -> None:
        model = self._settings.model
        if model and state and model != state.model:  # overridden at loading
            tables = Tables.open(model)
        with self._changing():
            if tables:
                self._use(tables)
            if state:
                self._user, self._patterns = state.words, []
                self.skip_patterns(state.patterns)


def _batches(stream: Iterable[Doc], size: int) -> Iterator[list[Doc]]:
    docs: list[Doc] = []
    n_tokens = 0
    for doc in stream:
        docs.append(doc)
        n_tokens += len(doc)
        if len(docs) >= size or n_tokens > _BATCH_TOKENS:
            yield docs
            docs, n_tokens = [], 0
    if docs:
        yield docs


def _included(exclude: Iterable[str]) -> tuple[bool, bool]:
    """Whether the tables are, and whether the user's words and patterns are."""
    names = {exclude} if isinstance(exclude, str) else set(exclude)
    return "tables" not in names, "user" not in names


def _listed(words: Words) -> Iterable[str]:
    if not isinstance(words, str | os.PathLike):
        return words
    if isinstance(words, str) and not Path(words).is_file():
        raise NoisyspellError(
            f"There is no file {words!r}. Give a file with a word a line, or a list: [{words!r}]."
        )
    return read_words(Path(words))
