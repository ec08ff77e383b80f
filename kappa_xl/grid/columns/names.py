"""Gives every column a label that no other has, and every fund a name of its own."""

from collections import Counter

from ...compare.funds import name_key
from ...messages import Kind, Messages, Remedy, notice, refusal
from .. import words
from ..fields import field_of
from ..region import Column, Region


def name_lone_funds(regions: list[Region], whole_files: bool) -> list[Region]:
    """A file's only fund takes the file's name if it has none. Among several files, so does one headed Return, and,
    if no column has been passed over, one that is headed like another file's."""
    kept = [region.kept for region in regions]
    per_file = Counter(region.origin for region, places in zip(regions, kept, strict=True) for _ in places)
    lone = {table: places[0] for table, places in enumerate(kept) if places and per_file[regions[table].origin] == 1}
    headings = Counter(name_key(regions[table].series[place].name) for table, place in lone.items())
    named = list(regions)
    for table, place in lone.items():
        region, column = regions[table], regions[table].series[place]
        says_nothing = is_generic(column.name) or (whole_files and headings[name_key(column.name)] > 1)
        if not column.fault and (not column.name or (region.origin and says_nothing)):
            series = [*region.series[:place], column._replace(name=region.source), *region.series[place + 1 :]]
            named[table] = region._replace(series=series)
    return named


def is_generic(name: str) -> bool:
    return field_of(name) is not None or words.means(name, words.DESCRIPTION)


def with_labels(regions: list[Region]) -> list[Region]:
    """A name that stands twice is labelled with its letter, or with its file. Without a header, funds are numbered."""
    keys = [[name_key(name) for name in region.names] for region in regions]
    overall = Counter(key for own in keys for key in own)
    in_file = Counter((region.origin, key) for region, own in zip(regions, keys, strict=True) for key in own)
    labelled, count = [], 0
    for region, own in zip(regions, keys, strict=True):
        series, has_header = [each._replace(heading=each.name, label=each.name) for each in region.series], any(own)
        for place, key in enumerate(own):
            if not has_header:
                series[place] = series[place]._replace(label=f"Fund {count + place + 1}")
            elif overall[key] > 1 or not key:
                name = series[place].name if key and in_file[region.origin, key] == 1 else series[place].lettered_name
                series[place] = series[place]._replace(label=f"{region.source}: {name}" if region.origin else name)
        labelled.append(region._replace(series=series))
        count += len(series)
    return labelled


def name_funds(regions: list[Region], whole_files: bool, messages: Messages) -> list[Region]:
    """Once it is known which columns are kept. One that is still without a name of its own gets a fault."""
    named = []
    for region in name_lone_funds(regions, whole_files):
        series, kept = list(region.series), region.kept
        if kept and not any(region.names):
            messages.append(notice(Kind.LAYOUT, "There is no header, so the funds were given names"))
            series = [column._replace(name=column.label) for column in series]
        for place in kept:  # one that the setting `values` named, beside a benchmark
            if series[place].heading and not series[place].name:
                series[place] = series[place]._replace(name=series[place].heading)
        namesakes: dict[str, list[int]] = {}
        for place in kept:
            namesakes.setdefault(name_key(series[place].name), []).append(place)
        for key, places in namesakes.items():
            for place in places if len(places) > 1 or not key else ():
                series[place] = _told_apart(region.series[place], [region.series[each] for each in places])
        named.append(region._replace(series=series))
    return named


def _told_apart(column: Column, namesakes: list[Column]) -> Column:
    untold = [each for each in namesakes if each.instruction.role is None]
    fault = None
    if not column.name and column in untold:
        fault = refusal(
            f"there are returns without a fund name at {column.address}", Remedy("add the name or delete them")
        )
    elif column in untold[1:]:
        by_label = Remedy(f'call them "{untold[0].label}" and "{column.label}" {{at}}', "fund_list")
        twice = f'the fund name "{column.name}" appears twice ({untold[0].address} and {column.address})'
        fault = refusal(twice, Remedy("rename one"), by_label)
    return column._replace(name=column.lettered_name, fault=column.fault or fault)
