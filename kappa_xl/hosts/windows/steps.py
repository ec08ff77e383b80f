"""What install.cmd and setup.exe do once a new Python is in place.

    python -m kappa_xl.hosts.windows.steps finish ROOT [REPORT]

ROOT holds `environments`, in which this Python is. Exit code 0 means done; otherwise nothing has changed. REPORT is an
ini file for setup.exe's pages. The step `remove` is for the uninstaller that a released setup.exe has left.

The imports stand inside the steps, so that a file that an antivirus has taken gives a sentence and no traceback.
"""

import shutil
import sys
from pathlib import Path
from typing import NamedTuple

from ..advice import CHECK_ENTRY, RANKING_ENTRY, click, in_words


class Outcome(NamedTuple):
    warnings: tuple[str, ...] = ()
    blocked: bool = False  # whether Excel will be kept from starting Python


def finish(root: Path) -> Outcome:
    """Excel moves to this Python only once it has answered, and the old ones go only once nothing needs them."""
    from ..calc import setup as calc
    from ..excel import setup as excel
    from . import start_menu

    print(excel.install())
    # From here on Excel runs this Python, so no fault may count as a failed installation.
    steps = [lambda: _write_command(root), start_menu.write]
    if not calc.obstacle():
        steps.append(lambda: print(calc.install()))
    faults = []
    for step in steps:
        try:
            step()
        except Exception as fault:
            faults.append(f"Not everything is set up, so any earlier Python is kept: {in_words(fault)}")
    if not faults:
        _remove_other_environments(root)
    blocked = excel.warning()
    if not blocked:
        print(f'Next, {click(CHECK_ENTRY)}, and then "{RANKING_ENTRY}".')
    return Outcome((*filter(None, [blocked]), *faults), bool(blocked))


def _write_command(root: Path) -> None:
    """Its path stays the same from one installation to the next. The one inside it is relative, and so plain ASCII."""
    python = Path(sys.executable).resolve().relative_to(root.resolve())
    (root / "kappa-xl.cmd").write_text(f'@"%~dp0{python}" -P -m kappa_xl %*\n', encoding="ascii")


def _remove_other_environments(root: Path) -> None:
    own = Path(sys.executable).resolve()
    for environment in (root / "environments").glob("env-*"):
        if not own.is_relative_to(environment.resolve()):
            shutil.rmtree(environment, ignore_errors=True)


def remove(root: Path) -> Outcome:
    """An add-in that has since been tied to another Python still works, so it stays."""
    from ..calc import setup as calc
    from ..excel import setup as excel
    from . import start_menu

    if not excel.is_installed() or Path(excel.installed_pins().python).resolve().is_relative_to(root.resolve()):
        for host in (excel, calc):
            if not host.obstacle() and host.is_installed():
                print(host.uninstall())
        start_menu.remove()
    return Outcome()


def _report(paths: list[str], message: str, blocked: bool = False) -> None:
    """In UTF-16, since what setup.exe captures of the output is cut short and loses accents."""
    for path in paths:
        lines = ["[outcome]", f"message={' '.join(message.split())[:900]}", f"blocked={int(blocked)}"]
        Path(path).write_text("\n".join(lines), encoding="utf-16")


def main() -> None:
    step, root, *report = sys.argv[1:]
    sys.stdout.reconfigure(errors="replace")  # type: ignore[union-attr]
    try:
        warnings, blocked = {"finish": finish, "remove": remove}[step](Path(root))
    except Exception as fault:
        print(f"Error: {in_words(fault)}")
        _report(report, in_words(fault))
        raise SystemExit(2) from None
    for warning in warnings:
        print(f"\nWARNING: {warning}\n")
    _report(report, " ".join(warnings), blocked)


if __name__ == "__main__":
    main()
