"""The `optimise` command."""

import json
import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..core.arguments import KappaError
from ..grid.numbers import MISSING, read_number, unreadable
from ..output.tables import as_csv
from ..output.whole_files import replacing
from . import data, results
from .results import Format
from .terminal import DOOR, as_text, say, show, working

if TYPE_CHECKING:
    from ..compare.portfolio import Portfolio


def optimise(
    files: data.FilesArgument,
    order: Annotated[float, typer.Option("--order", "--n", "-n", metavar="N", help="Kappa's order, 1 or more.")] = 2,
    max_weight: Annotated[str, typer.Option(metavar="SHARE", help="The largest weight, as 25% or 0.25.")] = "100%",
    tau: data.TauOption = "0",
    period: data.PeriodOption = "all",
    as_of: data.AsOfOption = None,
    periods_per_year: data.PeriodsPerYearOption = None,
    benchmark: data.BenchmarkOption = None,
    index: data.IndexOption = None,
    units: data.UnitsOption = data.AUTO,
    sheet: data.SheetOption = None,
    dates: data.DatesOption = None,
    encoding: data.EncodingOption = None,
    funds: data.FundsOption = None,
    exclude: data.ExcludeOption = None,
    values: data.ValuesOption = None,
    table: data.TableOption = None,
    frequency: data.FrequencyOption = None,
    fund_list: data.ListOption = None,
    all_funds: data.AllFundsOption = False,
    group: data.GroupOption = None,
    form: results.FormatOption = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="A .csv, .json or .txt file.")
    ] = None,
    force: data.ForceOption = False,
) -> None:
    """Find the weights with the highest Kappa, and test the method walking forward against equal weights."""
    from ..compare.notes import threshold_warnings, threshold_words
    from ..compare.portfolio import build_portfolio
    from ..compare.terms import apply_terms

    data.check_terms(tau, as_of)
    largest = _share(max_weight)
    form = results.checked_format(output, form, [*files, *filter(None, [fund_list])], force, workbooks=False)
    options = data.data_options(units, dates, funds, exclude, values, table, frequency, benchmark, index)
    options = data.with_list(options, fund_list, all_funds, group)
    reading, _ = data.read(files, options, sheet, encoding)
    candidates, terms = reading.compared, data.terms(tau, period, periods_per_year, as_of, reading)
    # Said first, since a threshold above every mean leaves no portfolio to find.
    for message in threshold_warnings(apply_terms(candidates, terms), terms.threshold):
        say(DOOR.sentence(message))
    with working(f"Optimising over {len(candidates.names):,} funds"):
        portfolio = build_portfolio(candidates, terms, order, largest)
    threshold = threshold_words(terms.threshold, portfolio.basis)
    say(f"The highest Kappa {order:g} at a threshold of {threshold}, on the dates that all funds have.")
    for message in portfolio.messages():
        say(DOOR.sentence(message))
    text = _rendered(portfolio, form)
    if output is None:
        show(text)
        return
    with replacing(output, force) as draft:
        results.write_text(draft, text, form)
    say(f"Wrote {output}.")


def _share(text: str) -> float:
    value, kind = read_number(text)
    if kind == MISSING or unreadable(kind) or not 0 < value <= 1:
        raise KappaError(f'--max-weight "{text}" is not a share of the portfolio; write it as 25% or 0.25')
    return value


def _rendered(portfolio: "Portfolio", form: Format | None) -> str:
    pairs = sorted(zip(portfolio.excess.names, portfolio.weights.tolist(), strict=True), key=lambda pair: -pair[1])
    weights = [{"fund": name, "weight": weight} for name, weight in pairs]
    tests: list[dict[str, Any]] = [
        {"test": name, "dates": dates, "periods": periods, "optimised": _finite(ours), "equal_weights": _finite(equal)}
        for name, dates, periods, ours, equal in portfolio.results()
    ]
    if form is Format.json:
        return json.dumps({"weights": weights, "kappa": tests}, indent=2) + "\n"
    render = as_csv if form is Format.csv else as_text
    return f"{render(weights)}\n{render(tests)}"


def _finite(kappa: float) -> float | None:
    if not math.isfinite(kappa):
        say("One of the portfolios never fell below the threshold, so it has no Kappa.")
    return kappa if math.isfinite(kappa) else None
