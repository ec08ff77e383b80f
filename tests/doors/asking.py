"""Puts one table and its settings to each door, and makes the tables that several tests need."""

from kappa_xl.request.settings import SETTINGS
from kappa_xl.sheet import FUNCTIONS, call
from kappa_xl.sheet.report import memory

from ..support.calendars import as_range
from .conftest import FUNDS, GROUPS, ROLES, as_cells, fund_list


def with_absentees(table):
    """Birch is late, Cedar has closed, Dogwood is young and Elm reports each quarter."""
    table = table.assign(Birch=table.Birch[:-1], Cedar=table.Cedar[:-9], Dogwood=table.Dogwood[-20:])
    return table.assign(Elm=(1 + table.Elm).resample("QE").prod() - 1)


def with_a_slip(table):
    """The last return of Birch is typed in percent."""
    table = table[FUNDS].copy()
    table.loc[table.index[-1], "Birch"] = 0.98
    return table


def over_bills(table):
    return table[FUNDS].sub(table.Bills, axis=0)


LISTED = {"fund_list": ROLES}


def list_of(settings, data):
    return fund_list(settings["fund_list"], {name: GROUPS.get(name, "") for name in data})


def flags_for(settings, data):
    data.to_csv("case.csv")
    flags = ["case.csv"]
    for name, value in settings.items():
        if name == "fund_list":
            list_of(settings, data).to_csv(value := "case list.csv", index=False)
        flags += [SETTINGS[name].flags[0].partition("/")[0], *([] if value is True else [value])]
    return flags


def keywords_for(settings, data):
    return settings | ({"fund_list": list_of(settings, data)} if "fund_list" in settings else {})


def in_cell(name, data, settings, **own):
    given = settings | own | {"panel": as_range(data)}
    given |= {"fund_list": as_cells(list_of(settings, data))} if "fund_list" in settings else {}
    assert set(given) <= {each.name for each in FUNCTIONS[name].parameters}
    return call(name, *(given.get(each.name) for each in FUNCTIONS[name].parameters))


def in_workbook(view, data, settings, *more):
    rows = [[SETTINGS[name].field, value] for name, value in settings.items() if name != "fund_list"]
    listed = as_cells(list_of(settings, data)) if "fund_list" in settings else [["name"]]
    memory.forget()
    return call("KAPPA_REPORT", view, as_range(data), [*rows, *more], None, listed)
