"""How each door speaks of a setting. Each function takes the names of the settings that the door offers."""

from collections.abc import Callable, Iterable
from functools import partial

from ..messages import Door
from .settings import SETTINGS, Setting

Values = tuple[str, ...]


def command_door(offered: Iterable[str]) -> Door:
    return _door(offered, _on_the_command_line)


def python_door(offered: Iterable[str]) -> Door:
    return _door(offered, _in_python)


def formula_door(offered: Iterable[str]) -> Door:
    return _door(offered, _in_a_formula)


def workbook_door(offered: Iterable[str]) -> Door:
    return _door(offered, _in_the_workbook)


def _door(offered: Iterable[str], phrases: Callable[[Setting, Values], dict[str, str]]) -> Door:
    return Door({name: partial(phrases, SETTINGS[name]) for name in offered if name in SETTINGS})


def _on_the_command_line(setting: Setting, values: Values) -> dict[str, str]:
    flag = setting.flags[0].partition("/")[0]
    typed = map(_for_a_shell, values) if setting.typed_as == list[str] else values
    given = f"{flag} {' or '.join(typed)}".rstrip()
    return {
        "name": flag,
        "at": _at(setting, flag, "with"),
        "given": given,
        "set": f"pass {given}",
        "without": f'pass {flag} ""',
    }


def _at(setting: Setting, name: str, preposition: str) -> str:
    """A fund list is written in, where any other setting is given a value."""
    return f"in {name}" if setting.name == "fund_list" else f"{preposition} {name}"


def _for_a_shell(text: str) -> str:
    """Windows' own prompt knows only double quotes, within which other shells still act on these signs."""
    is_acted_on = any(sign in text for sign in '$`!"')
    return "'" + text.replace("'", "'\\''") + "'" if is_acted_on else f'"{text}"'


def _in_python(setting: Setting, values: Values) -> dict[str, str]:
    import json  # only here, so that a first KAPPA need not wait for it

    value = "True" if setting.is_switch else " or ".join(json.dumps(each, ensure_ascii=False) for each in values)
    given = f"{setting.name}={value}" if value else setting.name
    return {
        "name": setting.name,
        "at": _at(setting, setting.name, "in the argument"),
        "given": given,
        "set": f"pass {given}",
        "without": f"leave out {setting.name}",
    }


def _in_a_formula(setting: Setting, values: Values) -> dict[str, str]:
    value = "TRUE" if setting.is_switch else " or ".join(f'"{each}"' for each in values)
    name, at = setting.name, _at(setting, setting.name, "in the argument")
    return {"name": name, "at": at, "given": f"setting {name} to {value}", "set": f"set {name} to {value}"}


def _in_the_workbook(setting: Setting, values: Values) -> dict[str, str]:
    if setting.control is None:  # it has a whole sheet
        sheet = "Published" if setting.name == "since" else "Funds"
        return {"name": sheet, "at": f"on {sheet}", "without": f"clear {sheet}"}
    label, sheet = setting.control.label, f"on {setting.control.sheet}"
    label = f'"{label}"' if " " in label else label
    to_value = f" to {' or '.join(values)}" if values else ""
    name, order = f"{label} {sheet}", f"{label}{to_value} {sheet}"
    return {"name": name, "at": f"under {name}", "given": f"setting {order}", "set": f"set {order}"}
