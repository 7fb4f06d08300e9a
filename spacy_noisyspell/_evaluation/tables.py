"""Results as Markdown tables, which also read well in a terminal."""

import re
from collections.abc import Sequence

from .results import Result

_BANDS = (0.3, 0.5, 0.7, 0.85, 0.95, 1)
_THRESHOLDS = (0.3, 0.5, 0.9)


def plain(text: str) -> str:
    """A user's name for something, with nothing that Markdown or a terminal would act on."""
    return re.sub(r"[\\`*\[\]<>|&!$]", r"\\\g<0>", "".join(filter(str.isprintable, text)))


def _table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows = [rows[0], ["-" * width for width in widths], *rows[1:]]
    return "".join(f"| {' | '.join(map(str.ljust, row, widths))} |\n" for row in rows)


def summary(results: Sequence[Result]) -> str:
    misses = {"never proposed": "never_proposed", "turned down": "turned_down"}
    running = [["set", "method", "P", "R", "F0.5", "alarms/1000", "recall by kind", *misses]]
    lone = [["set", "method", "top-1"]]
    for result in results:
        names, figures = [plain(result.title), plain(result.method)], result.figures()
        if result.lone_words:
            lone.append([*names, f"{figures['top1']:.1f}"])
            continue
        kinds = ", ".join(f"{plain(kind)} {r:.0f}" for kind, r in figures["kinds"].items())
        rates = [f"{figures[name]:.1f}" for name in ("precision", "recall", "f05")]
        counts = [str(figures.get(key, "")) for key in misses.values()]
        running.append([*names, *rates, f"{figures['alarms']:.2f}", kinds, *counts])
    return "\n".join(_table(rows) for rows in (running, lone) if len(rows) > 1)


def reliability(result: Result) -> str:
    rows = [["confidence", "changes", "mean confidence", "right"]]
    for low, high, (band, right) in zip(
        _BANDS, _BANDS[1:], result.reliability(_BANDS), strict=False
    ):
        if band:
            mean, share = sum(band) / len(band), right / len(band)
            rows.append([f"{low} to {high}", str(len(band)), f"{mean:.2f}", f"{share:.2f}"])
    return _table(rows)


def thresholds(result: Result) -> str:
    rows = [["threshold", "P", "R", "alarms/1000"]]
    for threshold in _THRESHOLDS:
        tally = result.at(threshold)
        rates = f"{100 * tally.precision:.1f}", f"{100 * tally.recall:.1f}"
        rows.append([str(threshold), *rates, f"{tally.alarm_rate:.2f}"])
    return _table(rows)
