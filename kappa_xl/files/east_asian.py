"""Recognises Shift-JIS, GBK and the Korean code page, where that is sure.

chardet ranks the encodings well on a few headings, provided that it is not shown the numbers around them.
"""

import re

from ..grid import words
from ..grid.fields import field_of

# By the start of chardet's name for each. These are the supersets that Windows writes.
_CODE_PAGES = {"cp932": "cp932", "shift_jis": "cp932", "gb": "gbk", "cp949": "cp949", "euc-kr": "cp949"}
# No second byte of a character is one of these.
_CELL_BREAKS = rb'[,;\t"\r\n]'
_MOST_CELLS = 200
# Without a known heading, a code page must score this many times the next, on at least this many characters. A short
# word of another script is often valid in one of them too, and can lead by less.
_CLEAR_LEAD, _FEWEST_CHARACTERS = 1.5, 4
_ALPHABETS = ("cp1251", "cp1253")
# Korean headings keep to the common syllables. Chinese read as Korean does not.
_NOT_KOREAN = re.compile("[\u4e00-\u9fff\uf900-\ufaff\ufffd]")


def east_asian_encoding(head: bytes) -> str | None:
    """The detector's choice among the three, if it reads a known heading or leads all other encodings clearly."""
    cells = list(dict.fromkeys(cell for cell in re.split(_CELL_BREAKS, head) if not cell.isascii()))[:_MOST_CELLS]
    sample = b",".join(cells)
    scores = _scores(b" ".join(cells))
    if _NOT_KOREAN.search(sample.decode("euc-kr", "replace")):
        scores.pop("cp949", None)
    best = next((name for name in scores if name in _CODE_PAGES.values()), None)
    if best is None or "\ufffd" in (text := sample.decode(best, "replace")):
        return None
    if any(map(_is_known_heading, text.split(","))):
        return best
    score = scores.pop(best)
    leads = score > _CLEAR_LEAD * max(scores.values(), default=0)
    is_long = sum(not letter.isascii() for letter in text) >= _FEWEST_CHARACTERS
    return best if leads and is_long and not _may_be_capitals(sample) else None


def _scores(sample: bytes) -> dict[str, float]:
    """For each encoding, the likeliest first."""
    import chardet

    scores: dict[str, float] = {}
    for guess in chardet.detect_all(sample, ignore_threshold=True):
        scores.setdefault(_code_page(guess["encoding"] or ""), guess["confidence"])
    return scores


def _may_be_capitals(sample: bytes) -> bool:
    """Words in Cyrillic or Greek capitals mislead the detector. East Asian text read so has its cases jumbled."""
    beyond_ascii = bytes(byte for byte in sample if byte > 127)
    return any(beyond_ascii.decode(alphabet, "ignore").isupper() for alphabet in _ALPHABETS)


def _code_page(name: str) -> str:
    return next((page for start, page in _CODE_PAGES.items() if name.lower().startswith(start)), name)


def _is_known_heading(text: str) -> bool:
    """In its own script: "Price (€)" is known in any encoding."""
    return not words.plain(text).isascii() and (words.means(text, words.DATE) or field_of(text) is not None)
