"""A text file's cells, kept as its bytes. Few of a large table's numbers are ever needed as text."""

from typing import Any

import numpy as np

END = b"\xff"  # follows each cell. UTF-8 has no such byte


class PackedCells:
    """Reads like a two-dimensional array of strings, and makes only those that are asked for."""

    def __init__(self, data: bytearray, starts: "np.ndarray[Any, Any]") -> None:
        self._data, self._starts = data, starts

    @property
    def shape(self) -> tuple[int, ...]:
        return self._starts.shape

    @property
    def size(self) -> int:
        return self._starts.size

    @property
    def T(self) -> "PackedCells":
        return PackedCells(self._data, self._starts.T)

    def __len__(self) -> int:
        return len(self._starts)

    def __getitem__(self, place: Any) -> Any:
        """A string, an array of them, or for a rectangle more packed cells."""
        starts = self._starts[place]
        if starts.ndim == 0:
            return self._text(int(starts))
        part = PackedCells(self._data, starts)
        return part if starts.ndim == 2 else np.asarray(part)

    def __array__(self, dtype: object = None, copy: object = None) -> "np.ndarray[Any, Any]":
        return np.fromiter(map(self._text, self._starts.ravel().tolist()), object, self.size).reshape(self.shape)

    def filled(self) -> "np.ndarray[Any, Any]":
        return np.frombuffer(self._data, np.uint8)[self._starts] != ord(END)

    def with_texts(self, row: int, texts: dict[int, str]) -> "PackedCells":
        data, starts = self._data.copy(), self._starts.astype(np.intp)
        for column, text in texts.items():
            starts[row, column] = len(data)
            data += text.encode() + END
        return PackedCells(data, starts)

    def _text(self, start: int) -> str:
        return self._data[start : self._data.index(END, start)].decode()
