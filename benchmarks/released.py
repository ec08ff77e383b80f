"""Times a job in today's code and in a released commit, each in a process of its own."""

import io
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parents[1]
_TIMED = """
import time, kappa_xl as kx, numpy as np, pandas as pd
{setup}
times = []
for _ in range(3):
    start = time.perf_counter()
    answer = {job}
    times.append(time.perf_counter() - start)
print(min(times), answer)
"""


@contextmanager
def checked_out(commit: str) -> Iterator[Path]:
    archive = subprocess.run(["git", "archive", commit, "kappa_xl"], cwd=ROOT, check=True, capture_output=True).stdout
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
        yield Path(folder)


def race_release(released: Path, setup: str, job: str, rounds: int = 6) -> tuple[float, float]:
    """The best time of ours and of the release. `job` is an expression whose number must be the same in both."""

    def run(folder: Path) -> list[float]:
        command = [sys.executable, "-c", _TIMED.format(setup=setup, job=job)]
        return list(map(float, subprocess.run(command, cwd=folder, check=True, capture_output=True).stdout.split()))

    ours, theirs = zip(*((run(ROOT), run(released)) for _ in range(rounds)), strict=True)
    assert abs(ours[0][1] / theirs[0][1] - 1) < 1e-12
    return min(ours)[0], min(theirs)[0]
