"""Writes report.md and its plots."""

import math
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .._model.letter_edits import MATRIX_NAMES
from .._model.parts import Parts
from .._optional import require
from . import tables
from .results import Result

_figures = require("matplotlib.figure", "plots", "A report")

_CURVE = (0.05, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99)
_SHOWN_LETTERS = 26
_MEANINGS = ("xy typed as x", "x typed as xy", "y typed as x", "xy typed as yx")


def write_report(folder: Path, results: Sequence[Result], parts: Parts) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    running = [result for result in results if not result.lone_words]
    sections = ["# Spelling evaluation\n", tables.summary(results)]
    for name, heading, figure in (
        ("methods", "The methods side by side", _bars(results)),
        ("precision-recall", "Precision and recall, by threshold", running and _curves(running)),
        ("frequency", "Frequency of the words fixed and missed", _boxes(results, parts)),
        ("matrices", "The letter confusion matrices of the tables", _matrices(parts)),
    ):
        if figure:
            figure.savefig(folder / f"{name}.png", dpi=110)
            sections.append(f"## {heading}\n\n![{heading}]({name}.png)\n")
    for result in running:
        if result.method == "full":
            heading = f"## Confidence on {tables.plain(result.title)}\n"
            sections += [heading, tables.reliability(result), tables.thresholds(result)]
    (folder / "report.md").write_text("\n".join(sections), encoding="utf-8")


def _panels(results: Sequence[Result]) -> tuple[Any, list[tuple[Any, list[Result]]]]:
    """A figure with one panel for each set."""
    titles = list(dict.fromkeys(result.title for result in results))
    columns = min(len(titles), 2 if len(titles) == 4 else 3)
    rows = math.ceil(len(titles) / columns)
    figure = _figures.Figure((4.6 * columns + 0.6, 3.4 * rows + 0.4), layout="constrained")
    panels = []
    for number, title in enumerate(titles, start=1):
        axes = figure.add_subplot(rows, columns, number)
        axes.set_title(textwrap.shorten(title, 50), parse_math=False)
        axes.spines[["top", "right"]].set_visible(False)
        panels.append((axes, [result for result in results if result.title == title]))
    return figure, panels


def _bars(results: Sequence[Result]) -> Any:
    figure, panels = _panels(results)
    for axes, group in panels:
        scores = [100 * result.headline for result in group]
        colours = [f"C{number}" for number in range(len(group))]
        bars = axes.barh([result.method for result in group], scores, color=colours)
        axes.bar_label(bars, fmt="%.1f", padding=3)
        axes.set(xlim=(0, 108), xlabel="top-1 (%)" if group[0].lone_words else "F0.5 (%)")
        axes.invert_yaxis()
    return figure


def _curves(results: Sequence[Result]) -> Any:
    figure, panels = _panels(results)
    for axes, group in panels:
        for result in group:
            tallies = [tally for tally in map(result.at, _CURVE) if tally.fixes]
            recalls = [100 * tally.recall for tally in tallies]
            precisions = [100 * tally.precision for tally in tallies]
            axes.plot(recalls, precisions, marker=".", label=result.method)
        axes.set(xlim=(0, 100), ylim=(0, 102), xlabel="recall (%)", ylabel="precision (%)")
    figure.legend(*panels[0][0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure


def _boxes(results: Sequence[Result], parts: Parts) -> Any:
    def log_frequencies(words: list[str]) -> list[float]:
        ids = [number for number in map(parts.id_of, words) if number >= 0]
        return [-parts.rarity(number) / math.log(10) for number in ids]

    figure, panels = _panels(results)
    for axes, group in panels:
        places, handles = np.arange(len(group)), []
        for shift, colour, words in (
            (-0.18, "#8fd19e", [result.tally.fixed_words for result in group]),
            (0.18, "#f1a7a1", [result.tally.missed_words for result in group]),
        ):
            boxes = axes.boxplot(
                [log_frequencies(some) for some in words],
                positions=places + shift,
                widths=0.3,
                showfliers=False,
                patch_artist=True,
                boxprops={"facecolor": colour},
                medianprops={"color": "black"},
            )
            handles.append(boxes["boxes"][0])
        axes.set_xticks(places, [result.method for result in group], rotation=30, ha="right")
        axes.set_ylabel("log10 frequency of the meant word")
    figure.legend(handles, ["fixed", "missed"], loc="outside lower center", ncols=2)
    return figure


def _matrices(parts: Parts) -> Any:
    letters = sorted(parts.alphabet.letters[:_SHOWN_LETTERS])
    codes = list(parts.alphabet.encode("".join(letters)))
    figure = _figures.Figure((11, 9.6), layout="constrained")
    for number, name in enumerate(MATRIX_NAMES):
        axes = figure.add_subplot(2, 2, number + 1)
        counts = parts.tables.arrays["channel.edits"][number][np.ix_([0, *codes], codes)]
        image = axes.imshow(1 + counts, cmap="Blues", norm="log")
        axes.set(title=f"{name}[x, y]: {_MEANINGS[number]}", xlabel="y", ylabel="x")
        axes.set_xticks(range(len(letters)), letters, fontsize=8)
        axes.set_yticks(range(len(letters) + 1), ["start", *letters], fontsize=8)
        figure.colorbar(image, label="count + 1", shrink=0.8)
    return figure
