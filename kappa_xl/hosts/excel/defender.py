"""The Microsoft Defender rules that keep Excel from starting Python."""

import sys

RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": "Block all Office applications from creating child processes",
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "Block Win32 API calls from Office macros",
}
_POLICIES = r"SOFTWARE\Policies\Microsoft\Windows Defender"
_RULES_KEY = r"\Windows Defender Exploit Guard\ASR\Rules"
_BLOCK = "1"


def blocking_rules() -> list[str]:
    """The names of those that a group policy, Intune or a local setting has set to block."""
    from_intune = dict(
        each.partition("=")[::2] for each in _setting(_POLICIES + r"\Policy Manager", "ASRRules").split("|")
    )
    keys = (_POLICIES + _RULES_KEY, r"SOFTWARE\Microsoft\Windows Defender" + _RULES_KEY)
    return [
        name
        for rule, name in RULES.items()
        if _BLOCK in (from_intune.get(rule), *(_setting(key, rule) for key in keys))
    ]


def _setting(key: str, name: str) -> str:
    value = ""
    if sys.platform == "win32":
        import contextlib
        import winreg

        with contextlib.suppress(OSError), winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, key) as opened:
            value = str(winreg.QueryValueEx(opened, name)[0]).lower()
    return value
