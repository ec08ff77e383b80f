"""Imports run one way, and never through the package's public face."""

import ast

import pytest

from .support import ROOT

LAYERS = [
    "version",
    "progress",
    "messages",
    "core",
    "compare",
    "grid",
    "request",
    "sheet",
    "files",
    "output",
    "frames",
    "udfs",
    "hosts",
    "book",
    "cli",
    "clicks",
]
MODULES = [path for path in (ROOT / "kappa_xl").rglob("*.py") if path.parent.name != "kappa_xl" or path.stem in LAYERS]


def imported(path):
    """Each module that the file imports, as its parts below the package."""
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (each.name.split(".")[1:] for each in node.names if each.name.split(".")[0] == "kappa_xl")
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else ()
            parts = [*base, *filter(None, (node.module or "").split("."))]
            if parts[0] == "kappa_xl":
                yield parts[1:]


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_those_before_it(layer):
    allowed = LAYERS[: LAYERS.index(layer) + 1]
    own = [path for path in MODULES if path.relative_to(ROOT / "kappa_xl").with_suffix("").parts[0] == layer]
    assert own
    assert [
        (path.name, parts) for path in own for parts in imported(path) if not parts or parts[0] not in allowed
    ] == []
