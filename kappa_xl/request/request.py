"""What a door hands over: the settings as the user gave them."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from ..compare.terms import Terms
from ..grid.options import Options
from ..messages import Door, Messages
from .settings import SETTINGS


@dataclass(frozen=True)
class Request:
    """A value is read when it is asked for, so that a slip in one control stops only the tables that use it."""

    asked_at: Door
    given: Mapping[str, Any]  # by the setting's name. None means the default
    messages: Messages = field(default_factory=list)  # about the data, as they are read
    expects_whole_list: bool = False  # so a column that the fund list lacks is worth a word
    first_prices: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # that a workbook has kept
    published_cells: Sequence[Sequence[object]] = ()  # of the file that `since` names, or of a workbook's sheet
    what_if_inputs: Mapping[str, Any] = field(default_factory=dict)  # no option gives them; a workbook's come along
    has_funds_sheet: bool = False  # whose own columns follow the funds without being asked for

    def __getitem__(self, name: str) -> Any:
        given = self.given.get(name)
        if given is None or (isinstance(given, str) and not given.strip() and SETTINGS[name].may_be_blank):
            return None
        return SETTINGS[name].read(given, self.asked_at.name_of(name))

    def check(self) -> None:
        """Refuses a value that cannot be read, before a long job."""
        self._values_of([setting.field for setting in SETTINGS.values()])

    @property
    def door(self) -> Door:
        return self.asked_at._replace(has_short_notes=bool(self["short_notes"]))

    @property
    def options(self) -> Options:
        """How the data are to be read."""
        values = self._values_of([each.name for each in fields(Options)])
        return Options(**values, expects_whole_list=self.expects_whole_list)

    @property
    def terms(self) -> Terms:
        """What the funds are to be compared on."""
        return Terms(**self._values_of(Terms._fields))

    def _values_of(self, wanted: Collection[str]) -> dict[str, Any]:
        found = {SETTINGS[name].field: self[name] for name in self.given if SETTINGS[name].field in wanted}
        return {key: value for key, value in found.items() if value is not None}
