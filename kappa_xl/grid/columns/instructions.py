"""Finds the columns that the user's settings and fund list speak of."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import NamedTuple

from ...compare.funds import name_key
from ...core.arguments import KappaError
from ...messages import Kind, Level, Message, Messages, guess, listed, warning
from ..fields import owner_and_field
from ..fund_list import names_by_alias
from ..options import Options
from ..region import Column, Region, split_names
from ..verdict import Instruction, Role

Place = tuple[int, int]  # of a region, and of a column in it
LIST = "fund_list"

_DETAILS = ("units", "group", "index_name", "doubts", "is_sample", "aliases", "own")


class Match(NamedTuple):
    places: list[Place]
    is_family: bool = False  # the name is a ticker's or a file's, or several columns of a table have it
    is_letter: bool = False
    name: str = ""

    @property
    def is_by_own_name(self) -> bool:
        return not (self.is_family or self.is_letter)


class Directory:
    """What the columns answer to. A column's own name comes first, then its family's, and last its letter."""

    def __init__(self, regions: list[Region], names_by_alias: Mapping[str, str] = {}) -> None:
        self._are_several, self._names_by_alias = len(regions) > 1, names_by_alias
        self._columns = [
            ((table, place), column, region)
            for table, region in enumerate(regions)
            for place, column in enumerate(region.series)
        ]
        self._own, self._letters = defaultdict[str, list[Place]](list), defaultdict[str, list[Place]](list)
        for place, column, region in self._columns:
            for key in _keys(
                (column.heading, column.label, column.lettered_name, f"{region.source}: {column.heading}")
            ):
                self._own[key].append(place)
            if column.letter:
                self._letters[column.letter].append(place)

    @cached_property
    def _family(self) -> dict[str, list[Place]]:
        """Slow to work out, and seldom asked for."""
        found = defaultdict[str, list[Place]](list)
        for place, column, region in self._columns:
            for key in _keys(_families(column, region, self._are_several)):
                found[key].append(place)
        return found

    @cached_property
    def offered(self) -> dict[str, str]:
        return {
            name_key(name): name
            for _, column, region in self._columns
            for name in (column.heading or column.label, *_families(column, region, self._are_several))
        }

    def find(self, name: str) -> Match | None:
        name = self._names_by_alias.get(name_key(name), name)
        if places := self._own.get(name_key(name)):
            return Match(places, is_family=len({table for table, _ in places}) < len(places), name=name)
        if places := self._family.get(name_key(name)):
            return Match(places, is_family=True, name=name)
        return Match(places, is_letter=True) if (places := self._letters.get(name.strip())) else None

    def split(self, entries: Iterable[str]) -> list[str]:
        return split_names(entries, self.find, 1 + max((key.count(",") for key in self._own), default=0))


def _keys(names: Iterable[str]) -> set[str]:
    return set(map(name_key, filter(None, names)))


def _families(column: Column, region: Region, among_several: bool) -> list[str]:
    """Its ticker, and the name of a file that holds a single fund."""
    owner = (column.owner or owner_and_field(column.heading)[0]) if region.wide else ""
    is_the_file = among_several or not (column.heading and (owner or not region.wide))
    return [name for name in (owner, region.source if is_the_file else "") if name and name != column.heading]


def with_instructions(regions: list[Region], options: Options, messages: Messages) -> list[Region]:
    """Settings come before the list, and what is said of a column before what is said of its family."""
    if not options.has_instructions:
        return regions
    instructions = _Instructions(regions, names_by_alias(options.fund_list), messages)
    instructions.follow_list(options)
    instructions.follow_options(options)
    return [
        region._replace(
            series=[
                each._replace(instruction=instructions.of[table, place]) for place, each in enumerate(region.series)
            ]
        )
        for table, region in enumerate(regions)
    ]


def check_no_units(series: list[Column]) -> None:
    """For a table whose numbers are taken as they are."""
    if others := [column.label for column in series if column.instruction.units in ("percent", "prices")]:
        raise KappaError(f"the fund list gives other units for {listed(others)}, but a panel holds decimal returns")


class _Instructions:
    def __init__(self, regions: list[Region], aliases: Mapping[str, str], messages: Messages) -> None:
        self._directory, self._messages = Directory(regions, aliases), messages
        self._columns = {
            (table, place): each for table, region in enumerate(regions) for place, each in enumerate(region.series)
        }
        self.of = {place: column.instruction for place, column in self._columns.items()}
        self._said_at_first_hand: set[Place] = set()

    def follow_list(self, options: Options) -> None:
        always = [(name, Instruction(Role.FUND)) for name in self._directory.split(options.always_rank)]
        matches = self._matches_of([*always, *(entry for entry in options.fund_list if entry[0])])
        found = [(instruction, match) for _, instruction, match in matches if match]
        for role in (Role.BENCHMARK, Role.INDEX):
            if any(instruction.role is role for instruction, _ in found):
                self._step_down(role)
        for instruction, match in sorted(found, key=lambda entry: not entry[1].is_family):
            for place in match.places:
                details = {key: value for key in _DETAILS if (value := getattr(instruction, key))}
                self.of[place] = self.of[place]._replace(**details, is_listed=True)
            if instruction.role is not None:
                self._give(match, instruction.role, LIST)
        for name in dict.fromkeys(instruction.index_name for instruction, _ in found if instruction.index_name):
            if index := self._find(name):
                self.of |= {each: self.of[each]._replace(is_listed=True) for each in index.places}
                untold = [each for each in index.places if self._role_of(each) is None]
                self._give(index._replace(places=untold), Role.UNRANKED, LIST)
        if options.all_funds:
            untold = [place for place, instruction in self.of.items() if instruction.role is None]
            self._give(Match([each for each in untold if not self.of[each].family_role]), Role.FUND, "all_funds")
        if options.fund_list:
            self._report_list(options, {name for name, _, match in matches if not match})

    def _matches_of(self, entries: list[tuple[str, Instruction]]) -> list[tuple[str, Instruction, Match | None]]:
        """A fund called "B" may be missing this month, so a letter never takes a column that has its own entry."""
        matches = [self._directory.find(name) for name, _ in entries]
        named = {place for match in matches if match and match.is_by_own_name for place in match.places}
        for number, match in enumerate(matches):
            if match and match.is_letter and named.intersection(match.places):
                matches[number] = None
            elif match:
                self._say_if_a_letter(entries[number][0], match, Level.WARNING)
        return [(*entry, match) for entry, match in zip(entries, matches, strict=True)]

    def _report_list(self, options: Options, unmatched: set[str]) -> None:
        entries = [(entry, instruction) for entry, instruction in options.fund_list if not instruction.is_sample]
        missed = [name for name, each in entries if each.role is not Role.IGNORE or options.misses_ignored_names]
        indexes = [each.index_name for _, each in entries if each.index_name]
        unknown = [name for name in missed if name in unmatched]
        unknown += [name for name in dict.fromkeys(indexes) if not self._directory.find(name)]
        has_another = options.benchmark or Role.BENCHMARK in options.given_apart
        for name in (
            entry for entry, instruction in entries if instruction.role is Role.BENCHMARK and entry in unknown
        ):
            unknown = [other for other in unknown if other != name]
            lost = f'the benchmark in the fund list, "{name}", is not in the data, so none is subtracted'
            self._messages += [] if has_another else [warning(Kind.LOST_ROLE, lost, funds=[name])]
        if unknown:
            absent = f"{listed(unknown, 8)}: in the fund list, but not in the data"
            self._messages.append(warning(Kind.FUND_LIST, absent))
        unlisted = [column.label for place, column in self._columns.items() if not self.of[place].is_listed]
        if unlisted and options.expects_whole_list:
            self._messages.append(
                guess(Kind.FUND_LIST, f"{listed(unlisted, 8)}: in the data, but not in the fund list")
            )

    def follow_options(self, options: Options) -> None:
        wanted, unwanted = (self._known(self._directory.split(each)) for each in (options.funds, options.exclude))
        if wanted:
            asked_for = {place for match in wanted for place in match.places}
            others = [place for place in self.of if place not in asked_for and not self._is_for_comparing(place)]
            self._give(Match(others), Role.IGNORE, "funds")
        for match in sorted(wanted, key=lambda match: not match.is_family):
            funds = [place for place in match.places if not self._is_for_comparing(place)]
            self._give(match._replace(places=funds), Role.FUND, "funds")
        for match in unwanted:
            self._give(match._replace(is_family=False), Role.IGNORE, "exclude")
        for role in options.given_apart:
            self._step_down(role)
        if options.benchmark:
            self._name_the(Role.BENCHMARK, options.benchmark)
        if options.index:
            self._name_the(Role.INDEX, options.index)

    def _name_the(self, role: Role, name: str) -> None:
        """A benchmark that is the index too stays one."""
        (match,) = self._known([name])
        if all(self.of[place].source == "exclude" for place in match.places):
            raise KappaError(f'"{name}" is the {role}, so it cannot be excluded')
        self._step_down(role)
        others = [place for place in match.places if self._role_of(place) is not Role.BENCHMARK]
        self._give(match._replace(places=others), role, source=role.value)

    def _step_down(self, role: Role) -> None:
        """A column that has this role gives way to another, and is then no more a fund than it was before."""
        for place, instruction in self.of.items():
            if role in (instruction.role, instruction.family_role):
                self._give(Match([place], is_family=instruction.role is None), Role.UNRANKED, LIST)

    def _role_of(self, place: Place) -> Role | None:
        return self.of[place].role or self.of[place].family_role

    def _is_for_comparing(self, place: Place) -> bool:
        return self._role_of(place) in (Role.BENCHMARK, Role.INDEX, Role.UNRANKED)

    def _give(self, match: Match, role: Role, source: str) -> None:
        for place in match.places:
            instruction = self.of[place]
            if not match.is_family or role is Role.IGNORE:
                self.of[place] = instruction._replace(role=role, source=source)
                if not match.is_family and source in (LIST, "exclude"):
                    self._said_at_first_hand.add(place)
            elif place not in self._said_at_first_hand:
                self.of[place] = instruction._replace(
                    role=None, family_role=role, family=match.name or instruction.family, source=source
                )
            elif instruction.role is not Role.IGNORE:
                self.of[place] = instruction._replace(role=role, source=source)

    def _find(self, name: str) -> Match | None:
        if match := self._directory.find(name):
            self._say_if_a_letter(name, match, Level.GUESS)
        return match

    def _say_if_a_letter(self, name: str, match: Match, level: Level) -> None:
        if match.is_letter and (heading := self._columns[match.places[0]].name):
            start = "no" if level is Level.WARNING else "No"
            taken = f'{start} column is named "{name}", so it was taken as the letter of "{heading}"'
            self._messages.append(Message(Kind.FUND_LIST, level, taken))

    def _known(self, names: list[str]) -> list[Match]:
        matches = [self._find(name) for name in names]
        if unknown := [name for name, match in zip(names, matches, strict=True) if match is None]:
            offered = listed(self._directory.offered.values())
            raise KappaError(f"there is no column {listed(unknown)}; the columns are: {offered}")
        return list(filter(None, matches))
