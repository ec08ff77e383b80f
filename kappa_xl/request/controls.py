"""From a workbook's input cells, by their defined names, to settings and back."""

from collections.abc import Mapping
from itertools import count, takewhile
from typing import Any

import numpy as np

from ..core.arguments import KappaError
from ..core.measures.catalogue import DEFAULT_SORT, measure_called, measure_named
from . import values
from .request import Request
from .settings import SETTINGS, Job, panel_settings

FIRST_PRICE = "first_price"  # a row on Workings that keeps the date from which a fund's first return runs
BELOW_THE_LIST = "cells_below_list"  # a row there that counts what is typed under the last row of the list on Funds
PERIOD_INPUT = "ReviewPeriod{}"  # numbered from 1
SWAP_INPUTS = ("SwapOut", "SwapIn")
PER_PERIOD, PER_YEAR = "per period", "per year"


def settings_in(inputs: Mapping[str, Any], job: Job) -> dict[str, str]:
    """The settings of this job whose controls differ from their defaults, each as it would be typed."""
    if job is Job.WEIGHTS and "PortfolioThreshold" in inputs:  # the optimum has its own, and never unsmooths
        own = {"Threshold": inputs["PortfolioThreshold"], "ThresholdBasis": inputs.get("PortfolioBasis")}
        inputs = {**inputs, **own, "Unsmoothing": None}
    if job is Job.HOLDINGS:  # they are on the terms of Ranking
        inputs = {**inputs, "PortfolioOrder": inputs.get("KappaOrder")}
    of_several_cells = {
        "tau": _threshold(inputs),
        "by": _sort_measure(inputs),
        "periods": _review_periods(inputs),
        "swap": _swap(inputs),
    }
    found = {}
    for name, setting in SETTINGS.items():
        if (control := setting.control) and job & setting.jobs:
            cell = of_several_cells.get(name, inputs.get(control.cell))
            typed = "" if cell is None else values.text(cell, name)
            if typed.lower() not in ("", str(control.default or "")):
                found[name] = typed
    return found


def _threshold(inputs: Mapping[str, Any]) -> str:
    rate = inputs.get("Threshold")
    if not rate or isinstance(rate, str):
        return rate or ""
    return f"{rate * 100:.15g}%" + "/year" * (str(inputs.get("ThresholdBasis")).lower() == PER_YEAR)


def _sort_measure(inputs: Mapping[str, Any]) -> str:
    choice = str(inputs.get("SortMeasure") or "kappa")
    try:
        measure = measure_called(choice, values.number(inputs.get("KappaOrder") or 2, "Order n"))
    except KappaError:  # that is said if it is used
        return choice
    return DEFAULT_SORT if measure.figure == measure_named(DEFAULT_SORT).figure else measure.name


def _review_periods(inputs: Mapping[str, Any]) -> str:
    names = takewhile(inputs.__contains__, map(PERIOD_INPUT.format, count(1)))
    return ",".join(values.word(inputs[name], name) for name in names if inputs[name])


def _swap(inputs: Mapping[str, Any]) -> str:
    names = [values.text(inputs[name], name) for name in SWAP_INPUTS if inputs.get(name) is not None]
    return "=".join(names) if len(names) == len(SWAP_INPUTS) else ""


def inputs_for(request: Request) -> dict[str, Any]:
    """The cells that make a workbook compare as the request does."""
    given = {each.control.cell: request[each.name] for each in panel_settings(Job.ANY) if each.control}
    inputs = {cell: _as_cell(value) for cell, value in given.items() if value is not None}
    threshold = request.terms.threshold
    return inputs | {"Threshold": threshold.rate, "ThresholdBasis": PER_YEAR if threshold.yearly else PER_PERIOD}


def swap_inputs(request: Request) -> dict[str, str]:
    """The sheet joins the two again, so it does not matter if a name has = in it."""
    swaps = request["swap"] or ()
    if len(swaps) > 1:
        raise KappaError("a live workbook holds only one swap, though a static one can show several")
    return {name: part.strip() for swap in swaps for name, part in zip(SWAP_INPUTS, swap.split("=", 1), strict=False)}


def _as_cell(value: Any) -> Any:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value) if isinstance(value, np.datetime64) else value
