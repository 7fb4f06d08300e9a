"""How the time to find the prose grows with unclosed and deeply nested markup.

usage: python benchmarks/markup.py
For each format, prints the worst growth of an input made four times as long, and the worst rate.
"""

import time

from spacy_noisyspell._model.markup import MARKUPS, whole
from spacy_noisyspell._model.parts import Parts
from spacy_noisyspell._model.tables import bundled_tables

SIGNS = r"""
    < <a <b> <code> <a=" = <!-- & ` `a`` ``` * _ [ [a]( [a]: ] ( $ $$ { {{ \emph{ \a{ \a[ \[ \begin{
    \begin \verb| % | : :a .. ..a - 1. # > @a a/ a. a- 0: ...
"""
GAPS = ("", " ", "a\n")
SHORT = 10_000  # characters


def main() -> None:
    scanner = Parts(bundled_tables()).scanner

    def seconds(text: str, markup: str) -> float:
        times = []
        for _ in range(2):
            start = time.process_time()
            scanner.word_ids(whole(text, markup).prose)
            times.append(time.process_time() - start)
        return min(times)

    units = [sign + gap for sign in [*SIGNS.split(), " ", "\n", "a"] for gap in GAPS]
    for markup in MARKUPS:
        rows = []
        for unit in units:
            short, long = (seconds(unit * (n // len(unit)), markup) for n in (SHORT, 4 * SHORT))
            rows.append((long / short, 1e6 * long / (4 * SHORT), unit))
        growth, slowest = max(rows), max(rows, key=lambda row: row[1])
        print(
            f"{markup:10} grows {growth[0]:.1f} times on {growth[2]!r}; "
            f"at most {slowest[1]:.1f} µs a character, on {slowest[2]!r}"
        )


if __name__ == "__main__":
    main()
