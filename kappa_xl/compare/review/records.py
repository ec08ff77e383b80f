"""The review as data: a row for each fund and period."""

from typing import Any

import numpy as np

from ...core.arguments import Floats
from ...core.measures.catalogue import Measure
from ...messages import Door
from ..rank_ranges import RankRanges
from .review import Review

WHOLE_FIELDS = ("rank", "of", "percentile", "quartile", "change")


def fields_of(review: Review, door: Door, ranges: list[RankRanges] | None = None) -> dict[str, list[Any]]:
    """By field, with None where there is no value. `ranges` has an entry for each period."""
    order = np.concatenate([*review.in_order(), sorted(review.funds.unranked)]).astype(np.intp)
    places, standings = order.tolist(), review.standings

    def numbers(by_period: list[Floats], kind: type) -> list[Any]:
        figures = np.array(by_period)[:, order].T.ravel()
        return np.where(np.isnan(figures), None, np.nan_to_num(figures).astype(kind)).tolist()  # type: ignore[call-overload]

    fields = {
        "fund": [review.funds.names[place] for place in places for _ in standings],
        "group": [review.peers.labels[place] for place in places for _ in standings],
        "period": [each.period for each in standings] * len(places),
        "value": numbers([each.values[review.by.name] for each in standings], float),
        **{name: numbers([getattr(each, name) for each in standings], int) for name in WHOLE_FIELDS},
        "firm": numbers([each.firm for each in standings], bool),
    }
    for name in (measure.name for measure in further_measures(review)):
        fields[name] = numbers([each.values[name] for each in standings], float)
    if ranges is not None:
        fields["best_rank"] = numbers([each.best for each in ranges], int)
        fields["worst_rank"] = numbers([each.worst for each in ranges], int)
        fields["chance_first"] = numbers([each.chance_first for each in ranges], float)
    notes = [each.notes for each in ranges or standings]
    fields |= {
        "note": [door.note(of_period[place]) for place in places for of_period in notes],
        "quartile_before": numbers([each.earlier.quartile for each in standings], int),
        "why": [each.why.get(place, "") for place in places for each in standings],
        # So that the file can be next month's published review.
        "measure": [review.by.name] * len(places) * len(standings),
        "as_of": [review.dates_by_period[each.period].now for each in standings] * len(places),
    }
    held = review.funds.held
    return fields | ({"held": [name in held for name in fields["fund"]]} if held else {})


def further_measures(review: Review) -> list[Measure]:
    return [measure for measure in review.measures if measure.name != review.by.name]
