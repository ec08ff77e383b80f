"""The funds that a candidate is ranked among, each measured by its own Johnson Kappa."""

from typing import NamedTuple

import numpy as np

from ...core.arguments import Floats, Indices, Mask
from ...core.measures.moments import Moments
from ...core.ranks import percentiles, quartiles
from ..funds import name_key
from ..places import places_from
from .candidate import KAPPAS, Candidate

SCORES, PLAIN = len(KAPPAS) + 1, len(KAPPAS)  # how many a rival has, and the place of its plain Kappa of order n


class Standing(NamedTuple):
    rank: int
    of: int

    @property
    def quartile(self) -> float:
        """NaN among too few."""
        return float(quartiles(percentiles(np.array(self.rank), np.array(self.of))))


class Rivals(NamedTuple):
    names: list[str]
    periods: Floats
    moments: Floats  # a row for each
    scores: Floats  # a column for each Johnson Kappa, and one for the plain one; NaN where the fund takes no place

    def only(self, chosen: "Indices | Mask") -> "Rivals":
        places = np.arange(len(self.names))[chosen]
        return Rivals([self.names[place] for place in places], *(each[places] for each in self[1:]))

    def besides(self, name: str) -> "Rivals":
        """No fund is its own rival."""
        return self.only(np.array([name_key(each) != name_key(name) for each in self.names], bool))

    def standing(self, candidate: Candidate, kappa: float, column: int) -> Standing | None:
        """By the rules of any ranking. The rivals stay as they are."""
        if candidate.why_unranked or np.isnan(score := candidate.score(kappa)):
            return None
        scores = np.append(self.scores[:, column], score)
        means = np.append(self.moments[:, 0], candidate.moments.mu) - candidate.tau
        places = places_from(scores, means.__getitem__)
        return Standing(int(places[-1]), int((~np.isnan(places)).sum()))


NO_RIVALS = Rivals([], np.empty(0), np.empty((0, len(Moments._fields))), np.empty((0, SCORES)))
