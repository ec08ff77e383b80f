"""Writes files whole or not at all."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..core.arguments import KappaError
from ..messages import Remedy


def check_target(path: Path, overwrite: bool) -> None:
    if path.is_dir():
        raise KappaError(f"{path} is a folder; name a file")
    if path.exists() and not overwrite:
        raise KappaError(
            f"{path} already exists", Remedy("choose another name"), Remedy("{set} to replace it", "force")
        )
    if not path.absolute().parent.is_dir():
        raise KappaError(f"the folder {path.parent} does not exist")
    # Only Windows refuses to replace an open file, so look for the marks that Excel and Calc leave beside it.
    locks = (path.with_name(f"~${path.name}"), path.with_name(f".~lock.{path.name}#"))
    if path.exists() and (lock := next(filter(Path.exists, locks), None)):
        raise KappaError(f"{path} is open in another program and locked by {lock.name}; close it and try again")
    if path.exists() and not (path.is_file() and path.stat().st_mode & 0o200):
        raise KappaError(f"{path} is read-only or not an ordinary file; choose another name")


@contextmanager
def replacing(path: Path, overwrite: bool, workspace: Path | None = None) -> Iterator[Path]:
    """A path to write, which takes the place of `path` if the block ends well. `workspace` is on the same drive."""
    check_target(path, overwrite)
    target = path.resolve()
    try:
        with tempfile.TemporaryDirectory(prefix=".kappa-xl-", dir=workspace or target.parent) as folder:
            draft = Path(folder, target.name)
            yield draft
            check_target(path, overwrite)
            # A file made here would inherit the private rights of the temporary folder on Windows.
            staged = Path(f"{folder}.tmp")
            try:
                shutil.copyfile(draft, staged)
                if target.exists():
                    shutil.copymode(target, staged)
                os.replace(staged, target)
            finally:
                staged.unlink(missing_ok=True)
    except PermissionError:
        raise KappaError(
            f"{path} is locked or read-only; close it in any program that has it open and try again"
        ) from None
    except OSError as error:
        raise _unwritable(path, error) from None


def _unwritable(path: Path, error: OSError) -> KappaError:
    return KappaError(f"{path} cannot be written: {error.strerror or error}")


def copy_under_free_name(source: Path, folder: Path) -> Path:
    """As `Name.xlsx`, or else `Name 2.xlsx` and so on. The name is taken in one step, so nothing is ever replaced."""
    target, number = folder / source.name, 1
    try:
        folder.mkdir(parents=True, exist_ok=True)
        while not _create(target):
            number += 1
            target = folder / f"{source.stem} {number}{source.suffix}"
    except OSError as error:
        raise _unwritable(target, error) from None
    try:
        shutil.copyfile(source, target)
    except OSError as error:
        target.unlink(missing_ok=True)
        raise _unwritable(target, error) from None
    return target


def _create(path: Path) -> bool:
    """Whether the name was free."""
    try:
        if not path.exists():  # for a folder, Windows would give another error
            path.touch(exist_ok=False)
            return True
    except FileExistsError:
        pass
    return False
