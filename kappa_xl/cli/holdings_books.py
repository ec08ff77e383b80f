"""Writes the holdings as the live workbook, or as their page without formulas."""

from collections.abc import Sequence
from pathlib import Path

from ..book.holdings_page import write_holdings_page
from ..compare.holdings.holdings import Holdings
from ..core.measures.catalogue import measure_called
from ..grid.reader import Reading
from ..request.controls import swap_inputs
from ..request.request import Request
from .terminal import say
from .workbooks import ranking_contents, try_live


def write_holdings(
    path: Path, holdings: Holdings, files: Sequence[Path], reading: Reading, request: Request, static: bool
) -> None:
    if not static:
        kappa = measure_called("kappa", holdings.n)
        contents = ranking_contents(files, reading, request, [kappa], kappa)
        live = contents._replace(inputs={**contents.inputs, **swap_inputs(request)})
        if not (fault := try_live(path, live, intervals=False, opens_on="Portfolio")):
            return
        say(f"Warning: {fault}. The holdings are written as plain values.")
    write_holdings_page(path, holdings, request.messages, request.door.on_paper)
