"""What install.cmd and setup.exe do once a new Python is in place, and what the uninstaller does first.

    python -m kappa_xl.hosts.windows.steps finish|remove ROOT

ROOT holds `environments`, in which this Python is. Exit code 0 means done; otherwise nothing has changed.
"""

import shutil
import sys
from pathlib import Path

from ...core.arguments import KappaError
from ..calc import setup as calc
from ..excel import setup as excel


def finish(root: Path) -> None:
    """Excel moves to this Python only once it has answered, and the old ones go only once nothing needs them."""
    print(excel.install())
    try:
        _write_command(root)
        if not calc.obstacle():
            print(calc.install())
    except (KappaError, OSError) as fault:
        print(f"Excel is set up, but not everything else, so the earlier Python is kept: {fault}")
        return
    own = Path(sys.executable).resolve()
    for environment in (root / "environments").glob("env-*"):
        if not own.is_relative_to(environment.resolve()):
            shutil.rmtree(environment, ignore_errors=True)


def _write_command(root: Path) -> None:
    """Its path stays the same from one installation to the next. The one inside it is relative, and so plain ASCII."""
    python = Path(sys.executable).resolve().relative_to(root.resolve())
    (root / "kappa-xl.cmd").write_text(f'@"%~dp0{python}" -P -m kappa_xl %*\n', encoding="ascii")
    print(f'The command is: "{root / "kappa-xl.cmd"}"')


def remove(root: Path) -> None:
    """An add-in that has since been tied to another Python still works, so it stays."""
    if excel.is_installed() and not Path(excel.installed_pins().python).resolve().is_relative_to(root.resolve()):
        return
    for host in (excel, calc):
        if not host.obstacle() and host.is_installed():
            print(host.uninstall())


def main() -> None:
    step, root = sys.argv[1:]
    sys.stdout.reconfigure(errors="replace")  # type: ignore[union-attr]
    try:
        {"finish": finish, "remove": remove}[step](Path(root))
    except (KappaError, OSError) as fault:
        print(f"Error: {fault}")
        raise SystemExit(2) from None


if __name__ == "__main__":
    main()
