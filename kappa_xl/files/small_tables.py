"""A small table with a row of titles, such as a fund list, from delimited text or JSON."""

import csv
import json
import re
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from ..core.arguments import KappaError
from ..messages import Kind, Messages, Remedy, guess
from .encoding import TextFile

_ONE_COLUMN, _SEPARATORS = "\x1f", ",;\t|"


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Any failure to read the file starts with its name."""
    try:
        if path.exists() and not path.is_file():
            raise KappaError("this is a folder or a device, not a file")
        yield
    except OSError as error:
        raise KappaError(f"{path}: cannot be read: {error.strerror or error}") from None
    except (KappaError, UnicodeError, csv.Error) as error:
        raise KappaError(f"{path}: {error}") from None


def text_rows(path: Path, is_a_title: Callable[[str], bool], messages: Messages) -> list[list[object]]:
    """The separator is that of the titles, since the texts under them may hold any mark. One column needs none."""
    with closing(TextFile(path, None)) as file:
        lines = [line.lstrip("\ufeff") for line in file]
        if file.doubt:
            as_utf8 = Remedy("if its names are not matched, save it as UTF-8")
            messages.append(guess(Kind.ENCODING, f"{path} was read as {file.encoding}", as_utf8))
    titles = next((line for line in lines if any(map(is_a_title, re.split(f'[{_SEPARATORS}"]', line)))), "")
    separator = max(_ONE_COLUMN + _SEPARATORS, key=titles.count)
    return list(map(list, csv.reader(lines, delimiter=separator, skipinitialspace=True)))


def json_rows(path: Path, what: str) -> list[list[object]]:
    """From a list of objects. `what` says which file was expected."""
    try:
        records = json.loads(path.read_bytes())
        titles = list(dict.fromkeys(title for record in records for title in record))
        return [titles, *([record.get(title) for title in titles] for record in records)]
    except (ValueError, TypeError, AttributeError):
        raise KappaError(f"this is not {what}") from None
