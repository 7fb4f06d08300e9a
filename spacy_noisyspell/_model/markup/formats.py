"""The formats by name and by suffix. Each one's module is imported when it is first used."""

from importlib import import_module
from pathlib import PurePath

from ..._errors import NoisyspellError
from .mask import Masker

_SUFFIXES = {
    "text": "",
    "markdown": ".md .markdown .mdown .mkd .mdx .qmd .rmd",
    "html": ".html .htm .xhtml",
    "rst": ".rst .rest",
    "latex": ".tex .ltx .latex",
    "subtitles": ".srt .vtt",
}
_COMPRESSED = (".gz", ".bz2", ".xz")

MARKUPS = tuple(_SUFFIXES)
SUFFIXES = {suffix: markup for markup, listed in _SUFFIXES.items() for suffix in listed.split()}


def markup_of(path: PurePath) -> str:
    if path.suffix.lower() in _COMPRESSED:
        path = path.with_suffix("")
    return SUFFIXES.get(path.suffix.lower(), "text")


def check_markup(markup: str) -> str:
    if markup not in MARKUPS:
        raise NoisyspellError(
            f"The noisyspell setting `markup` is {markup!r}, but must be one of "
            f"{', '.join(MARKUPS)}."
        )
    return markup


def new_masker(markup: str) -> Masker:
    return import_module(f".{check_markup(markup)}", __package__).Masker()
