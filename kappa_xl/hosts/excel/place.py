"""Where the add-in's file is."""

from pathlib import Path

import platformdirs

from ...core.errors import KappaError

ADDIN_FILE = "kappa-xl.xlam"


def addin_path() -> Path:
    return Path(platformdirs.user_data_dir(roaming=True), "Microsoft", "Excel", "XLSTART", ADDIN_FILE)


def check_not_in_use(path: Path) -> None:
    try:
        path.open("r+b").close()
    except PermissionError:
        raise KappaError(f"Excel holds {path} open, or it is read-only; close Excel and try again") from None
