"""How each door speaks of a setting. Each function takes the names of the settings that the door offers."""

from collections.abc import Callable, Iterable

from ..messages import Door, Phrases
from .settings import SETTINGS, Setting


def command_door(offered: Iterable[str]) -> Door:
    return _door(offered, _on_the_command_line)


def python_door(offered: Iterable[str]) -> Door:
    return _door(offered, _in_python)


def formula_door(offered: Iterable[str]) -> Door:
    return _door(offered, _in_a_formula)


def workbook_door(offered: Iterable[str]) -> Door:
    return _door(offered, _in_the_workbook)


def _door(offered: Iterable[str], phrases_of: Callable[[Setting], Phrases]) -> Door:
    return Door({name: phrases_of(SETTINGS[name]) for name in offered if name in SETTINGS})


def _on_the_command_line(setting: Setting) -> Phrases:
    flag = setting.flags[0].partition("/")[0]
    quote = _for_a_shell if setting.typed_as == list[str] else str

    def order(values: tuple[str, ...]) -> str:
        return f"pass {flag} {' or '.join(map(quote, values))}".rstrip()

    return Phrases(flag, f"{'in' if setting.name == 'fund_list' else 'with'} {flag}", order)


def _for_a_shell(text: str) -> str:
    """Windows' own prompt knows only double quotes, within which other shells still act on these signs."""
    is_acted_on = any(sign in text for sign in '$`!"')
    return "'" + text.replace("'", "'\\''") + "'" if is_acted_on else f'"{text}"'


def _in_python(setting: Setting) -> Phrases:
    def order(values: tuple[str, ...]) -> str:
        value = "True" if setting.is_switch else " or ".join(map(repr, values))
        return f"pass {setting.name}={value}".rstrip("=")

    return Phrases(f"the argument {setting.name}", f"in the argument {setting.name}", order)


def _in_a_formula(setting: Setting) -> Phrases:
    name = f"the argument {setting.name}"

    def order(values: tuple[str, ...]) -> str:
        return _set_to(name, ("TRUE",) if setting.is_switch else tuple(f'"{value}"' for value in values))

    return Phrases(name, f"in {name}", order)


def _in_the_workbook(setting: Setting) -> Phrases:
    if (control := setting.control) is None:  # the fund list has a whole sheet
        return Phrases("the Funds sheet", "on Funds", lambda values: "fill in Funds")
    name = f"{control.label} on {control.sheet}"
    return Phrases(name, f"under {name}", lambda values: _set_to(name, values))


def _set_to(name: str, values: tuple[str, ...]) -> str:
    return f"set {name} to {' or '.join(values)}" if values else f"set {name}"
