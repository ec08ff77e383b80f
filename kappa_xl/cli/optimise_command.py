"""The `optimise` command."""

import json
import math
from typing import TYPE_CHECKING, Any

from ..output.tables import as_csv
from ..request.request import Request
from ..request.settings import Job
from . import data, results
from .options import FilesArgument, with_settings
from .results import Format
from .terminal import as_text, say, tell, working

if TYPE_CHECKING:
    from ..compare.portfolio import Portfolio


@with_settings(Job.WEIGHTS)
def optimise(
    request: Request,
    files: FilesArgument,
    form: results.FormatOption = None,
    output: results.TextOutputOption = None,
) -> None:
    """Find the weights with the highest Kappa, and test the method walking forward against equal weights."""
    from ..compare.notes import threshold_warnings, threshold_words
    from ..compare.portfolio import build_portfolio
    from ..compare.terms import apply_terms
    from ..compare.weights import each_on_its_own

    form = results.checked_format(output, form, files, request, workbooks=False)
    request = data.completed(request, files, Job.WEIGHTS)
    candidates, terms = data.read(files, request).compared, request.terms
    order = 2 if request["order"] is None else request["order"]
    # Said first, since a threshold above every mean leaves no portfolio to find.
    tell(request.door, threshold_warnings(apply_terms(candidates, each_on_its_own(terms)), terms.threshold))
    with working(f"Optimising over {len(candidates.names):,} funds"):
        portfolio = build_portfolio(candidates, terms, order, request["max_weight"] or 1.0, request["min_cover"])
    threshold = threshold_words(terms.threshold, portfolio.basis)
    say(f"The highest Kappa {order:g} at a threshold of {threshold}, on the dates that all funds have.")
    tell(request.door, portfolio.messages())
    results.deliver(_rendered(portfolio, form), form, output, request)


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
