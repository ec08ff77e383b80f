"""Kappa and its relatives (Kaplan and Knowles 2004).

Each function takes a series, giving a float, or a table with one fund per column, giving one value per fund.
NaN is a missing period. `n` and `tau` broadcast against the funds. A ratio is NaN with no returns, or with all
of them equal to `tau`, and infinite when none is below it.
"""

import numpy as np

from ..arguments import Floats, Numbers, finite, order
from ..limits import MAX_ORDER
from ..panel import Block, as_panel, per_fund, zeros_along
from .whole_orders import WHOLE_ORDERS, whole_order_kappa

_SECOND = np.asarray(2.0)


def kappa(returns: Numbers, n: Numbers = 2, tau: Numbers = 0, benchmark: Numbers = None) -> Numbers:
    """(mean - tau) / LPM_n^(1/n), for any real n > 0 (eq. 5 and 7)."""
    orders, threshold = order(n, MAX_ORDER), finite(tau, "tau")
    if benchmark is None and not (orders.ndim or threshold.ndim) and float(orders) in WHOLE_ORDERS:
        panel = as_panel(returns)
        with np.errstate(all="ignore"):
            values = whole_order_kappa(panel.returns, int(orders), float(threshold))
        if values is not None:
            return panel.label(values)
    return per_fund(_kappa, returns, tau, benchmark, orders)


def sortino(returns: Numbers, tau: Numbers = 0, benchmark: Numbers = None) -> Numbers:
    """The Sortino ratio, Kappa 2 (eq. 4)."""
    return kappa(returns, 2, tau, benchmark)


def omega(returns: Numbers, tau: Numbers = 0, benchmark: Numbers = None) -> Numbers:
    """Gains above tau over losses below it, which is Kappa 1 + 1 (eq. 6b and A.1)."""
    return per_fund(_omega, returns, tau, benchmark)


def lpm(returns: Numbers, n: Numbers = 2, tau: Numbers = 0, benchmark: Numbers = None) -> Numbers:
    """The mean of max(tau - return, 0)^n over all periods (eq. 7); for n = 0, the share below tau."""
    return per_fund(_lpm, returns, tau, benchmark, order(n, MAX_ORDER, allow_zero=True))


def downside_dev(returns: Numbers, tau: Numbers = 0, benchmark: Numbers = None) -> Numbers:
    """The root of LPM_2, which the Sortino ratio divides by (eq. 4)."""
    return per_fund(_downside_dev, returns, tau, benchmark)


def upside_ratio(returns: Numbers, tau: Numbers = 0, benchmark: Numbers = None) -> Numbers:
    """The mean gain above tau over the root of LPM_2 (Mewasingh 2006, section 2.4)."""
    return per_fund(_upside_ratio, returns, tau, benchmark)


def scaled_lpm(block: Block, n: Floats) -> tuple[Floats, Floats]:
    """The worst loss, and LPM_n in units of it, which neither overflows nor underflows."""
    worst = block.worst_loss()
    losses = np.maximum(block.excess / -np.where(worst > 0, worst, 1.0), 0.0)
    powers = np.power(losses, n, out=np.zeros_like(losses), where=losses > 0)
    return worst, powers.sum(axis=0) / block.periods


def _kappa(block: Block, n: Floats) -> Floats:
    worst, moment = scaled_lpm(block, n)
    mean = block.mean(worst)
    return np.where((mean == 0) & (worst > 0), 0.0, mean / worst * moment ** (-1 / n))


def _gains(block: Block) -> Floats:
    return np.maximum(block.excess, zeros_along(block.excess)).sum(axis=0)


def _omega(block: Block) -> Floats:
    return _gains(block) / np.abs(np.minimum(block.excess, zeros_along(block.excess)).sum(axis=0))


def _lpm(block: Block, n: Floats) -> Floats:
    worst, moment = scaled_lpm(block, n)
    return worst**n * moment


def _downside_dev(block: Block) -> Floats:
    worst, moment = scaled_lpm(block, _SECOND)
    return worst * np.sqrt(moment)


def _upside_ratio(block: Block) -> Floats:
    return _gains(block) / block.periods / _downside_dev(block)
