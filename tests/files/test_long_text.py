"""The fast way through a large text file must give what the careful way gives."""

import numpy as np
import pandas as pd
import pytest

from kappa_xl import KappaError
from kappa_xl.files import text as text_module

PANEL = pd.DataFrame(
    np.random.default_rng(0).normal(0.005, 0.02, (60, 8)),
    pd.date_range("2015", periods=60, freq="ME", name="Date"),
    pd.Index([f"Fund {letter}" for letter in "ABCDEFGÉ"], name="Fund"),
)
LONG = PANEL.unstack().rename("Return").reset_index()
LINES = LONG.round({"Return": 4}).to_csv(index=False).splitlines()


def with_line(line, place=400):
    return "\n".join([*LINES[:place], line, *LINES[place + 1 :]])


def outcome(read, text):
    try:
        reading = read(text)
    except KappaError as error:
        return str(error)
    return reading.returns.to_csv(), reading.notices


@pytest.mark.parametrize(
    ("text", "fast"),
    [
        (LONG.to_csv(index=False), True),
        (LONG.to_csv(index=False, sep=";", decimal=",", date_format="%d.%m.%Y"), True),
        (LONG.to_csv(index=False, date_format="%Y%m", quoting=1, lineterminator="\r\n").encode("cp1252"), True),
        (LONG.assign(Fund=LONG.index // 60 + 10001).to_csv(index=False, sep="\t").encode("utf-16"), True),
        ("Net returns\n\n" + "\n".join(LINES) + "\n\nSource: us\n", True),
        *((with_line(f"Fund G,2018-04-30,{cell}"), True) for cell in ("", "NA", "-999", "C", "0.0l25", "1.2%", "inf")),
        (with_line("Fund G,2018-04-30,1\x002"), True),
        (with_line("Fund G,2018-04-30"), True),
        (with_line("Fund G,2018-03-31,0.01"), True),
        (with_line("Fund G,2018-14-31,0.01"), True),
        (with_line(",2018-04-30,0.01"), True),
        (with_line("Fund G,2018-04-30,0,01"), False),
        (with_line("Fund D,2016-08-31,0,0,1", 200), False),
        (with_line('"Fund G,2018-04-30,0.01'), False),
    ],
    ids=lambda value: "" if len(str(value)) > 5 else None,
)
def test_both_ways_agree(read, monkeypatch, text, fast):
    careful, grids, read_rest = outcome(read, text), [], text_module.read_rest
    monkeypatch.setattr(text_module, "_FAST_FROM_BYTES", 0)
    monkeypatch.setattr(text_module, "read_rest", lambda *given: grids.append(read_rest(*given)) or grids[-1])
    found = outcome(read, text)
    assert found == careful or found.replace("\ufffd", "\0") == careful
    assert (grids[-1] is not None) == fast
