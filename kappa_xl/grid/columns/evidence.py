"""Gathers what speaks against each column of a table. It does not depend on the roles that the user gave."""

from collections import defaultdict
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..fields import AMOUNTS, Field
from ..region import Column
from ..verdict import Finding, Ground, Role
from .downloads import Download, choose_price, find_download, unrelated_prices
from .figures import MOST_WITH_WORKINGS, Figures
from .groups import Group, possible_groups
from .identities import Link, Relation, counts_payouts, find_links
from .kinds import A_STATISTIC, findings_by_kind
from .shapes import counts_rows, differ_by_payouts, is_code
from .statistics import unheaded_statistics

OF_A_DOWNLOAD = "another figure of a price download"
_FIRST_ROW_NUMBER = 2  # at most: rows are counted from 0, from 1, or as a sheet does under a header


class Security(NamedTuple):
    owner: str  # "" if the table does not name it
    fields: dict[int, str]  # the heading of each of its columns, by place
    prices: list[int]
    candidates: list[int]  # to measure it by


class Evidence:
    """`has_workings` is false for a layout in which each series is a fund's only figure."""

    def __init__(self, table: Figures, series: list[Column], has_workings: bool) -> None:
        self._table, self._series = table, series
        self.findings: dict[int, list[Finding]] = defaultdict(list)
        self.units: dict[int, str] = {}
        self.securities: list[Security] = []
        self._in_download: set[int] = set()
        if has_workings:
            links = list(find_links(table, series))
            self._weigh_downloads()
            for link in links:
                self._weigh_link(link)
            self._weigh_places()
        for place, finding in findings_by_kind(table, series, self._in_download):
            # A kind says more about a column than that it is part of a download.
            own = self.findings[place]
            own.insert(sum(each.what != OF_A_DOWNLOAD for each in own), finding)
        if has_workings:
            self._weigh_twins()
        for place in unheaded_statistics(table) if table.count <= MOST_WITH_WORKINGS else ():
            self.findings[place].append(Finding(A_STATISTIC, Ground.NUMBERS))

    def _weigh_downloads(self) -> None:
        if not self._table.is_price.any():
            return
        settled = set[int]()
        for group in possible_groups(self._series):
            if len(group.places) > 1 and settled.isdisjoint(group.places) and self._weigh_download(group):
                settled.update(group.places)

    def _weigh_download(self, group: Group) -> bool:
        columns = [self._table.traded(place) for place in group.places]
        download = find_download(group.fields, columns)
        if download is None:
            return False
        unrelated = [
            member
            for member in unrelated_prices(download, columns, has_bare_headings=not group.owner)
            if self._table.is_price[group.places[member]] and not is_code(columns[member])
        ]
        if unrelated and len(download.prices) == 1:
            return False
        ignored = [
            member for member, place in enumerate(group.places) if self._series[place].instruction.role is Role.IGNORE
        ]
        candidates = choose_price(download, group.fields, ignored)
        members = {}
        for member, place in enumerate(group.places):
            grounds = self._grounds_in(download, member, place, member in unrelated)
            if grounds and member not in candidates:
                self.findings[place].append(Finding(OF_A_DOWNLOAD, grounds))
            if member not in unrelated:
                members[place] = group.fields[member]
        self._in_download.update(members)
        prices, chosen = ([group.places[member] for member in each] for each in (download.prices, candidates))
        self.securities.append(Security(group.owner, members, prices, chosen))
        return True

    def _grounds_in(self, download: Download, member: int, place: int, is_unrelated: bool) -> Ground | None:
        field = download.fields.get(member)
        if member in download.prices:
            return Ground.IDENTITY if download.bar else Ground.HEADING | Ground.NUMBERS
        if download.has_range and field:
            return Ground.HEADING | Ground.PLACE
        if download.has_range:
            return Ground.NUMBERS if is_unrelated else Ground.NUMBERS | Ground.PLACE
        is_measured_by_price = len(download.prices) > 1 or self._table.told_prices[place]
        if not is_unrelated and (field in AMOUNTS or (field is Field.CHANGE and is_measured_by_price)):
            return Ground.HEADING | Ground.PLACE
        return None

    def _weigh_link(self, link: Link) -> None:
        """Of a return and its index, the return is kept unless prices were asked for."""
        level, source = self._series[link.level], self._series[link.source]
        is_asked_for = level.instruction.role not in (None, Role.IGNORE)
        has_several_prices = any(link.level in each.prices and len(each.prices) > 1 for each in self.securities)
        # To leave out one of two namesakes is to ask for the other.
        is_asked_for |= (
            level.instruction.role is None
            and source.instruction.role is Role.IGNORE
            and level.heading == source.heading
        )
        keeps_price = self._table.told_prices[link.level] or is_asked_for or has_several_prices
        if keeps_price and link.relation is Relation.INDEX and counts_payouts(self._table, link):
            doubt = Finding("a price without the payouts that a return beside it counts", Ground.NUMBERS, source.label)
            self.findings[link.level].append(doubt)
        if link.relation is Relation.DIFFERENCE or (link.relation is Relation.INDEX and keeps_price):
            self.findings[link.source].insert(0, Finding(Relation.DIFFERENCE.value, link.grounds, level.label))
        else:
            self.findings[link.level].insert(0, Finding(link.relation.value, link.grounds, source.label))
        if link.units:
            self.units[link.source] = link.units
        if link.relation is not Relation.RUNNING_TOTAL and is_asked_for:
            self.units[link.level] = "prices"

    def _weigh_places(self) -> None:
        for place, column in enumerate(self._series):
            if column.aside:
                self.findings[place].insert(0, Finding(column.aside, Ground.PLACE | Ground.NUMBERS))
        starts_whole = (np.nan_to_num(self._table.values[:1]) % 1 == 0).any(axis=0)
        for place in np.flatnonzero(starts_whole).tolist():
            if self._table.signed[place]:
                continue
            numbers = self._table.numbers(place)
            if counts_rows(numbers) and (numbers.min() <= _FIRST_ROW_NUMBER or not self._series[place].name):
                self.findings[place].insert(0, Finding("a row number", Ground.IDENTITY, is_count=True))

    def _weigh_twins(self) -> None:
        """Two prices that differ by payouts alone may be one fund, or an income and an accumulation class."""
        if not self._table.are_prices or self._table.count > MOST_WITH_WORKINGS:
            return
        prices = np.flatnonzero(self._table.is_price).tolist()
        known = {place for each in self.securities if len(each.prices) > 1 for place in each.prices}
        left = [
            place for place in prices if place not in known and not any(each.is_sure for each in self.findings[place])
        ]
        for pair in combinations(left, 2):
            if differ_by_payouts(*map(self._table.traded, pair)):
                for one, other in (pair, pair[::-1]):
                    twin = Finding("one fund with another price", Ground.NUMBERS, self._series[other].label)
                    self.findings[one].insert(0, twin)
