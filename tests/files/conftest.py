import pytest

from kappa_xl.files.reader import read_file


@pytest.fixture
def read(tmp_path):
    """Reads a path, or text that is first written to a file."""

    def reading(source, units="auto", sheet=None, dates=None, encoding=None):
        if isinstance(source, (str, bytes)):
            (tmp_path / "fund.csv").write_bytes(source.encode() if isinstance(source, str) else source)
            source = tmp_path / "fund.csv"
        return read_file(source, units, sheet, dates, encoding)

    return reading
