"""Spreadsheet errors as values."""

from dataclasses import dataclass, field

from ..core.errors import KappaError
from ..core.measures.undefined import Undefined

DIV0, NA, NAME, NUM, VALUE = "#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#VALUE!"
_NO_SUCH_NUMBER = (
    Undefined.LOSING,
    Undefined.OUT_OF_RANGE,
    Undefined.NOT_DECIMALS,
    Undefined.TWO_VALUES,
    Undefined.NO_YEAR,
)


@dataclass(frozen=True)
class CellError:
    """An error cell. Two are equal when their codes are; the reason is for `KAPPA_WHY`."""

    code: str
    reason: str = field(default="", compare=False)

    def __str__(self) -> str:
        return self.code


class Refusal(Exception):
    """Ends a call early with one error for the whole result."""

    def __init__(self, error: CellError) -> None:
        super().__init__(error.reason)
        self.error = error


class BadInput(KappaError):
    """Cells that cannot be read as what they should be. Any other `KappaError` is about numbers."""


def refuse(code: str, reason: str) -> Refusal:
    return Refusal(CellError(code, reason))


def undefined_error(cause: Undefined) -> CellError:
    return CellError(NUM if cause in _NO_SUCH_NUMBER else DIV0, cause.value)
