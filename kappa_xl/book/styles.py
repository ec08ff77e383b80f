"""Cell styles, as XlsxWriter format properties that combine with |."""

from typing import Any, TypeAlias

Style: TypeAlias = dict[str, Any]

NAVY, GREY = "#1F3864", "#595959"
PALETTE = ("#1F5FA8", "#D9731A", "#2E8B57", "#8E44AD", "#C0392B")

TEXT: Style = {}
TITLE: Style = {"bold": True, "font_size": 16, "font_color": NAVY}
SECTION: Style = {"bold": True, "font_size": 12, "font_color": NAVY}
NOTE: Style = {"font_color": GREY}
WARNING: Style = {"bold": True, "font_color": "#C00000"}
BOLD: Style = {"bold": True}
CODE: Style = {"font_name": "Consolas", "font_size": 10, "font_color": GREY, "align": "left", "indent": 1}
WRAP: Style = {"text_wrap": True, "valign": "top"}
LEFT: Style = {"align": "left"}
INDENT: Style = {"align": "left", "indent": 1}
RIGHT: Style = {"align": "right"}
CENTRE: Style = {"align": "center"}
SHRINK: Style = {"shrink": True}
NAME: Style = LEFT | SHRINK
TYPED_NAME: Style = NAME | {"num_format": "@"}  # so that 007 stays as it is
TOP: Style = {"valign": "top"}
SMALL: Style = {"font_size": 9}
REMARK: Style = NOTE | INDENT
LONG_REMARK: Style = REMARK | SMALL | WRAP
SHORT_REMARK: Style = REMARK | SMALL | SHRINK
OWN_TEXT: Style = INDENT | SMALL
RULED: Style = {"left": 1, "left_color": "#BFBFBF"}
GAIN: Style = {"font_color": "#1E7145"}
LOSS: Style = {"font_color": "#C00000"}
HEADER: Style = {"bold": True, "font_color": "white", "bg_color": NAVY, "text_wrap": True, "valign": "vcenter"} | RIGHT
SUBHEADER: Style = {"bold": True, "bg_color": "#DDE5F2"}
ENTRY: Style = {"font_color": "#0000FF"}
INPUT: Style = ENTRY | {"bg_color": "#FFF9E0", "border": 1, "border_color": "#D9D2B0"}
PRINTED: Style = {"font_color": GREY, "italic": True}
HELD: Style = {"bold": True, "font_color": PALETTE[0]}
FLAGGED: Style = {"bg_color": "#FCE4D6"}
# From dark to light, so that they also read in grey.
QUARTILES: tuple[Style, ...] = (
    {"bg_color": "#1F5FA8", "font_color": "white", "bold": True},
    {"bg_color": "#8DB4DE"},
    {"bg_color": "#F8D5B0"},
    {"bg_color": "#FFF4F1"} | LOSS,
)

HEAT = {"type": "3_color_scale", "min_color": "#7FBF9A", "mid_color": "#FFFFFF", "max_color": "#EE9F8E"}
BARS = {
    "type": "data_bar",
    "bar_color": "#9DC3E6",
    "bar_solid": True,
    "bar_negative_color": "#EE9F8E",
    "data_bar_2010": True,
}


def figure(pattern: str) -> Style:
    return RIGHT | {"num_format": pattern}


WHOLE, ONE, TWO, THREE, FOUR = (figure(pattern) for pattern in ("0", "0.0", "0.00", "0.000", "0.0000"))
PERCENT, PERCENT_ONE = figure("0.00%"), figure("0.0%")
CHANGE = figure('"▲"0;"▼"0;"="')
# Without dates, the periods are numbered.
DATE = figure("[<10000]0;yyyy-mm-dd")
# Kappa far below the mean can be astronomically large. With a condition, negatives need a section of their own.
WIDE = figure("[>=100000]0.0E+00;[<0]-0.000;0.000")
