"""Time and memory of `kappa-xl rank` on a whole fund database."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from .timing import duration, row, seconds, table

RUN = """
import re, sys
from kappa_xl.cli import main
try:
    main()
finally:
    print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1], file=open(sys.argv[2] + ".kb", "w"))
"""


def main() -> None:
    table("CSV file", "size", "time", "peak memory")
    dates = pd.date_range("1975-01-31", periods=600, freq="ME", name="Date")
    with tempfile.TemporaryDirectory() as folder:
        for funds in (3_000, 30_000):
            returns = np.random.default_rng(0).normal(0.006, 0.02, (600, funds)).round(4)
            path = Path(folder, "returns.csv")
            pd.DataFrame(returns, dates).add_prefix("Fund ").to_csv(path)
            command = [sys.executable, "-c", RUN, "rank", path, "--format", "csv"]
            time = seconds(partial(subprocess.run, command, check=True, capture_output=True))
            memory = int(Path(f"{path}.kb").read_text()) / 1e3
            row(f"{funds:,} funds by 600", f"{path.stat().st_size / 1e6:.0f} MB", duration(time), f"{memory:,.0f} MB")
