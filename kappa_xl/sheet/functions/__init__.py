"""The one list of worksheet functions. The hosts and the reference are generated from it."""

from . import comparisons, curves, decisions, measures, what_if

FUNCTIONS = {
    function.name: function
    for group in (measures, curves, what_if, comparisons, decisions)
    for function in group.ENTRIES
}
