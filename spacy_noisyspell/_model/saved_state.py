"""What a saved component keeps beside its tables, in user.json. docs/tables.md has the format."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .._errors import NoisyspellError
from .user_words import UserWords

STATE_FILE = "user.json"
_VERSION = 1


@dataclass(frozen=True)
class SavedState:
    words: UserWords = field(default_factory=UserWords)
    patterns: list[list[dict[str, Any]]] = field(default_factory=list)
    model: str | None = None  # the setting when saved, to tell an override at loading

    def to_bytes(self) -> bytes:
        saved = {
            "format_version": _VERSION,
            "accepted": self.words.accepted,
            "blocked": self.words.blocked,
            "replacements": self.words.replacements,
            "patterns": self.patterns,
            "model": self.model,
        }
        return json.dumps(saved, indent=1).encode()

    @classmethod
    def from_bytes(cls, data: bytes, subject: str = "The serialised component") -> "SavedState":
        try:
            saved = json.loads(data)
            if saved["format_version"] <= _VERSION:
                words = UserWords().accepting(saved["accepted"]).blocking(saved["blocked"])
                words = words.replacing(saved["replacements"])
                return cls(words, list(saved["patterns"]), saved["model"])
        except (ValueError, TypeError, KeyError, AttributeError) as error:
            raise NoisyspellError(
                f"{subject} is missing or damaged. Restore it from a copy, or save again."
            ) from error
        raise NoisyspellError(f"{subject} has a newer format. Upgrade spacy-noisyspell.")

    @classmethod
    def from_folder(cls, folder: Path) -> "SavedState":
        file = folder / STATE_FILE
        return cls.from_bytes(file.read_bytes() if file.is_file() else b"", str(file))
