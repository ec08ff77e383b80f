"""Which tests run, and how they are shared between processes."""

import os
from pathlib import Path

import pytest

_LONGEST_FIRST = ("tests/windows", "tests/portable", "tests/book")


@pytest.fixture(scope="session")
def slow():
    """A test that uses this runs only if its file or folder is named, or KAPPA_XL_SLOW_TESTS is set."""


def pytest_collection_modifyitems(config, items):
    items.sort(key=lambda item: [not item.nodeid.startswith(folder) for folder in _LONGEST_FIRST])
    if os.environ.get("KAPPA_XL_SLOW_TESTS"):
        return
    named = {Path(argument.partition("::")[0]).resolve() for argument in config.args}
    left_out = {item for item in items if "slow" in item.fixturenames and not named & {item.path, item.path.parent}}
    items[:] = [item for item in items if item not in left_out]
    config.hook.pytest_deselected(items=list(left_out))


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_make_scheduler(config, log):
    """A file's tests share a Calc, and all Windows tests one Wine, so they stay in one process."""
    from xdist.scheduler import LoadFileScheduling

    class ByFile(LoadFileScheduling):
        def _split_scope(self, nodeid):
            return "windows" if nodeid.startswith("tests/windows") else super()._split_scope(nodeid)

    config.option.loadscopereorder = False
    return ByFile(config, log)
