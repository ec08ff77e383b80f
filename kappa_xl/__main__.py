"""Starts the command. If a library is damaged it says so, and can still uninstall."""

import sys

from .hosts.advice import in_words

_REMOVALS = {("uninstall",): None, ("uninstall", "excel"): "excel", ("uninstall", "calc"): "calc"}


def main() -> None:
    try:
        _run()
    except ImportError as damage:
        sys.exit(_despite(damage))


def _run() -> None:
    from . import cli

    cli.main()


def _despite(damage: Exception) -> int:
    """Gives the exit code."""
    if (arguments := tuple(sys.argv[1:])) in _REMOVALS:
        try:
            from .hosts.bare_removal import remove

            print("\n".join(remove(_REMOVALS[arguments])) or "Nothing is installed.")
            return 0
        except (ImportError, ValueError, OSError) as fault:
            damage = fault
    print(f"Error: {in_words(damage)}", file=sys.stderr)
    return 2


if __name__ == "__main__":
    main()
