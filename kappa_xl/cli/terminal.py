"""What the command prints. Users' text is never taken for markup or control codes."""

import io
import sys
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TextIO

from ..grid.list_titles import ALIAS, FIELDS, WHY
from ..messages import Door, Message
from ..output.tables import printable
from ..progress import listening

_TEXT_COLUMNS = ("fund", "note", "test", "dates", *FIELDS, "first", "last", "frequency", WHY, ALIAS)


def say(message: str) -> None:
    _write(sys.stderr, printable(message) + "\n")


def tell(door: Door, messages: Iterable[Message]) -> None:
    for sentence in door.sentences(messages):
        say(sentence)


def show(text: str) -> None:
    _write(sys.stdout, text)


def _write(stream: TextIO, text: str) -> None:
    """As UTF-8, since a redirected stream on Windows could not hold every name."""
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(encoding="utf-8")
    stream.write(text)


@contextmanager
def working(step: str) -> Iterator[None]:
    """Names the step, counts its seconds and shows how far it is where it can tell, on a terminal only."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TaskProgressColumn, TextColumn, TimeElapsedColumn

    description = TextColumn("{task.description}", markup=False)
    columns = (SpinnerColumn(), description, TaskProgressColumn(), TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as progress:
        task = progress.add_task(printable(step), total=None)
        # Never quite done, since rich would stop the clock while the step still has work of another kind.
        with listening(lambda share: progress.update(task, total=1, completed=min(share, 0.99))):
            yield


def cell_len(text: str) -> int:
    """Its width on a terminal."""
    if text.isascii():
        return len(text)
    import rich.cells

    return rich.cells.cell_len(text)


def as_text(records: list[dict[str, Any]], own_titles: Collection[str] = ()) -> str:
    """Aligned columns that are never cut to fit, as a shortened number is a wrong one."""
    keys = [key for key in records[0] if key != "note" or any(row[key] for row in records)]
    keys.sort(key=lambda key: key != "rank")
    rows = [
        list(map(printable, keys)),
        *map(list, zip(*(column_text([record[key] for record in records]) for key in keys), strict=True)),
    ]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    rows.insert(
        1, ["-" * (len(key) if key in ("note", WHY) else width) for key, width in zip(keys, widths, strict=True)]
    )

    def padded(cell: str, key: str, width: int) -> str:
        gap = " " * (width - cell_len(cell))
        return cell + gap if key in _TEXT_COLUMNS or key in own_titles else gap + cell

    return "".join("  ".join(map(padded, row, keys, widths)).rstrip() + "\n" for row in rows)


def column_text(values: list[Any]) -> list[str]:
    largest = max((abs(value) for value in values if isinstance(value, float)), default=0.0)
    pattern = ".3e" if largest and not 0.01 <= largest < 1e9 else ".4f"
    return [
        format(value, pattern) if isinstance(value, float) else "-" if value is None else printable(str(value))
        for value in values
    ]
