"""The largest panels that go into a workbook of live formulas."""

from ..compare.funds import Funds

MAX_FUNDS, MAX_PERIODS, MAX_CELLS = 5_000, 20_000, 5_000_000


def size_fault(funds: Funds) -> str:
    periods, count = funds.returns.shape
    if count <= MAX_FUNDS and periods <= MAX_PERIODS and count * periods <= MAX_CELLS:
        return ""
    return (
        f"a workbook of live formulas holds at most {MAX_FUNDS:,} funds, {MAX_PERIODS:,} periods and "
        f"{MAX_CELLS:,} returns; there are {count:,} funds by {periods:,} periods"
    )
