"""`python -m benchmarks` runs the timings; `python -m benchmarks coverage` runs the simulation."""

import argparse
import sys
import warnings
from importlib import import_module

from kappa_xl import KappaWarning

TIMINGS = [
    "speed",
    "calendars",
    "decisions",
    "review",
    "recalculation",
    "own_sheet",
    "portable",
    *["reading", "waits", "windows"] * (sys.platform == "linux"),
]

# The seeded returns have fat tails, so some of them are odd values.
warnings.filterwarnings("ignore", category=KappaWarning)

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("part", nargs="?", choices=[*TIMINGS, "coverage"])
part = parser.parse_args().part
for name in [part] if part else TIMINGS:
    import_module(f"benchmarks.{name}").main()
