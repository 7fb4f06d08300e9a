"""Tells Windows-1252 from what merely decodes as it, which nearly any bytes do."""

import re

# What the commonest UTF-8 sequences look like: accents, curly punctuation and emoji.
_UTF8 = re.compile(
    rb"[\xc2\xc3][\x80-\xbf]|[\xc4\xc5][\x80-\xbf][a-z]|\xe2[\x80-\x9f][\x80-\xbf]|\xf0\x9f"
)
# Dashes, quotation marks and the like, which other Windows code pages have in the same places.
_PUNCTUATION = bytes.maketrans(b"\x84\x85\x91\x92\x93\x94\x95\x96\x97\xa0\xab\xbb", b" " * 12)
_RUN = re.compile(rb"[\x80-\xff]+")
_LETTER = re.compile(rb"[\xc0-\xd6\xd8-\xf6\xf8-\xff]")
_SIGNS = b"\x83\xa1\xa3\xa5\xaf\xb1\xb3\xb6\xb9\xbc\xbe\xbf"  # letters in Central Europe


def is_western(data: bytes) -> bool:
    """Western text has its accents among plain letters. Other scripts make whole words of them."""
    if _UTF8.search(data):
        return False
    data, usual, odd = data.translate(_PUNCTUATION), 0, 0
    for match in _RUN.finditer(data):
        run, (start, end) = match[0], match.span()
        before, after = data[max(start - 1, 0) : start].isalpha(), data[end : end + 1].isalpha()
        if before and after and any(sign in run for sign in _SIGNS):
            odd += 3 * len(run)
        elif len(set(run)) > 1 and _LETTER.search(run) and len(run) >= 2 + 2 * (before or after):
            odd += len(run)
        else:
            usual += len(run)
    return odd <= usual


def likely_encoding(data: bytes) -> str | None:
    """A guess to offer. It is wrong too often, on short texts, to be acted on."""
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_exclusion=["cp1252", "latin_1"]).best()
    return best.encoding if best else None


def has_utf8(data: bytes) -> bool:
    return _UTF8.search(data) is not None and (
        len(data.decode("utf-8", "ignore").encode()) > len(data) - len(_RUN.findall(data))
    )
