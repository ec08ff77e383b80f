"""A threshold that is given per period or per year."""

import math
from typing import NamedTuple

import numpy as np

from ..core.arguments import Floats, KappaError
from ..messages import Kind, Remedy

# Few investors ask for more than this in a year, so a threshold per period that comes to more may be a yearly one.
HIGH_FOR_A_YEAR = 0.15


def no_year(what: str) -> KappaError:
    """`what` is a measure or a threshold."""
    cause = f"{what} needs the number of periods per year, and there are no evenly spaced dates to tell it"
    return KappaError(cause, Remedy("give it {at}", "periods_per_year"), kind=Kind.YEAR)


class Threshold(NamedTuple):
    rate: float
    yearly: bool = False

    def per_period(self, periods_per_year: Floats) -> "float | Floats":
        """For each fund, or one number if that is the same for all. It is 0 for a fund whose year is not known."""
        if not self.yearly:
            return self.rate
        if np.isnan(periods_per_year).all():
            raise no_year("a threshold per year")
        if not -1 < self.rate < 1:
            raise KappaError(f"a threshold of {self.rate:.0%} a year cannot be meant; write it as 5%/year or 0.05/year")
        years, which = np.unique(np.nan_to_num(periods_per_year, nan=np.inf), return_inverse=True)
        rates = [math.expm1(math.log1p(self.rate) / year) for year in years.tolist()]
        return rates[0] if len(rates) == 1 else np.array(rates)[which]

    def at(self, periods_per_year: float) -> float:
        """Per period, for one length of year."""
        return float(np.max(self.per_period(np.array([periods_per_year]))))

    def without_dates(self, other_advice: str = "") -> str:
        """The reason to give where a yearly rate meets no dates."""
        return (
            "tau is a rate for a year, but there are no evenly spaced dates here to divide it by; "
            f"{other_advice}for monthly returns write (1+{self.rate:.15g})^(1/12)-1, with ** for ^ in Python"
        )

    def looks_yearly(self, periods_per_year: float | None) -> bool:
        per_year = periods_per_year or 12
        return (
            not self.yearly
            and per_year > 1
            and 0 < self.rate < 0.5
            and (1 + self.rate) ** per_year > 1 + HIGH_FOR_A_YEAR
        )
