"""Standard output and error. Users' text must not be able to drive a terminal."""

import re
import sys

_CONTROLS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_BREAKS = re.compile(r"[\r\n\u2028\u2029]")
_LONE_RETURN = re.compile(r"\r(?!\n)")


def _spelled_out(match: re.Match[str]) -> str:
    return match[0].encode("unicode_escape").decode()


def one_line(text: str) -> str:
    return _BREAKS.sub(_spelled_out, _CONTROLS.sub(_spelled_out, text))


def write(text: str) -> None:
    """UTF-8 whatever the locale. A pipe or a file gets every character as it is."""
    if sys.stdout.isatty():
        text = _LONE_RETURN.sub("\n", _CONTROLS.sub(_spelled_out, text))
    try:
        data = text.encode(errors="surrogateescape")  # a file name may not be valid text
    except UnicodeEncodeError:
        data = text.encode(errors="backslashreplace")
    sys.stdout.buffer.write(data)


def complain(message: object) -> None:
    print(f"noisyspell: {one_line(str(message))}", file=sys.stderr)
