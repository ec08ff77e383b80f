"""An earlier review as it was handed round. The committee holds that paper, whatever has been restated since."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ...core.arguments import KappaError
from ...core.measures.catalogue import Measure
from ...messages import Kind, Remedy

DO_WITHOUT = Remedy("to do without it, {without}", "since")


class Place(NamedTuple):
    """Of one fund in one period. NaN stands for what it had none of."""

    group: str
    value: float
    rank: float
    quartile: float


class Published(NamedTuple):
    places: Mapping[str, Mapping[Any, Place]]  # by period, then by today's name for the fund, if it has one
    measure: Measure | None = None  # earlier releases wrote neither this nor the dates into CSV and JSON
    dates: Mapping[str, np.datetime64] = {}  # by period

    @property
    def names(self) -> set[Any]:
        return {name for of_period in self.places.values() for name in of_period}

    @property
    def ranked_names(self) -> list[Any]:
        places = (pair for of_period in self.places.values() for pair in of_period.items())
        return list(dict.fromkeys(name for name, place in places if not np.isnan(place.rank)))


def does_not_fit(text: str, *remedies: Remedy) -> KappaError:
    return KappaError(text, *remedies, DO_WITHOUT, kind=Kind.PUBLISHED)


def check_measure(published: Published, by: Measure) -> None:
    if published.measure is not None and published.measure.figure != by.figure:
        raise does_not_fit(
            f"the published review is by {published.measure.label}, and this one is by {by.label}",
            Remedy("rank by the same measure"),
        )
