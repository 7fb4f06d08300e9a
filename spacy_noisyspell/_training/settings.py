"""What a build is given, from the command line or from the [tables] section of a config file."""

from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from .._errors import NoisyspellError
from .._kernels.ngrams import HIGHEST_ORDER

MODES = ("adapt", "scratch", "english")


@dataclass(frozen=True)
class Settings:
    """docs/training.md describes each."""

    mode: str = "adapt"
    language: str | None = None
    base: Path | None = None
    text: list[Path] = field(default_factory=list)
    text_field: str = "text"
    unedited: list[str] = field(default_factory=list)
    words: list[Path] = field(default_factory=list)
    hunspell: list[Path] = field(default_factory=list)
    wordfreq: bool = False
    arpa: list[Path] = field(default_factory=list)
    pairs: list[Path] = field(default_factory=list)
    errors: list[Path] = field(default_factory=list)
    confusion_sets: list[Path] = field(default_factory=list)
    never_suggest: list[Path] = field(default_factory=list)
    withheld_pairs: list[Path] = field(default_factory=list)
    calibration: Path | None = None
    assets: Path | None = None
    scowl: Path | None = None
    network: Path | None = None
    reader: str | None = None
    informal: list[str] = field(default_factory=list)
    text_weight: float = 0.4
    order: int = 3
    max_ngrams: int = 6_000_000
    bootstrap_passes: int = 4
    scheduler: str | None = None
    cache: Path | None = None

    def __post_init__(self) -> None:
        for name, valid, wanted in (
            ("mode", self.mode in MODES, f"one of {', '.join(MODES)}"),
            ("order", self.order in range(2, HIGHEST_ORDER + 1), f"from 2 to {HIGHEST_ORDER}"),
            ("text_weight", 0 < self.text_weight < 1, "between 0 and 1"),
            ("max_ngrams", self.max_ngrams > 0, "positive"),
            ("bootstrap_passes", self.bootstrap_passes > 0, "at least 1"),
            ("language", self.language or self.mode != "scratch", "given to train from scratch"),
            ("assets", self.assets or self.mode != "english", "given to rebuild English"),
        ):
            if not valid:
                raise NoisyspellError(f"{name} must be {wanted}, but is {getattr(self, name)!r}.")

    @classmethod
    def from_values(cls, values: dict[str, Any]) -> "Settings":
        """Settings from JSON-like values, with strings made paths."""
        types = {setting.name: setting.type for setting in fields(cls)}
        converted = {}
        for name, value in values.items():
            if name not in types:
                raise NoisyspellError(f"There is no setting {name!r}. Use {', '.join(types)}.")
            try:
                converted[name] = _convert(value, types[name])
            except (TypeError, ValueError) as error:
                raise NoisyspellError(f"The setting {name} cannot be {value!r}.") from error
        return cls(**converted)


def _convert(value: Any, kind: Any) -> Any:
    if kind in (list[Path], list[str]):
        values = value if isinstance(value, list | tuple) else [value]
        return [kind.__args__[0](item) for item in values]
    if kind is bool and not isinstance(value, bool):
        raise TypeError(value)
    if kind in (bool, int, float, str):
        return kind(value)
    return kind.__args__[0](value) if value else None
