"""What the Start menu's entries do: `python -m kappa_xl.clicks ranking|portable|check|prompt`.

Their window closes when they end, so a fault waits to be read. It may be that numpy is missing, so imports are late.
"""

import os
import signal
import subprocess
import sys
import sysconfig
from contextlib import suppress
from functools import partial
from pathlib import Path

from .hosts.advice import in_words


def _new_workbook(portable: bool) -> None:
    print("Making a new workbook. This takes a few seconds.", flush=True)
    from .cli.new_workbook import open_new_workbook

    open_new_workbook(portable)


def _check() -> None:
    print("Making the check workbook. This takes a few seconds.", flush=True)
    from .cli.check import check

    check()


def _prompt() -> None:
    import platformdirs

    installers = (folder for folder in Path(sys.executable).parents if (folder / "kappa-xl.cmd").is_file())
    commands = next(installers, sysconfig.get_path("scripts"))
    print("Type kappa-xl --help for the commands. To rank a file of returns: kappa-xl rank FILE", flush=True)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for the command that runs in it
    documents = platformdirs.user_documents_path()
    subprocess.call(
        [os.environ.get("COMSPEC", "cmd"), "/k"],
        env=os.environ | {"PATH": f"{commands}{os.pathsep}{os.environ.get('PATH', '')}"},
        cwd=documents if documents.is_dir() else None,
    )


_ACTIONS = {
    "ranking": partial(_new_workbook, portable=False),
    "portable": partial(_new_workbook, portable=True),
    "check": _check,
    "prompt": _prompt,
}


def main() -> None:
    action = _ACTIONS[sys.argv[1]]
    try:
        action()  # type: ignore[operator]
    except Exception as fault:
        sys.stdout.reconfigure(errors="replace")  # type: ignore[union-attr]
        print(f"\nError: {in_words(fault)}")
        with suppress(EOFError):
            input("\nPress Enter to close this window.")
        raise SystemExit(2) from None


if __name__ == "__main__":
    main()
