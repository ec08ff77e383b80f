"""A ranking's figures and notes as cells, fund by fund."""

import math

from ..compare.ranking import Ranking
from ..core.arguments import Floats
from ..request.request import Request
from .errors import NA, CellError, undefined_error
from .notes import TableNotes


class RankedCells:
    """`faults` are of the funds whose cells could not be read. The request must hold all its messages by now."""

    def __init__(self, ranking: Ranking, faults: dict[int, CellError], request: Request) -> None:
        self.ranking, self._faults, self._door = ranking, faults, request.door
        self._notes = TableNotes(self._door, request.messages, ranking.basis.funds.names)

    def figure(self, figures: Floats, fund: int) -> float | str:
        return "" if fund in self._faults or math.isnan(figures[fund]) else float(figures[fund])

    def rank(self, fund: int) -> float | str:
        return self.figure(self.ranking.rank, fund)

    def periods(self, fund: int) -> float | str:
        return self.figure(self.ranking.periods, fund)

    def value(self, measure: str, fund: int) -> float | CellError:
        if fault := self._faults.get(fund):
            return fault
        if reason := self.ranking.basis.outside.get(fund):
            return CellError(NA, self._door.words(reason))
        cause = self.ranking.causes.get(fund, {}).get(measure)
        return undefined_error(cause) if cause else float(self.ranking.values[measure][fund])

    def note(self, fund: int) -> str:
        if fault := self._faults.get(fund):
            return f"unranked: {fault.reason}"
        basis, own = self.ranking.basis, self.ranking.notes[fund]
        dates = basis.dates if basis.chosen and not self._door.has_short_notes else ""
        said = self._notes.beside(basis.funds.names[fund], self._door.note(own), own.kinds)
        return "; ".join(filter(None, [said, dates]))
