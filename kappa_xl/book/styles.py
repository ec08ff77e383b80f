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
WRAP: Style = {"text_wrap": True, "valign": "top"}
LEFT: Style = {"align": "left"}
INDENT: Style = {"align": "left", "indent": 1}
RIGHT: Style = {"align": "right"}
CENTRE: Style = {"align": "center"}
HEADER: Style = {"bold": True, "font_color": "white", "bg_color": NAVY, "text_wrap": True, "valign": "vcenter"} | RIGHT
SUBHEADER: Style = {"bold": True, "bg_color": "#DDE5F2"}
INPUT: Style = {"font_color": "#0000FF", "bg_color": "#FFF9E0", "border": 1, "border_color": "#D9D2B0"}
PRINTED: Style = {"font_color": GREY, "italic": True}
FLAGGED: Style = {"bg_color": "#FCE4D6"}

HEAT = {"type": "3_color_scale", "min_color": "#7FBF9A", "mid_color": "#FFFFFF", "max_color": "#EE9F8E"}


def figure(pattern: str) -> Style:
    return RIGHT | {"num_format": pattern}


WHOLE, ONE, TWO, THREE, FOUR = (figure(pattern) for pattern in ("0", "0.0", "0.00", "0.000", "0.0000"))
PERCENT, PERCENT_ONE = figure("0.00%"), figure("0.0%")
# Kappa far below the mean can be astronomically large. With a condition, negatives need a section of their own.
WIDE = figure("[>=100000]0.0E+00;[<0]-0.000;0.000")
