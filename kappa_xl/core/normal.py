"""The standard normal curve. scipy is imported on first use, as it would double the time to start."""

import numpy as np

from .arguments import Floats

LOG_ROOT_TWO_PI = 0.5 * float(np.log(2 * np.pi))


def cdf(z: Floats) -> Floats:
    from scipy.special import ndtr

    return ndtr(z)


def quantile(p: Floats) -> Floats:
    from scipy.special import ndtri

    return ndtri(p)


def density(z: Floats) -> Floats:
    return np.exp(-0.5 * z * z - LOG_ROOT_TWO_PI)
