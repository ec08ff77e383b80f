"""Native charts in one look."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from .canvas import Sheet
from .styles import GREY, PALETTE

WIDTH, HEIGHT = 470, 300


class ChartSeries(NamedTuple):
    name: str
    x: str  # references with their sheet
    y: str
    points: bool = False
    dashed: bool = False  # where two lines must differ in grey too


def axis(title: str, pattern: str = "General", **options: Any) -> dict[str, Any]:
    return {
        "name": title,
        "name_font": {"size": 9, "bold": False},
        "num_format": pattern,
        "num_font": {"size": 9},
        "label_position": "low",
        "line": {"color": "#BFBFBF"},
        "major_gridlines": {"visible": True, "line": {"color": "#EDEDED"}},
        **options,
    }


DATES = axis("Date", "[<10000]0;mmm yy", num_font={"size": 9, "rotation": -45})
# An axis of numbers is rounded outward. This one ends where the dates do, also once they have changed.
OWN_DATES = DATES | {
    "date_axis": True,
    "position_axis": "on_tick",
    "major_gridlines": {"visible": False},
    # Calc would draw one for each day.
    "major_tick_mark": "none",
    "minor_tick_mark": "none",
}


def plot(
    sheet: Sheet,
    cell: str,
    title: str,
    series: Sequence[ChartSeries],
    x: dict[str, Any],
    y: dict[str, Any],
    slot: int = 0,
    size: tuple[int, int] = (WIDTH, HEIGHT),
    down: int = 0,
    has_legend: bool = False,
) -> None:
    """Lines and points against a numeric axis, or lines that share `OWN_DATES`.

    `slot` counts charts to the right of the cell, and `down` pixels.
    """
    chart = sheet.book.raw.add_chart(
        {"type": "line"} if x.get("date_axis") else {"type": "scatter", "subtype": "straight"}
    )
    for each, colour in zip(series, PALETTE, strict=False):
        marker = {"type": "circle", "size": 6, "fill": {"color": colour}, "border": {"color": "white"}}
        line = {"color": colour, "width": 1.75, "dash_type": "square_dot" if each.dashed else "solid"}
        look = {"line": {"none": True}, "marker": marker} if each.points else {"line": line}
        chart.add_series({"name": each.name, "categories": f"={each.x}", "values": f"={each.y}", **look})
    chart.set_x_axis(x)
    chart.set_y_axis(y)
    chart.set_legend({"position": "bottom", "font": {"size": 9}} if has_legend or len(series) > 1 else {"none": True})
    place(sheet, cell, chart, title, slot, size, down)


def bars(
    sheet: Sheet,
    cell: str,
    title: str,
    series: ChartSeries,
    values: dict[str, Any],
    size: tuple[int, int],
) -> None:
    """One for each name, from the top down. The names give the values, so the axis has no figures."""
    chart = sheet.book.raw.add_chart({"type": "bar"})
    data = {"name": series.name, "categories": f"={series.x}", "values": f"={series.y}"}
    chart.add_series(data | {"fill": {"color": "#8DB4DE"}, "gap": 50})
    chart.set_y_axis(axis("", reverse=True, major_gridlines={"visible": False}))
    chart.set_x_axis(values | {"label_position": "none"})
    chart.set_legend({"none": True})
    place(sheet, cell, chart, title, size=size)


def shares(sheet: Sheet, cell: str, title: str, series: Sequence[ChartSeries], size: tuple[int, int]) -> None:
    """A few bars for each name, from the top down. From light to dark, so that they also read in grey."""
    chart = sheet.book.raw.add_chart({"type": "bar"})
    for each, colour in zip(series, ("#C9C9C9", "#6FA0D6", "#B8480A"), strict=True):
        data = {"name": each.name, "categories": f"={each.x}", "values": f"={each.y}"}
        chart.add_series(data | {"fill": {"color": colour}, "gap": 60})
    chart.set_y_axis(
        axis("", reverse=True, major_gridlines={"visible": False}, interval_unit=1, major_tick_mark="none")
    )
    chart.set_x_axis(axis("", "0%"))
    chart.set_legend({"position": "bottom", "font": {"size": 9}})
    place(sheet, cell, chart, title, size=size)


def place(
    sheet: Sheet,
    cell: str,
    chart: Any,
    title: str,
    slot: int = 0,
    size: tuple[int, int] = (WIDTH, HEIGHT),
    down: int = 0,
) -> None:
    chart.set_title({"name": title, "name_font": {"size": 11, "color": GREY}})
    chart.set_chartarea({"border": {"color": "#D9D9D9"}})
    chart.set_size({"width": size[0], "height": size[1]})
    offsets = {"x_offset": slot * (size[0] + 10), "y_offset": down}
    sheet.raw.insert_chart(cell, chart, offsets | {"object_position": 2, "description": title})


def columns(sheet: Sheet, x: str, named: dict[str, str], first: int, last: int) -> list[ChartSeries]:
    """One line for each named column, all against column `x`."""
    return [
        ChartSeries(name, sheet.ref(f"{x}{first}:{x}{last}"), sheet.ref(f"{y}{first}:{y}{last}"))
        for name, y in named.items()
    ]
