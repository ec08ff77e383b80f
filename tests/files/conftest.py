import warnings
from typing import NamedTuple

import pandas as pd
import pytest

import kappa_xl as kx


class Reading(NamedTuple):
    returns: pd.DataFrame
    units: str
    notices: list[str]

    @property
    def said(self):
        return " ".join(self.notices)


@pytest.fixture
def read(tmp_path):
    """Reads a path, or text that is first written to a file. A dict is several files, by name."""

    def saved(source, name="fund"):
        if not isinstance(source, (str, bytes)):
            return source
        (path := tmp_path / f"{name}.csv").write_bytes(source.encode() if isinstance(source, str) else source)
        return path

    def reading(source, units="auto", **options):
        paths = [saved(text, name) for name, text in source.items()] if isinstance(source, dict) else saved(source)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)
            frame = kx.read_returns(paths, units, **options)
        return Reading(frame, frame.attrs["units"], frame.attrs["notices"])

    return reading
