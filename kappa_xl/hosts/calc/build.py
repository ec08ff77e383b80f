"""Writes the .oxt extension from the function list."""

import json
import sys
import zipfile
from importlib.resources import files
from pathlib import Path
from xml.sax.saxutils import escape

from ...sheet import FUNCTIONS
from ...sheet.functions import spelled_out
from ...sheet.spec import MAY_HOLD_DATES, OF_ONE_FUND, ArgumentKind, Function, Parameter
from ...version import __version__
from ..advice import to_check
from ..interpreter import ISOLATION
from .office import IDENTIFIER

# Calc saves this name in .ods files, so it can never change.
SERVICE = "org.kappaxl.Functions"
JOB = "org.kappaxl.PortableNames"
PACKAGE = "pythonpath/kappa_xl_calc"

_EVENTS = ("OnLoadFinished", "OnSave", "OnSaveAs", "OnCopyTo")
_RANGES = (ArgumentKind.SERIES, ArgumentKind.BENCHMARK, ArgumentKind.PANEL)
_WORDS = (ArgumentKind.WORD_LIST, ArgumentKind.NAMES, ArgumentKind.SETTING, ArgumentKind.NUMBERS_OR_BLANKS)
_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
_MEDIA_TYPES = {
    "functions.idl": "uno-typelibrary;type=RDB",
    "services.components": "uno-components",
    "CalcAddIns.xcu": "configuration-data",
    "Jobs.xcu": "configuration-data",
}


def build(path: Path, python: Path | None = None) -> None:
    """`python` is the interpreter that will serve the functions; by default this one."""
    parts = {
        "META-INF/manifest.xml": _manifest(),
        "description.xml": _description(),
        "functions.idl": _interface(),
        "services.components": _components(),
        "CalcAddIns.xcu": _help(),
        "Jobs.xcu": _jobs(),
        "services.py": "from kappa_xl_calc.component import g_ImplementationHelper\n",
        f"{PACKAGE}/settings.json": json.dumps(_settings(python or Path(sys.executable))),
    }
    for source in (files(__package__) / "extension").iterdir():
        if source.name.endswith(".py"):
            parts[f"{PACKAGE}/{source.name}"] = source.read_text(encoding="utf-8")
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)


def _settings(python: Path) -> dict[str, object]:
    return {
        "command": [str(python), *ISOLATION, "-m", "kappa_xl.hosts.calc.server"],
        "service": SERVICE,
        "job": JOB,
        "advice": f"For the cause, {to_check()}",
        "dated": [name for name, function in FUNCTIONS.items() if _gets_document(function)],
        "plain": [name for name, function in FUNCTIONS.items() if _is_plain(function)],
        "required": {
            name: [place for place, each in enumerate(function.parameters) if _is_required(each)]
            for name, function in FUNCTIONS.items()
        },
        "functions": {name: list(map(_kind_of, function.parameters)) for name, function in FUNCTIONS.items()},
    }


def _kind_of(parameter: Parameter) -> str:
    """For `to_server`. Where a blank is the same as none, a number must arrive, or it would be dropped in silence."""
    if parameter.kind in (ArgumentKind.COLUMN, ArgumentKind.CELLS):
        return "words" if parameter.optional else "range"
    return "range" if parameter.kind in _RANGES else "words" if parameter.kind in _WORDS else "value"


def _gets_document(function: Function) -> bool:
    """For its day zero. Calc fills in a parameter of that type by itself, and does not show it."""
    return function.takes_dates or function.parameters[-1].kind is ArgumentKind.REST


def _is_plain(function: Function) -> bool:
    """It has dates only in a block of cells, so most calls need not ask for the day zero."""
    dated = {each.kind for each in function.parameters}.intersection(MAY_HOLD_DATES)
    return dated.issubset(OF_ONE_FUND) and function.parameters[0].kind is ArgumentKind.SERIES


def _is_required(parameter: Parameter) -> bool:
    """Calc's wizard calls each `any` optional. But only an `any` tells the range B2:B2 from the one number that Calc
    makes of B2:B9-C2:C9, so it stays where such a range must work."""
    return not (parameter.optional or parameter.may_be_one_return)


def _type_of(parameter: Parameter) -> str:
    """Never a sequence of further arguments, for which an array formula would make a call for each cell."""
    return "sequence< sequence<any> >" if _is_required(parameter) else "any"


def _manifest() -> str:
    entries = "".join(
        f'<m:file-entry m:full-path="{name}" m:media-type="application/vnd.sun.star.{kind}"/>'
        for name, kind in _MEDIA_TYPES.items()
    ).replace("m:", "manifest:")
    return (
        f'{_XML}<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">{entries}</manifest:manifest>'
    )


def _description() -> str:
    return (
        f'{_XML}<description xmlns="http://openoffice.org/extensions/description/2006">'
        f'<identifier value="{IDENTIFIER}"/><version value="{__version__}"/>'
        '<display-name><name lang="en">kappa-xl</name></display-name></description>'
    )


def _interface() -> str:
    """Only an `any` may be left out, only this result type carries an array, and only capitals may have a _."""

    def method(function: Function) -> str:
        arguments = [f"[in] {_type_of(each)} {each.name.upper()}" for each in spelled_out(function)]
        if _gets_document(function):
            arguments.insert(0, "[in] com::sun::star::beans::XPropertySet DOCUMENT")
        return f"    sequence< sequence<any> > {function.name}({', '.join(arguments)});\n"

    methods = "".join(map(method, FUNCTIONS.values()))
    interface = f"interface XFunctions : com::sun::star::uno::XInterface {{\n{methods}}};"
    return f"module org {{ module kappaxl {{\n{interface}\n}}; }};\n"


def _components() -> str:
    implementations = "".join(
        f'<implementation name="{name}"><service name="{name}"/><service name="com.sun.star.{kind}"/></implementation>'
        for name, kind in ((SERVICE, "sheet.AddIn"), (JOB, "task.Job"))
    )
    return (
        f'{_XML}<components xmlns="http://openoffice.org/2010/uno-components">'
        f'<component loader="com.sun.star.loader.Python" uri="services.py">{implementations}</component></components>'
    )


def _configuration(name: str, *nodes: str) -> str:
    return (
        f'{_XML}<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" oor:name="{name}" '
        f'oor:package="org.openoffice.Office">{"".join(nodes)}</oor:component-data>'
    )


def _node(name: str, *children: str, operation: str = "") -> str:
    return f'<node oor:name="{name}"{f" oor:op={operation!r}" if operation else ""}>{"".join(children)}</node>'


def _value(name: str, text: str, language: str = "") -> str:
    return (
        f'<prop oor:name="{name}"><value{f" xml:lang={language!r}" if language else ""}>{escape(text)}</value></prop>'
    )


def _help() -> str:
    def entry(key: str, name: str, description: str, *more: str) -> str:
        shown = (_value("DisplayName", name, "en-US"), _value("Description", description, "en-US"))
        return _node(key, *shown, *more, operation="replace")

    functions = (
        entry(
            name,
            name,
            function.summary,
            _value("Category", "Add-In"),
            _value("CompatibilityName", name, "en-US"),
            _node(
                "Parameters", *(entry(each.name.upper(), each.name, _help_for(each)) for each in spelled_out(function))
            ),
        )
        for name, function in FUNCTIONS.items()
    )
    return _configuration(
        "CalcAddIns", _node("AddInInfo", _node(SERVICE, _node("AddInFunctions", *functions), operation="replace"))
    )


def _help_for(parameter: Parameter) -> str:
    is_called_optional = not (parameter.optional or _is_required(parameter))
    return "Required. " * is_called_optional + parameter.help


def _jobs() -> str:
    job = _node(JOB, _value("Service", JOB), operation="replace")
    events = (_node(event, _node("JobList", _node(JOB, operation="replace")), operation="fuse") for event in _EVENTS)
    return _configuration("Jobs", _node("Jobs", job), _node("Events", *events))
