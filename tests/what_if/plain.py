"""What the sheet should show, from pandas and scipy alone."""

from functools import cache

import numpy as np
from scipy import integrate, optimize, special, stats

_Z = np.linspace(-12, 16, 5601)
_WEIGHTS = stats.norm.pdf(_Z) / stats.norm.pdf(_Z).sum()


def moments_of(returns):
    returns = np.asarray(returns, float)
    returns = returns[~np.isnan(returns)]
    return returns.mean(), returns.std(), stats.skew(returns), stats.kurtosis(returns, fisher=False)


def _weighted_moments(values):
    deviations = values - _WEIGHTS @ values
    second, third, fourth = (_WEIGHTS @ deviations**power for power in (2, 3, 4))
    return _WEIGHTS @ values, second**0.5, third / second**1.5, fourth / second**2


@cache
def curve(mu, sd, skew, kurt):
    """scipy's curve with these moments, by a search of its own."""
    for family, bend in ((stats.johnsonsu, np.sinh), (stats.johnsonsb, special.expit)):

        def shape(point, bend=bend):
            return _weighted_moments(bend((_Z - point[0]) / np.exp(point[1])))

        for start in ([0.3, 0.7], [-2, 0.5], [2, 0.5], [-2, -0.5], [2, -0.5]):
            with np.errstate(all="ignore"):
                found = optimize.root(lambda point: np.subtract(shape(point)[2:], [skew, kurt]), start, tol=1e-13)
            if np.abs(found.fun).max() < 1e-10:
                mean, spread, *_ = shape(found.x)
                return family(found.x[0], np.exp(found.x[1]), mu - sd * mean / spread, sd / spread)
    raise AssertionError(f"no curve was found for skewness {skew} and kurtosis {kurt}")


@cache
def johnson_kappa(moments, n=2, tau=0.0):
    gamma, delta, xi, lam = (fitted := curve(*moments)).args
    if fitted.support()[0] >= tau:
        return np.inf
    bend = np.sinh if fitted.dist.name == "johnsonsu" else special.expit

    def weighted_shortfall(z):
        return max(tau - xi - lam * bend((z - gamma) / delta), 0) ** n * np.exp(-z * z / 2) / np.sqrt(2 * np.pi)

    edge = min(stats.norm.ppf(fitted.cdf(tau)), 12)
    return (moments[0] - tau) / integrate.quad(weighted_shortfall, -20, edge, epsabs=0, epsrel=1e-11)[0] ** (1 / n)


def kappa(returns, n=2, tau=0.0):
    return (returns.mean() - tau) / ((tau - returns).clip(lower=0) ** n).mean() ** (1 / n)


def standing(moments, peers, n=2, tau=0.0):
    """The rank and quartile as the sheet words them, among the columns of `peers`."""
    own, of = johnson_kappa(moments, n, tau), len(peers.columns) + 1
    rank = 1 + sum(johnson_kappa(moments_of(peers[name]), n, tau) > own for name in peers)
    return [f"{rank} of {of}", f"Q{99 * (rank - 1) // (of - 1) // 25 + 1}" if of >= 4 else ""]


def factsheet(returns):
    """The four figures and the number of returns."""
    growth = (1 + returns).prod() ** (12 / returns.count()) - 1
    return [growth, returns.std() * 12**0.5, returns.skew(), returns.kurt(), int(returns.count())]
