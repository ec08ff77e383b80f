"""The declarations that every door follows."""

import ast
import inspect
import re

import pytest

import kappa_xl as kx
from kappa_xl.request.settings import SETTINGS
from kappa_xl.sheet import FUNCTIONS

from ..support import ROOT

SOURCES = sorted((ROOT / "kappa_xl").rglob("*.py"))
# Formulas depend on these places, so a new argument can only be added at the end.
ARGUMENTS = {
    "KAPPA_TABLE": "panel measures tau benchmark period periods_per_year frequency as_of fund_list index all_funds "
    "unsmooth short_notes",
    "KAPPA_REVIEW": "panel measure periods tau benchmark fund_list as_of group periods_per_year frequency index "
    "all_funds unsmooth short_notes",
    "KAPPA_RANK_INTERVAL": "panel n tau level seed benchmark period periods_per_year frequency as_of fund_list index "
    "all_funds unsmooth",
    "KAPPA_WEIGHTS": "panel n tau lower upper benchmark period periods_per_year frequency as_of fund_list index "
    "all_funds unsmooth",
}


@pytest.mark.parametrize("name", ARGUMENTS)
def test_the_arguments_keep_their_places(name):
    expected = ARGUMENTS[name].split()
    assert [each.name for each in FUNCTIONS[name].parameters][: len(expected)] == expected


def test_the_readers_keep_their_keywords():
    released = {"funds", "exclude", "values", "table", "frequency", "fund_list", "all_funds", "group"}
    for function in (kx.read_returns, kx.read_columns):
        assert released <= set(inspect.signature(function).parameters)


def nodes_of(path):
    return ast.walk(ast.parse(path.read_text(encoding="utf-8")))


def test_every_remedy_names_a_setting_that_is_declared():
    calls = (node for path in SOURCES for node in nodes_of(path) if isinstance(node, ast.Call))
    named = {call.args[1].value for call in calls if ast.unparse(call.func) == "Remedy" and len(call.args) > 1}
    assert len(named) > 10
    assert named - set(SETTINGS) == set()


def test_no_inner_file_names_a_flag():
    inner = [
        path
        for path in SOURCES
        if {"cli", "clicks.py", "hosts", "settings.py", "messages.py"}.isdisjoint(path.parts[len(ROOT.parts) :])
    ]
    texts = (node.value for path in inner for node in nodes_of(path) if isinstance(node, ast.Constant))
    assert [text for text in texts if isinstance(text, str) and re.search(r"(?<![\w(-])--[a-z]", text)] == []
