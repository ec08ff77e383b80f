"""The one list of worksheet functions. The hosts and the reference are generated from it."""

from ..spec import ArgumentKind, Function, Parameter
from . import comparisons, curves, decisions, measures, what_if

FUNCTIONS = {
    function.name: function
    for group in (measures, curves, what_if, comparisons, decisions)
    for function in group.ENTRIES
}


def spelled_out(function: Function) -> list[Parameter]:
    """As a host declares them: any further arguments become as many optional ones as any function has."""
    *leading, last = function.parameters
    if last.kind is not ArgumentKind.REST:
        return [*leading, last]
    most = max(len(each.parameters) for each in FUNCTIONS.values())
    return [*leading, *(last._replace(name=f"arg{place + 1}") for place in range(most))]
