"""What looks wrong in a call of a plain function. The doubts about the fund itself are those of a table."""

from collections.abc import Iterator

import numpy as np

from ..compare.basis import Basis
from ..compare.calendars.frequency import MONTHLY
from ..compare.doubts import doubts_on, doubts_on_the_benchmark
from ..compare.frequencies import described
from ..compare.funds import Funds
from ..compare.notes import remarks_on, threshold_warnings, yearly_threshold_warning
from ..compare.terms import Terms, apply_terms
from ..compare.threshold import Threshold
from ..core.arguments import Mask
from ..core.measures.moments import mean_excess
from ..core.measures.partial_moments import lpm
from ..grid.block import has_other_titles_than_months
from ..grid.columns.shapes import present
from ..grid.intruders import find_intruder
from ..grid.misfits import find_misfit
from ..grid.units.conversion import slips_of_units
from ..grid.units.odd_values import odd_values_of
from ..grid.units.returns import SURELY_PERCENT
from ..grid.units.sizes import size_of_most
from ..grid.units.yields import about_a_yearly_benchmark
from ..grid.verdict import Role
from ..messages import Kind, Level, Message, Messages, Remedy, notice
from .arguments import Arguments
from .ranges import as_grid, quote
from .references import about_values_left_over
from .samples import Sample, read_fund
from .spec import Function

_LOWEST_USUAL_ORDER = 0.5  # beside returns in percent it is 1, since 0.5 is then a usual threshold
_ENOUGH_TO_TRAIL, _NEARLY_ALWAYS = 12, 0.9
_ABOUT_ITS_PERIODS = (Kind.FREQUENCY, Kind.PART_PERIOD)


@np.errstate(all="ignore")
def doubts_about(function: Function, arguments: Arguments) -> Messages:
    """An array of orders or of thresholds is meant to reach far, and is let be."""
    named = dict(zip((each.name for each in function.parameters), arguments.values, strict=True))
    follows_a_path = function.name in ("MAX_DRAWDOWN", "CALMAR")  # these read their range themselves
    samples = {"returns": read_fund(named["returns"], "returns")} if follows_a_path else arguments.samples
    counts_losses = function.name != "INFO_RATIO"  # its risk is the spread of all returns
    n, tau = (named[name] if isinstance(named.get(name), float) else None for name in ("n", "tau"))
    is_in_percent = any(_is_in_percent(sample) for sample in samples.values())
    doubts = list(_about_the_order(n, is_in_percent))
    for name, sample in samples.items():
        if not np.isnan(sample.returns).all():
            own = _about_a_sample(sample, name, tau, counts_losses and tau is not None)
            doubts += [each.after(f"in {name}, ") for each in own] if len(samples) > 1 else own
    return doubts


def what_was_read(sample: Sample) -> str:
    """Such as "60 returns, monthly from 2019-01-31 to 2023-12-31"."""
    basis = _basis_of(sample)
    count, (group,) = int(basis.periods[0]), basis.groups
    words = f"{count:,} return{'s' * (count != 1)}"
    if basis.funds.days is not None:
        words += f", {described(group.calendar.frequencies)} from {basis.dates}"
    elif min(lines := _size_of(sample)) > 1:
        return f"{words}, taken together from {lines[0]:,} rows and {lines[1]:,} columns"
    holes = [each.text for each in remarks_on(basis, has_drawdown=False).get(0, []) if each.kind is Kind.GAP]
    return ", with ".join([words, *holes])


def _is_in_percent(sample: Sample) -> bool:
    return size_of_most(sample.returns.reshape(-1, 1)) > SURELY_PERCENT


def _as_given(sample: Sample) -> Funds:
    """Without dates, the periods count from the first cell. A column of labels is no part of them."""
    if sample.dated:
        return sample.dated.funds._replace(names=["returns"])
    funds = Funds(["returns"], None, sample.returns.reshape(-1, 1), benchmark=sample.benchmark)
    if 1 in sample.returns.shape:
        return funds
    return funds.during(np.logical_and.outer(*_used_lines(sample)).ravel())


def _used_lines(sample: Sample) -> list[Mask]:
    """The rows, and the columns, that have a return."""
    return [np.asarray((~np.isnan(sample.returns)).any(axis=axis)) for axis in (1, 0)]


def _size_of(sample: Sample) -> list[int]:
    return [int(used.sum()) for used in _used_lines(sample)]


def _basis_of(sample: Sample) -> Basis:
    return sample.dated.basis if sample.dated else apply_terms(_as_given(sample), Terms())


def _about_the_order(n: float | None, is_in_percent: bool) -> Iterator[Message]:
    if n is not None and 0 < n < (1 if is_in_percent else _LOWEST_USUAL_ORDER):
        in_its_place = Remedy("give an order such as 2, and the threshold after it")
        yield notice(Kind.THRESHOLD, f"the order n is {n:g}, which looks like a threshold", in_its_place)


def _about_a_sample(sample: Sample, name: str, tau: float | None, counts_losses: bool) -> Messages:
    """Where there are several causes for one sign, only the likeliest is named."""
    funds, basis = _as_given(sample), _basis_of(sample).at(Threshold(tau or 0.0))
    odd_numbers = list(_intruders(sample, name)) or odd_values_of(funds)
    of_the_fund = doubts_on(basis, counts_losses).get(0, [])
    of_the_dates = [*basis.messages, *remarks_on(basis, has_drawdown=False).get(0, [])]
    return [
        *odd_numbers,
        *(sample.doubts or _about_a_block(sample)),
        *_about_the_benchmark(funds, basis),
        *(_about_the_threshold(sample, basis, tau) if tau else ()),
        *(each for each in of_the_fund if not (odd_numbers and each.kind is Kind.OUTLIER)),
        *(each for each in of_the_dates if each.level >= Level.GUESS or each.kind in _ABOUT_ITS_PERIODS),
    ]


def _about_a_block(sample: Sample) -> Iterator[Message]:
    rows, columns = _size_of(sample)
    if min(rows, columns) < 2:
        return
    if MONTHLY.per_year not in (rows, columns) or has_other_titles_than_months(as_grid(sample.cells)):
        together = f"its {rows:,} rows and {columns:,} columns are taken together, as one fund"
        yield notice(Kind.LAYOUT, together, Remedy("if they are several, select one"))


def _intruders(sample: Sample, name: str) -> Iterator[Message]:
    line, is_one_line = sample.returns.ravel(), 1 in sample.returns.shape
    if sample.dated is None and (intruder := find_misfit(line) if is_one_line else find_intruder(line)):
        may_be = f"{quote(sample.returns, intruder.place, name)} may be {intruder.what}"
        yield notice(
            Kind.ODD_VALUE, may_be, Remedy("if it is, select the returns only; with their dates there is no such doubt")
        )


def _about_the_benchmark(funds: Funds, basis: Basis) -> Messages:
    if funds.benchmark is None:
        return []
    doubts = about_a_yearly_benchmark(funds, None) or slips_of_units(funds.returns, {"benchmark": funds.benchmark}, 0.0)
    doubts += doubts_on_the_benchmark(basis)
    given, used = np.count_nonzero(~np.isnan(funds.returns)), int(basis.periods[0])
    if used < given:
        fewer = f"the fund has {given:,} returns, but shares only {used:,} periods with the benchmark"
        doubts.append(notice(Kind.BENCHMARK, fewer))
    if funds.days is None:
        after_the_last = funds.benchmark[np.flatnonzero(~np.isnan(funds.returns))[-1] + 1 :]
        doubts += about_values_left_over(len(present(after_the_last)), Role.BENCHMARK)
    if not doubts and used >= _ENOUGH_TO_TRAIL and lpm(basis.funds.returns, 0, 0, basis.benchmark)[0] > _NEARLY_ALWAYS:
        doubts.append(
            notice(
                Kind.UNITS,
                "the fund hardly ever beats the benchmark",
                Remedy("if that surprises you, check the units of both"),
            )
        )
    return doubts


def _about_the_threshold(sample: Sample, basis: Basis, tau: float) -> Messages:
    if slips := slips_of_units(basis.funds.returns, {}, tau):
        return slips
    returns, _, benchmark = basis.case.of_fund(0)
    as_decimal = Threshold(tau / 100 if _is_in_percent(sample) else tau)
    if as_decimal.looks_yearly(basis.year_and_tau()[0]) and mean_excess(returns, tau, benchmark) < 0:
        return [yearly_threshold_warning(as_decimal, "the mean return")]
    return threshold_warnings(basis, Threshold(tau))
