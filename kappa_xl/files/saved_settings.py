"""Completes a request from files: its fund list, and the Funds sheet and controls of a kappa-xl workbook."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

from ..core.arguments import KappaError
from ..grid.fund_list import FundList, merged
from ..messages import Kind, Messages, Remedy, guess, notice
from ..request.controls import settings_in
from ..request.request import Request
from ..request.settings import SETTINGS, Job
from .fund_list import read_list_file
from .published import published_cells
from .saved_workbook import SavedWorkbook, saved_workbook

_NOT_UNSMOOTHED = guess(
    Kind.CONTROLS,
    "Unsmooth was not used, since the Portfolio sheet does not follow it",
    Remedy("{set} to use it", "unsmooth"),
)


def with_saved_settings(request: Request, paths: Sequence[Path], job: Job) -> Request:
    """What the request gives itself beats anything saved. The controls are those of a workbook among the files, or
    else of one that is the fund list."""
    workbooks, listed = saved_workbooks(paths), request["fund_list"]
    is_file = isinstance(listed, (str, PathLike))
    with_controls = workbooks or saved_workbooks([Path(listed)] if is_file else [])
    request = replace(with_fund_list(request, workbooks), has_funds_sheet=bool(with_controls))
    if workbooks:
        inputs = {name: value for name, value in workbooks[0].inputs.items() if name.startswith("WhatIf")}
        request = replace(request, what_if_inputs=inputs)
    if job is Job.REVIEW:
        request = _with_published(request, with_controls)
    if with_controls:
        return _with_controls(request, with_controls[0], job)
    if request["controls"]:
        raise KappaError("there are no controls to take, since no file is a kappa-xl workbook that is saved as xlsx")
    return request


def saved_workbooks(paths: Sequence[Path]) -> list[SavedWorkbook]:
    return list(filter(None, map(saved_workbook, paths)))


def with_fund_list(request: Request, workbooks: Sequence[SavedWorkbook] = ()) -> Request:
    """The list, read from its file if it is one, on top of the workbooks' Funds sheets."""
    listed = request["fund_list"]
    own: FundList = (
        read_list_file(Path(listed), request.messages) if isinstance(listed, (str, PathLike)) else listed or ()
    )
    entries: FundList = ()
    for workbook in (each for each in workbooks if each.entries):
        entries = merged(entries, workbook.entries)
        request.messages.append(
            notice(Kind.FUND_LIST, f"The Funds sheet of {workbook.path.name} was used as a fund list")
        )
    return replace(
        request,
        given={**request.given, "fund_list": merged(entries, own)},
        expects_whole_list=bool(own) and not entries,
        first_prices={fund: days for workbook in workbooks for fund, days in workbook.first_prices.items()},
    )


def _with_published(request: Request, workbooks: Sequence[SavedWorkbook]) -> Request:
    if "since" in request.given:
        return replace(request, published_cells=published_cells(Path(request["since"])) if request["since"] else ())
    return replace(request, published_cells=workbooks[0].published if workbooks else ())


def _with_controls(request: Request, workbook: SavedWorkbook, job: Job) -> Request:
    saved = settings_in(workbook.inputs, job)
    # The first measure that is named is the one to rank by.
    overruled = {*request.given, *["by"] * ("measures" in request.given)}
    saved = {name: value for name, value in saved.items() if name not in overruled}
    request.messages.extend(_about_controls(saved, workbook.path, are_used=request["controls"]))
    if not request["controls"]:
        return request
    given = {**saved, **request.given}
    if job is Job.WEIGHTS and "unsmooth" not in given and "unsmooth" in settings_in(workbook.inputs, Job.RANK):
        request.messages.append(_NOT_UNSMOOTHED)
    return replace(request, given=given)


def _about_controls(saved: dict[str, str], path: Path, are_used: bool) -> Messages:
    if not saved:
        return []
    controls = ((SETTINGS[name].control, value) for name, value in saved.items())
    listing = ", ".join(dict.fromkeys(f'{control.label} "{value}"' for control, value in controls if control))
    if are_used:
        return [notice(Kind.CONTROLS, f"These controls of {path.name} were used: {listing}")]
    unused = f"These controls of {path.name} differ from the defaults, and were not used: {listing}"
    return [guess(Kind.CONTROLS, unused, Remedy("{set} to use them", "controls"))]
