"""The one step that prepares a range or a DataFrame for every function that takes a panel.

Its columns are judged by the code that judges a file's. Its numbers are taken as they are, so units are only doubted.
Only a yield or a log return is converted.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from ..compare.funds import Funds
from ..core.arguments import KappaError
from ..grid.columns.instructions import check_no_units
from ..grid.columns.rates import is_a_rate_among
from ..grid.columns.roles import guesses_about
from ..grid.misfits import with_misfits_doubted
from ..grid.reader import reading_of, with_doubts, with_restatements, with_roles
from ..grid.region import Column, Region
from ..grid.units.conversion import doubts_about_units, slips_of_units
from ..grid.units.odd_values import odd_values_of
from ..grid.units.returns import SURELY_PERCENT
from ..grid.units.sizes import size_of_most
from ..grid.units.yields import LOG, YIELD, about_a_yearly_benchmark, as_simple_returns
from ..grid.updates.restatements import restatements_in
from ..grid.verdict import Role, Verdict
from ..grid.weights import with_listed_weights
from ..messages import Messages
from .request import Request


class GivenPanel(NamedTuple):
    """What a door makes of its kind of table."""

    regions: list[Region]  # none, where the door can tell that every column is an ordinary fund
    # The numbers of the columns that are kept, from the judged regions. An index that was given apart is the last.
    numbers_of: Callable[[list[Region]], Funds]
    given_apart: tuple[Role, ...] = ()  # a benchmark or an index that is a series of its own, and no column


class PreparedPanel(NamedTuple):
    funds: Funds  # to compare, so without the benchmark and the columns that are left out
    columns: list[Column]  # all that were given, with their verdicts
    places: list[int | None]  # of each of those among the funds

    def name_of(self, column: int) -> Any:
        place = self.places[column]
        return self.columns[column].label if place is None else self.funds.names[place]


def prepare_panel(given: GivenPanel, request: Request) -> PreparedPanel:
    """What was guessed or is in doubt is added to the request's messages."""
    if given.regions:
        panel = _judged(given, request)
    else:
        funds = given.numbers_of([])
        panel = PreparedPanel(funds, [Column("")] * len(funds.names), list(range(len(funds.names))))
    funds = panel.funds
    request.messages.extend([*odd_values_of(funds), *_about_other_units(funds, request, given.given_apart)])
    if not any(each.verdict.role is Role.BENCHMARK and each.instruction.units == YIELD for each in panel.columns):
        request.messages.extend(about_a_yearly_benchmark(funds, request["periods_per_year"]))
    funds = with_misfits_doubted(funds, request.messages)
    return panel._replace(funds=with_benchmark_judged(funds) if Role.BENCHMARK in given.given_apart else funds)


def with_benchmark_judged(funds: Funds) -> Funds:
    """For a benchmark that is a series of its own, so that only its numbers can show it to be a rate."""
    if funds.benchmark is None:
        return funds
    return funds._replace(benchmark_is_rate=is_a_rate_among(funds.benchmark, funds.returns))


def _judged(given: GivenPanel, request: Request) -> PreparedPanel:
    options = replace(request.options, given_apart=given.given_apart)
    regions = [_checked(region, request) for region in with_roles(given.regions, options, request.messages)]
    columns = [column for region in regions for column in region.series]
    kept = [column for column in columns if column.verdict.role is not Role.IGNORE]
    if not kept:
        raise KappaError("every fund is excluded, so none is left to rank")
    apart = [Column("", verdict=Verdict(Role.INDEX))] * (Role.INDEX in given.given_apart)
    funds = _as_simple_returns(given.numbers_of(regions), [*kept, *apart], request)
    funds = with_listed_weights(funds, options.fund_list)
    restated = [each for region in regions for each in restatements_in(region, region.names, [""] * len(region.kept))]
    reading = reading_of(with_restatements(funds, restated, request.messages), [*kept, *apart], units=[])
    numbers = count()
    places = [None if column.verdict.role in (Role.IGNORE, Role.BENCHMARK) else next(numbers) for column in columns]
    return PreparedPanel(reading.compared, columns, places)


def _as_simple_returns(funds: Funds, columns: list[Column], request: Request) -> Funds:
    """No size shows a yield or a log return, so these two are converted where the fund list names them."""
    units = ["" if column.is_converted else column.instruction.units for column in columns]
    if {YIELD, LOG}.intersection(units) and size_of_most(funds.returns[:, np.array(units) == ""]) > SURELY_PERCENT:
        raise KappaError("the units yield and log give decimal returns, but the other columns look like percent")
    return funds._replace(returns=as_simple_returns(funds, units, request["periods_per_year"], request.messages))


def _checked(region: Region, request: Request) -> Region:
    """Says what was guessed, and gives each column the doubts about its units."""
    check_no_units([column for column in region.series if not column.is_converted])
    request.messages.extend(guesses_about([column for column in region.series if column.earlier is None]))
    return with_doubts(region, doubts_about_units(region), request.messages)


def _about_other_units(funds: Funds, request: Request, given_apart: tuple[Role, ...]) -> Messages:
    """Nothing is converted, so the threshold and a series that is given apart must be in the units of the returns."""
    threshold, series = request.terms.threshold, {Role.BENCHMARK: funds.benchmark, Role.INDEX: funds.returns[:, -1:]}
    apart = {role.value: np.asarray(series[role]).ravel() for role in given_apart}
    return slips_of_units(funds.returns, apart, 0.0 if threshold.yearly else threshold.rate)
