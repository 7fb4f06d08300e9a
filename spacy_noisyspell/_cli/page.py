"""A self-contained page that shows each correction in place. It has no script."""

from collections.abc import Iterator
from contextlib import contextmanager
from html import escape
from pathlib import Path

from .._files.text import TextFile
from .._model.findings import Finding
from . import terminal
from .pieces import Piece


@contextmanager
def page() -> Iterator[None]:
    terminal.write(Path(__file__).with_name("page.html").read_text(encoding="utf-8"))
    yield
    terminal.write("</body>\n</html>\n")


def print_section(file: TextFile, pieces: Iterator[Piece]) -> None:
    terminal.write(f'<h2>{escape(file.name)}</h2>\n<div class="text">')
    count = 0
    try:
        for piece in pieces:
            text, done = piece.text, 0
            for finding in piece.findings:
                terminal.write(escape(text[done : finding.start]) + _marked(text, finding))
                done = finding.end
            terminal.write(escape(text[done:]) + "\n\n" * bool(text and not piece.passage))
            count += len(piece.findings)
    finally:
        terminal.write(f"</div>\n<p>{count:,} correction{'s' * (count != 1)}</p>\n")


def _marked(text: str, finding: Finding) -> str:
    alternatives = "".join(
        f'<span>{escape(word)}</span><data value="{p:.4f}">{_percent(p)}</data>'
        for word, p in finding.suggestions
    )
    return (
        f'<span class="fix" tabindex="0"><del>{escape(text[finding.start : finding.end])}</del>'
        f"<ins>{escape(finding.replacement)}</ins><small>{_percent(finding.confidence)}</small>"
        f'<span class="more"><small>{finding.kind}</small>{alternatives}</span></span>'
    )


def _percent(probability: float) -> str:
    if probability < 0.01:
        return "&lt;1%"
    return "&gt;99%" if 0.99 < probability < 1 else f"{probability:.0%}"
