"""Whether a Windows Python can serve Excel. install.cmd runs this file in each Python that it finds, so it keeps to
the standard library and to syntax that old ones accept."""

import sys
import sysconfig

_INSTEAD = "install the 64-bit Python for x86 from python.org, or use kappa-xl-setup.exe, which brings its own"


def unsuitable(platform: str, home: str, version: "tuple[int, ...]") -> str:
    """Why not, or ""."""
    if "windowsapps" in home.lower().replace("/", "\\").split("\\"):
        return "this Python is from the Microsoft Store, which hides its files from Excel; " + _INSTEAD
    if platform == "win-arm64":
        return "this Python is for ARM64, for which xlwings has no DLL; " + _INSTEAD
    if platform != "win-amd64":
        return "this Python is 32-bit, for which there is no scipy; " + _INSTEAD
    if version < (3, 11):
        return "this Python is older than 3.11; " + _INSTEAD
    return ""


def own_fault() -> str:
    return unsuitable(sysconfig.get_platform(), sys.base_prefix, sys.version_info[:2])


if __name__ == "__main__":
    if own_fault():
        print("Passing over " + ascii(sys.executable) + ": " + own_fault().split(";")[0] + ".")
    sys.exit(1 if own_fault() else 0)
