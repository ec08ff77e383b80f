"""Opens a text file in the encoding that it shows."""

import codecs
import os
import re
from collections.abc import Iterator
from pathlib import Path

from ..messages import Kind, Level, Message, Remedy, guess, notice
from ..progress import report_progress
from .east_asian import east_asian_encoding

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WINDOWS_BYTES = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
# Western text has an accent here and there. A run of such bytes is another script.
_OTHER_SCRIPT = re.compile("[\udc80-\udcff][\udc80-\udcff@-z]?[\udc80-\udcff]{2}[\udc80-\udcff@-z]*")
_OTHER_ENCODINGS = ("gbk", "cp932", "cp949", "big5", "cp1251", "cp1253")
_DETECTED_BYTES = 1 << 16  # the headings and the first names
_NAME_ANOTHER = Remedy("if names look wrong, name another {at}", "encoding")


class TextFile:
    """UTF-8, unless a mark, the user or a sure detection says otherwise. A byte that is not UTF-8 is read as cp1252,
    one by one, so that a name stays one name in a file joined from both encodings."""

    def __init__(self, path: Path, encoding: str | None) -> None:
        self.encoding = encoding or marked_encoding(path)
        self.size = path.stat().st_size
        self.doubt: Message | None = None  # once a byte has been guessed at
        errors = None if self.encoding else "surrogateescape"
        if not self.encoding and (detected := _detected_encoding(path)):
            self.encoding, errors = detected, "replace"
            self.doubt = guess(Kind.ENCODING, f"The text was read as {detected}", _NAME_ANOTHER)
        self._file = path.open(encoding=self.encoding or "utf-8", errors=errors, newline="")

    def close(self) -> None:
        self._file.close()

    def rewind(self) -> None:
        self._file.seek(0)

    def __iter__(self) -> Iterator[str]:
        return map(self._mended, self._file)

    def read(self, size: int = -1) -> str:
        text = self._mended(self._file.read(size))
        report_progress(os.lseek(self._file.fileno(), 0, os.SEEK_CUR) / max(self.size, 1))
        return text.replace("\0", "\ufffd")  # pandas would end a cell there

    def _mended(self, text: str) -> str:
        if text.isascii() or self.encoding:
            return text
        mended = text.translate(_WINDOWS_BYTES)
        if mended != text and not self.doubt:
            self.doubt = _doubt(text)
        return mended


def marked_encoding(path: Path) -> str | None:
    with path.open("rb") as file:
        head = file.read(4096)
    if 4 * head.count(0) > len(head) and not head.startswith(tuple(_MARKS)):
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return next((name for mark, name in _MARKS.items() if head.startswith(mark)), None)


def _detected_encoding(path: Path) -> str | None:
    with path.open("rb") as file:
        head = file.read(_DETECTED_BYTES)
    if len(head) == _DETECTED_BYTES:
        head = head[: head.rfind(b"\n") + 1]  # so that no character is cut in two
    if head.isascii() or not _OTHER_SCRIPT.search(head.decode(errors="surrogateescape")):
        return None
    return east_asian_encoding(head)


def _doubt(text: str) -> Message:
    """Shows a word in each likely encoding, since a reader can tell at a glance what a program cannot."""
    doubt = notice(Kind.ENCODING, "Text that is not UTF-8 was read as cp1252", _NAME_ANOTHER)
    if not _OTHER_SCRIPT.search(text):
        return doubt
    cells = re.split(r'[,;\t"\r\n]', text[:2000])
    word = max(cells, key=lambda cell: sum(not letter.isascii() for letter in cell)).encode(errors="surrogateescape")
    readings = {name: word.decode(name, "replace") for name in _OTHER_ENCODINGS}
    offers = [
        Remedy(f'{{given}} reads "{reading[:20]}"', "encoding", (name,))
        for name, reading in readings.items()
        if "\ufffd" not in reading
    ]
    return doubt._replace(level=Level.GUESS, remedies=(_NAME_ANOTHER, *offers))
