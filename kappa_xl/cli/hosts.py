"""The commands for the add-ins: `install`, `uninstall` and `build`."""

import sys
from enum import StrEnum
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Annotated

import typer

from ..core.arguments import KappaError
from ..output.whole_files import replacing
from .options import ForceOption
from .terminal import say, show, working


class Host(StrEnum):
    excel = "excel"
    calc = "calc"


class Product(StrEnum):
    excel = "excel"
    calc = "calc"
    windows = "windows"


HostArgument = Annotated[
    Host | None, typer.Argument(metavar="[excel|calc]", help="Default: each one that this system can run.")
]
_SUFFIXES = {Product.excel: ".xlam", Product.calc: ".oxt", Product.windows: ".exe"}


def _module(host: Host | Product, name: str) -> ModuleType:
    return import_module(f"..hosts.{host.value}.{name}", __package__)


def setup_of(host: Host) -> ModuleType:
    return _module(host, "setup")


def _setups(host: Host | None) -> list[ModuleType]:
    """The hosts that can run here. It is an error if none of those asked for can."""
    wanted = [setup_of(each) for each in ([host] if host else Host)]
    possible = [setup for setup in wanted if not setup.obstacle()]
    if not possible:
        raise KappaError(". ".join(setup.obstacle() for setup in wanted))
    if sys.platform == "win32":  # there, an add-in that cannot be installed is news
        for obstacle in filter(None, (setup.obstacle() for setup in wanted if setup.NAME == "Excel")):
            say(f"Warning: not for Excel, since {obstacle}.")
    return possible


def install(host: HostArgument = None) -> None:
    """Install the worksheet functions for this user."""
    for setup in _setups(host):
        with working(f"Installing for {setup.NAME}"):
            message = setup.install()
        show(f"{message}\n")
        if warning := setup.warning():
            show(f"Warning: {warning}\n")
    if sys.platform == "win32":  # the add-in's messages name these entries
        _module(Product.windows, "start_menu").write()


def uninstall(host: HostArgument = None) -> None:
    """Remove what install wrote."""
    for setup in _setups(host):
        show(f"{setup.uninstall() if setup.is_installed() else f'Nothing is installed for {setup.NAME}.'}\n")
    if sys.platform == "win32" and host is None:
        _module(Product.windows, "start_menu").remove()


def build(
    product: Annotated[Product, typer.Argument(metavar="excel|calc|windows")],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="The .xlam, .oxt or .exe file to write.")
    ],
    python: Annotated[
        Path | None, typer.Option(metavar="ZIP", help="For windows: python.org's 64-bit embeddable package.")
    ] = None,
    force: ForceOption = False,
) -> None:
    """Write an add-in that calls this Python, or a Windows installer that brings its own."""
    if output.suffix.lower() != _SUFFIXES[product]:
        raise KappaError(f"{output} must end in {_SUFFIXES[product]}")
    if (python is None) == (product is Product.windows):
        raise KappaError("build windows needs --python with python.org's embeddable ZIP, and the others take none")
    with working(f"Building {output}"), replacing(output, force) as draft:
        _module(product, "build").build(draft, *filter(None, [python]))
    say(f"Wrote {output}.")
