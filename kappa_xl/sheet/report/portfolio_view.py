"""The optimum and the blend, on the Portfolio sheet."""

import numpy as np

from ...compare.notes import net_of, threshold_warnings, threshold_words
from ...compare.portfolio import build_portfolio
from ...compare.terms import apply_terms
from ...compare.threshold import Threshold
from ...compare.weights import common_excess, each_on_its_own
from ...core.arguments import KappaError
from ...core.measures.partial_moments import kappa
from ...messages import Kind, Messages, notice
from .call import ReportCall
from .history_view import best_first
from .view import Column, View, figures, fitted, growth_curve, long_status, serial_dates, warnings_first

# A workbook calculates as it opens, so it takes less than the command does.
MOST_FUNDS, MOST_RETURNS = 200, 60_000
SHARES = [step / 20 for step in range(7)]


def view(call: ReportCall) -> View:
    """The weights, largest first; the two tests; and the walk forward's growth."""
    funds, terms = call.funds(), call.terms()
    least_cover = next(iter(call.numbers("least_cover")), None)
    if len(funds.names) > MOST_FUNDS or apply_terms(funds, each_on_its_own(terms)).funds.returns.size > MOST_RETURNS:
        raise KappaError(
            f"this sheet takes at most {MOST_FUNDS} funds and {MOST_RETURNS:,} returns; for more, run kappa-xl optimise"
        )
    portfolio = build_portfolio(funds, terms, call.number("n", 2), call.number("largest_weight", 1), least_cover)
    order = np.argsort(-portfolio.weights, kind="stable")
    names, dates, periods, optimised, equal = zip(*portfolio.results(), strict=True)
    held_dates = serial_dates(portfolio.excess)[portfolio.walk.start :]
    curves = [growth_curve(held_dates, excess + portfolio.tau) for excess in portfolio.walked.T]
    thinned = np.unique(np.linspace(0, len(held_dates), min(len(held_dates) + 1, call.room)).round().astype(int))
    lines = (np.array(each)[thinned] for each in (curves[0][0], curves[0][1], curves[1][1]))
    no_funds = {funds.names[place] for place in funds.unranked}
    left_out = [each for each in portfolio.left_out if each.funds[0] not in no_funds and call.is_for_holdings]
    net = net_of(portfolio.basis)
    columns = [
        Column("Fund", [*(portfolio.excess.names[fund] for fund in order), *(each.funds[0] for each in left_out)]),
        Column(
            "Weight",
            [*figures(portfolio.weights[order]), *(f"left out: {each.short or each.kind}" for each in left_out)],
        ),
        Column("Test", [name.capitalize() for name in names]),
        Column("Dates", dates),
        Column("Periods", figures(periods)),
        Column("Optimised", figures(optimised)),
        Column("Equal weights", figures(equal)),
        *(
            Column(title, figures(line), charted=True)
            for title, line in zip(
                ("Date", fitted(f"Optimised{net}"), fitted(f"Equal weights{net}")), lines, strict=True
            )
        ),
    ]
    threshold = f"Kappa {portfolio.n:g} at a threshold of {threshold_words(terms.threshold, portfolio.basis)}"
    said = [*threshold_warnings(portfolio.basis, terms.threshold), notice(Kind.RANKED_BY, threshold)]
    if call.is_for_holdings:
        others = (each for each in portfolio.messages() if each not in portfolio.left_out)
        sentences = call.door.sentences(warnings_first([*said, *left_out, *others]))
        return View(columns, long_status([*call.warning_line(), *sentences]))
    sentences = call.door.sentences(warnings_first([*said, *reversed(portfolio.messages())]))
    return View(columns, [" ".join([*call.warning_line(), *sentences])])


def blend_view(call: ReportCall) -> View:
    """Kappa as `fund` takes from 0% to 30% of a holding of `into`, at each threshold."""
    given, terms = call.funds(), call.terms()
    basis = apply_terms(given, terms)
    funds, warnings = basis.funds, Messages()
    added, base = call.place_of("fund", funds, warnings), call.place_of("into", funds, warnings)
    others = [fund for fund in best_first(basis) if fund not in (added, base, *basis.left_out)]
    if len(others) < [added, base].count(None):
        raise KappaError("a blend needs two funds")
    added, base = others[0] if added is None else added, others[-1] if base is None else base
    unfit = basis.other_frequency | basis.outside
    for fund in {added, base} & unfit.keys():
        raise KappaError.of([unfit[fund].after(f'"{funds.names[fund]}" cannot be blended: ')])
    _, pair = common_excess(given, terms._replace(threshold=Threshold(0.0)), np.array([base, added]))
    blends = pair.returns @ np.array([[1 - share for share in SHARES], SHARES])
    n = call.number("n", 2)
    columns = [Column(f"At {tau:.2%}", figures(kappa(blends, n, tau))) for tau in call.numbers("thresholds")]
    summary = f"Kappa {n:g} of {pair.names[1]} blended into {pair.names[0]}, on {len(blends):,} periods."
    return View([Column("Share", SHARES), *columns], [" ".join([*call.door.sentences(warnings), summary])])
