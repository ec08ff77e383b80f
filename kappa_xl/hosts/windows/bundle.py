"""Fills python.org's embeddable Python with kappa-xl and what it needs, on Windows or on Linux."""

import re
import shutil
import struct
import subprocess
import sys
import zipfile
from importlib.metadata import Distribution, distribution, distributions
from pathlib import Path, PurePosixPath

from ...core.arguments import KappaError
from .suitability import unsuitable

_PLATFORMS = {0x8664: "win-amd64", 0xAA64: "win-arm64"}  # by the machine type in an exe's header
# pip reads a dependency's conditions for the system that it runs on, so these would be left out on Linux.
_ON_WINDOWS_ONLY = ("pywin32", "tzdata", "colorama")
# xlwings' paid parts may not be passed on. The rest is never imported.
_UNUSED = ("xlwings/pro", "xlwings/xlwingslib*", "scipy/**/tests", "pandas/tests", "bin", "Scripts")
# The import path has no "import site", which would run the user's own .pth files and put their packages first.
_PACKAGE_FOLDERS = (r"Lib\site-packages", r"Lib\site-packages\win32", r"Lib\site-packages\win32\lib")
_WHERE = 'python.org offers it as "Windows embeddable package (64-bit)"'


def bundle(python_zip: Path, folder: Path) -> None:
    version = unpack_python(python_zip, folder)
    install_dependencies(folder, version)
    install_package(folder)
    list_parts(folder, version)


def site_packages(folder: Path) -> Path:
    return folder / "Lib" / "site-packages"


def unpack_python(python_zip: Path, folder: Path) -> str:
    """Gives its version, such as 3.13. The zip may hold it in a folder."""
    try:
        with zipfile.ZipFile(python_zip) as archive:
            names = [PurePosixPath(name) for name in archive.namelist() if not name.endswith("/")]
            paths = [name for name in names if re.fullmatch(r"python3\d+\._pth", name.name)]
            if len(paths) != 1 or paths[0].with_name("python.exe") not in names:
                raise KappaError(f"{python_zip} is not an embeddable Python; {_WHERE}")
            version = (3, int(paths[0].stem.removeprefix("python3")))
            if fault := unsuitable(_platform(archive.read(str(paths[0].with_name("python.exe")))), "", version):
                raise KappaError(f"{python_zip}: {fault.partition(';')[0]}; {_WHERE}")
            folder.mkdir(parents=True, exist_ok=True)
            for name in names:
                if name.parent == paths[0].parent:
                    (folder / name.name).write_bytes(archive.read(str(name)))
    except (zipfile.BadZipFile, OSError, struct.error) as error:
        raise KappaError(f"{python_zip} cannot be read as a zip of Python ({error}); {_WHERE}") from None
    search_path = [f"{paths[0].stem}.zip", ".", *_PACKAGE_FOLDERS]
    (folder / paths[0].name).write_text("\n".join(search_path) + "\n")
    return "{}.{}".format(*version)


def _platform(executable: bytes) -> str:
    (header,) = struct.unpack_from("<I", executable, 0x3C)
    return _PLATFORMS.get(struct.unpack_from("<H", executable, header + 4)[0], "win32")


def requirements() -> list[str]:
    return [*(each for each in distribution("kappa-xl").requires or () if "extra ==" not in each), *_ON_WINDOWS_ONLY]


def install_dependencies(folder: Path, version: str) -> None:
    target = site_packages(folder)
    for_windows = ["--platform", "win_amd64", "--python-version", version, "--only-binary", ":all:", "--no-compile"]
    command = [
        sys.executable,
        "-m",
        "pip",
        "install",
        "--quiet",
        "--target",
        str(target),
        *for_windows,
        *requirements(),
    ]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise KappaError(
            f"pip could not fetch the packages for Windows and Python {version}: {done.stderr.strip()[-600:]}"
        )
    # Where xlwings' own record says that they are, and where pywin32 finds its own without its .pth file.
    for dll in (*target.glob("xlwings*.dll"), *target.glob("pywin32_system32/*.dll")):
        dll.rename(folder / dll.name)
    for unused in [path for pattern in _UNUSED for path in target.glob(pattern)]:
        if unused.is_dir():
            shutil.rmtree(unused)
        else:
            unused.unlink(missing_ok=True)


def install_package(folder: Path) -> None:
    """The code that is running, with just enough metadata to be found by name."""
    own, target = distribution("kappa-xl"), site_packages(folder)
    shutil.copytree(Path(__file__).parents[2], target / "kappa_xl", ignore=shutil.ignore_patterns("__pycache__"))
    record = target / f"kappa_xl-{own.version}.dist-info"
    record.mkdir()
    (record / "METADATA").write_text(own.read_text("METADATA") or "", encoding="utf-8")


def list_parts(folder: Path, version: str) -> None:
    packages = sorted(distributions(path=[str(site_packages(folder))]), key=lambda each: each.name.lower())
    lines = [
        "Each part is under its own licence. Python's is LICENSE.txt, and the others' are in their folders under "
        "Lib\\site-packages, beside this file.",
        "",
        f"Python {version}: Python Software Foundation License",
        *(f"{each.name} {each.version}: {_licence(each)}" for each in packages if each.name != "kappa-xl"),
    ]
    (folder / "PARTS.txt").write_bytes("\r\n".join(lines).encode("ascii", "replace"))


def _licence(package: Distribution) -> str:
    about = package.metadata
    classified = [
        each.rpartition(" :: ")[2] for each in about.get_all("Classifier") or () if each.startswith("License")
    ]
    named = [
        *(about.get_all("License-Expression") or ()),
        *classified,
        *(about.get_all("License") or ()),
        "see its folder",
    ]
    return named[0].strip().partition("\n")[0][:100]
