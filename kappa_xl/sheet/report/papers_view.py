"""The papers' tables that are filled from the user's funds."""

import numpy as np

from ...compare.ranking import ranks_on
from ...compare.threshold import Threshold
from ...core.arguments import Floats
from ...core.measures.catalogue import DEFAULT_SORT, measure_named
from ...core.measures.moments import return_moments
from ...core.ranks import ranks
from ...core.uncertainty.resampling import MIN_LOSSES
from .call import ReportCall
from .view import Column, View, figures

KAPLAN_MEASURES = [measure_named(name) for name in ("info_ratio", "omega", "sortino", "stutzer", "lambda")]
MEWASINGH_MOMENTS = ("Skewness", "Kurtosis", "Third moment", "Fourth moment", "Pseudo-Sharpe")
MEWASINGH_MEASURES = [measure_named(name) for name in ("lpm_0", "lpm_1", "omega", "sortino", "kappa_3", "kappa_4")]


def kaplan_view(call: ReportCall) -> View:
    """The funds that Kaplan (2005, section 10) would keep, with his five measures; then the same as chart points."""
    ranking = call.ranking(KAPLAN_MEASURES[-1], *KAPLAN_MEASURES, measure_named("lpm_0"))
    losses = np.rint(ranking.values["lpm_0"] * ranking.periods)
    # Unlike a ranking, the paper leaves out the funds that have no Lambda.
    is_kept = ~np.isnan(ranking.rank + ranking.values["lambda"]) & (losses >= MIN_LOSSES)
    sample = ranking.order[is_kept[ranking.order]]
    scores = [Column(each.label, figures(ranking.values[each.name][sample])) for each in KAPLAN_MEASURES]
    names = Column("Fund", [ranking.basis.funds.names[fund] for fund in sample])
    summary = f"{len(sample):,} of {len(ranking.order):,} funds are in the sample."
    columns = [names, *scores, *(column._replace(charted=True) for column in scores)]
    overflow = call.door.sentences(call.overflow(len(sample)))
    return View(columns, [" ".join([*overflow, *call.warning_line(), summary])])


def mewasingh_view(call: ReportCall) -> View:
    """A column of ranks for each fund: by five moments, then by six measures at each yearly threshold."""
    ranking = call.ranking(measure_named(DEFAULT_SORT))
    basis, funds = ranking.basis, ranking.basis.funds
    mean, sd, skew, kurt = return_moments(basis.contenders(), basis.benchmark)
    sharpe = mean / sd * np.sqrt(1 - 1 / ranking.periods)
    rows: list[Floats] = [ranks(score) for score in (skew, -kurt, skew * sd**3, -kurt * sd**4, sharpe)]
    for yearly in call.numbers("thresholds"):
        at_threshold = basis.at(Threshold(yearly, yearly=True))
        rows += [np.full(len(mean), np.nan), *(ranks_on(at_threshold, measure) for measure in MEWASINGH_MEASURES)]
    shown = ranking.order[: call.size[1] - 1 if call.size else None]
    columns = [Column(funds.names[fund], figures((row[fund] for row in rows), "")) for fund in shown]
    summary = f"The first {len(shown):,} of {len(mean):,} funds by Sortino; each is ranked among all."
    return View(columns, [" ".join([*call.warning_line(), summary])])
