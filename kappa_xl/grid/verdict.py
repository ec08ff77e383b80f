"""What a column is. The user's word beats any guess, and a guess needs two grounds before it costs a rank."""

from collections.abc import Sequence
from enum import Flag, StrEnum, auto
from typing import NamedTuple


class Role(StrEnum):
    FUND = "fund"
    IGNORE = "ignore"
    BENCHMARK = "benchmark"
    INDEX = "index"
    UNRANKED = "unranked"  # listed beside the funds, but not the index of them all
    RATE = "rate"  # listed without a rank; only ever a guess


class Instruction(NamedTuple):
    """What the user said about a column. Whatever is empty is left to the guess."""

    role: Role | None = None
    units: str = ""
    group: str = ""
    index_name: str = ""
    doubts: tuple[str, ...] = ()  # that were handed back unsettled
    is_sample: bool = False  # it came with the template, so nobody misses it once the sample is replaced
    source: str = ""  # of the role: the list, or an option
    # Said of a ticker or a file, so it is still to be guessed which of its columns is meant.
    family_role: Role | None = None
    family: str = ""


NO_INSTRUCTION = Instruction()


class Ground(Flag):
    HEADING = auto()
    NUMBERS = auto()
    PLACE = auto()  # it stands in a price download, or apart from the table
    IDENTITY = auto()  # it follows from other columns, for too long to be chance


class Finding(NamedTuple):
    """Evidence that a column is no fund, or not one of its own."""

    what: str  # such as "a volume"
    grounds: Ground
    of: str = ""  # the column that it follows from
    is_rate: bool = False
    is_yield: bool = False  # it stands among prices, but its changes are no returns
    is_count: bool = False  # its size says nothing about the units of returns

    @property
    def is_sure(self) -> bool:
        return Ground.IDENTITY in self.grounds or len(self.grounds) >= 2

    @property
    def has_numbers(self) -> bool:
        return self.grounds is not Ground.HEADING

    @property
    def words(self) -> str:
        return f'{self.what} ("{self.of}")' if self.of else self.what


class Verdict(NamedTuple):
    role: Role = Role.FUND
    finding: Finding | None = None  # the strongest, even if the user overruled it
    is_told: bool = False
    doubts: tuple[str, ...] = ()
    units: str = ""  # where other columns prove them

    @property
    def is_yield(self) -> bool:
        return self.finding is not None and self.finding.is_yield and self.finding.is_sure

    @property
    def is_rate(self) -> bool:
        return self.finding is not None and self.finding.is_rate and self.finding.is_sure


def decide(instruction: Instruction, findings: Sequence[Finding]) -> Verdict:
    sure = [each for each in findings if each.is_sure]
    by_numbers = [each for each in findings if each.grounds is Ground.NUMBERS]
    strongest = next(iter([*sure, *by_numbers, *findings]), None)
    if instruction.role is not None:
        return Verdict(instruction.role, strongest, is_told=True)
    if sure and not sure[0].is_rate:
        return Verdict(Role.IGNORE, strongest)
    if instruction.family_role is not None:
        return Verdict(instruction.family_role, strongest, is_told=True)
    if sure:
        return Verdict(Role.RATE, strongest)
    if by_numbers:
        return Verdict(Role.FUND, strongest, doubts=(doubt_from(by_numbers[0]),))
    return Verdict(Role.FUND, strongest)


def doubt_from(finding: Finding) -> str:
    return f"it may be {finding.words}"
