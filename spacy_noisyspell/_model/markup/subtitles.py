"""SubRip and WebVTT. With the numbers and times gone, a cue follows the last as a line does."""

import re

from .mask import GAP, NOTHING, PARAGRAPH, Mask, lines_of

_LONGEST_PAUSE = 4  # seconds; no sentence is taken to run across a longer one

_TIME = r"((?:\d{1,4}:){1,2}\d\d?)[.,]\d+"
_TIMING = re.compile(rf"[ \t]*{_TIME}[ \t]*-->[ \t]*{_TIME}")
_NO_CUE = re.compile(r"\ufeff?(?:WEBVTT|NOTE|STYLE|REGION)(?!\S)")
_IN_CUE = re.compile(
    r"""
    (?P<speaker><v[ .][^<>]*>|(?<![^\r\n>])[-–](?=[^\W\d]))
    | (?P<trailing>(?:\.\.\.|…)(?=(?:</\w+>)?[ \t]*(?![^\r\n])))
    | (?<![^\r\n>])(?:\.\.\.|…) | </?\w[^<>]*> | \{\\[^{}]*\}
    """,
    re.VERBOSE,
)


class Masker:
    def __init__(self) -> None:
        self._opens_block = True
        self._in_note = False
        self._last_time = 0

    def read(self, mask: Mask) -> None:
        text = mask.text
        for line in lines_of(text):
            blank = line[0].isspace()
            if self._opens_block or blank:
                self._in_note = bool(_NO_CUE.match(line[0]))
            if timing := _TIMING.match(line[0]):
                paused = _seconds(timing[1]) - self._last_time > _LONGEST_PAUSE
                self._last_time, self._in_note = _seconds(timing[2]), False
                mask.cover(*line.span(), PARAGRAPH if paused else NOTHING)
            elif blank or self._in_note or self._names_cue(text, line):
                mask.cover(*line.span(), NOTHING)
            else:
                for match in _IN_CUE.finditer(text, *line.span()):
                    sign = PARAGRAPH if match["speaker"] else GAP if match["trailing"] else NOTHING
                    mask.cover(*match.span(), sign)
            self._opens_block = blank

    def _names_cue(self, text: str, line: re.Match[str]) -> bool:
        is_number = line[0].strip().lstrip("\ufeff").isdigit()
        if _TIMING.match(text, line.end()):
            return self._opens_block or is_number
        return self._opens_block and is_number


def _seconds(time: str) -> int:
    return sum(int(part) * 60**k for k, part in enumerate(reversed(time.split(":"))))
