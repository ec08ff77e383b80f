"""What Kaplan (2005) derives from a PRA measure: the optimal exposure, and its value for normal returns."""

import numpy as np

from .. import normal
from ..arguments import Floats, KappaError, Numbers, finite, labelled, order, shared_labels
from ..johnson.measures import johnson_kappa, johnson_lpm
from ..limits import MAX_JOHNSON_ORDER
from ..panel import Block, per_fund
from .catalogue import measure_named
from .moments import mean_and_sample_sd
from .partial_moments import scaled_lpm
from .pra import maximise_lambda, maximise_stutzer, optimum

MEAN_OVER_SD = ("info_ratio", "sharpe")
_MAXIMISERS = {"stutzer": maximise_stutzer, "stutzer_ratio": maximise_stutzer, "lambda": maximise_lambda}


def pra_exposure(
    returns: Numbers, measure: str, risk_aversion: Numbers = 1, tau: Numbers = 0, benchmark: Numbers = None
) -> Numbers:
    """theta* / risk_aversion (eq. 13), with eq. 28 for a Kappa and eq. 5 for the information ratio.

    NaN when the mean is below tau, and infinite when there is no risk to limit the exposure.
    """
    chosen = measure_named(measure)
    n = 0.0 if chosen.annual else chosen.kappa_order or 0.0
    aversion = finite(risk_aversion, "risk_aversion")
    if (aversion <= 0).any():
        raise KappaError("risk_aversion must be above 0")
    if not (n > 1 or chosen.name in (*_MAXIMISERS, *MEAN_OVER_SD)):
        raise KappaError(
            f"{chosen.name} has no optimal exposure; use stutzer, lambda, sortino, info_ratio or kappa_<n> with n > 1"
        )

    def theta(block: Block) -> Floats:
        if chosen.name in _MAXIMISERS:
            return optimum(block, _MAXIMISERS[chosen.name])[1]
        if chosen.name in MEAN_OVER_SD:
            mean, sd = mean_and_sample_sd(block)
            return np.where(mean < 0, np.nan, mean / sd / sd)
        worst, moment = scaled_lpm(block, np.asarray(n))
        mean = block.mean(worst)
        return np.where(mean < 0, np.nan, (mean / worst / moment) ** (1 / (n - 1)) / worst)

    return per_fund(lambda block, aversion: theta(block) / aversion, returns, tau, benchmark, aversion)


def normal_equivalent(measure: str, info_ratio: Numbers) -> Numbers:
    """The measure's value for normal returns with this information ratio (eq. 19, 23 and 64).

    Stutzer and Lambda are NaN for a negative ratio.
    """
    chosen = measure_named(measure)
    ratio = finite(info_ratio, "info_ratio")
    if chosen.annual:
        raise KappaError(f"{chosen.name} depends on the length of a period, not on the information ratio alone")

    def lower_moment(n: float, mean: Floats) -> Floats:
        return johnson_lpm(mean, 1, 0, 3, n)

    with np.errstate(all="ignore"):
        if chosen.name == "omega":
            value = np.divide(lower_moment(1, -ratio), lower_moment(1, ratio))
        elif chosen.n > 0 and not chosen.lower_is_better:  # a Kappa, of the returns or of their curve
            value = johnson_kappa(ratio, 1, 0, 3, order(chosen.n, MAX_JOHNSON_ORDER))
        elif chosen.name == "upside_ratio":
            value = lower_moment(1, -ratio) / np.sqrt(lower_moment(2, ratio))
        elif chosen.name == "stutzer":
            value = np.where(ratio < 0, np.nan, ratio * ratio / 2)
        elif chosen.name == "lambda":
            value = np.where(ratio < 0, np.nan, _normal_lambda(ratio))
        elif chosen.name == "lpm_0":
            value = normal.cdf(-ratio)
        elif chosen.lower_is_better:
            raise KappaError(f"{chosen.name} depends on the size of the returns, not on the information ratio alone")
        else:
            value = ratio + 0.0
    return labelled(np.asarray(value), shared_labels(info_ratio))


def _normal_lambda(t: Floats) -> Floats:
    """Eq. 64, with the terms that cancel at small t gathered into an incomplete gamma function."""
    from scipy.special import gammainc

    return 2 * t * t * normal.cdf(t) - gammainc(1.5, t * t / 2)
