"""What a column is. The user's word beats any guess, and a guess needs two grounds before it costs a rank."""

from collections.abc import Collection, Sequence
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
    aliases: tuple[str, ...] = ()
    weight: str = ""  # as typed, since only the holdings may refuse it
    own: tuple[tuple[str, str], ...] = ()  # the title and the text of each of the analyst's own columns
    is_listed: bool = False  # an entry of the fund list is about this column
    source: str = ""  # the name of the setting that gave the role
    # Said of a ticker or a file, so it is still to be guessed which of its columns is meant.
    family_role: Role | None = None
    family: str = ""


NO_INSTRUCTION = Instruction()


class Ground(Flag):
    HEADING = auto()
    NUMBERS = auto()
    PLACE = auto()  # it stands in a price download, or apart from the table
    IDENTITY = auto()  # it follows from other columns, for too long to be chance
    UNITS = auto()  # those that the fund list gives it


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
        return self.grounds in (Ground.IDENTITY, Ground.UNITS) or len(self.grounds) >= 2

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
    reason: str = ""  # for having no rank, where a program gave one of its own

    @property
    def is_yield(self) -> bool:
        return self.finding is not None and self.finding.is_yield and self.finding.is_sure

    @property
    def is_rate(self) -> bool:
        return self.finding is not None and self.finding.is_rate and self.finding.is_sure


class Leniency(NamedTuple):
    """Where the guesses would take too much."""

    families: Collection[str] = ()  # that the user asked for by name, and of which no column would be left
    doubted: Role | None = None  # no fund would be left, so a guess of this role is only a doubt


class Dossier(NamedTuple):
    """All that bears on one column's role."""

    instruction: Instruction
    findings: Sequence[Finding] = ()
    earlier: Verdict | None = None  # the guess that was made when its file was read

    @property
    def guessed_role(self) -> Role:
        if self.earlier is not None:
            return self.earlier.role
        sure = next((each for each in self.findings if each.is_sure), None)
        return Role.FUND if sure is None else Role.RATE if sure.is_rate else Role.IGNORE

    def told_role(self, spared_families: Collection[str] = ()) -> Role | None:
        """What is said of a ticker or a file holds only for those of its columns that a guess would keep."""
        instruction = self.instruction
        is_kept = self.guessed_role is not Role.IGNORE or instruction.family in spared_families
        return instruction.role or (instruction.family_role if is_kept else None)


def decide(dossier: Dossier, leniency: Leniency) -> Verdict:
    """The user's word comes first, then an earlier guess, and then the findings."""
    sure = [each for each in dossier.findings if each.is_sure]
    by_numbers = [each for each in dossier.findings if each.grounds is Ground.NUMBERS]
    strongest = next(iter([*sure, *by_numbers, *dossier.findings]), None)
    if role := dossier.told_role(leniency.families):
        return Verdict(role, strongest, is_told=True)
    if dossier.earlier is not None:
        return dossier.earlier
    if dossier.guessed_role not in (Role.FUND, leniency.doubted):
        return Verdict(dossier.guessed_role, strongest)
    doubts = tuple(f"it may be {each.words}" for each in [*sure, *by_numbers][:1])
    return Verdict(Role.FUND, strongest, doubts=doubts)
