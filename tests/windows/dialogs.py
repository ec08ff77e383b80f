"""Runs in Windows Python. It starts an installer, takes the default on each page, and prints their words as JSON."""

import json
import subprocess
import sys
import time
from contextlib import suppress

import pywintypes
import win32con
import win32gui
import win32process

PATIENCE = 220  # seconds, so that a stall is described before the test's own limit ends this
CLICK_AGAIN_AFTER = 15  # a page that is still there has missed the click


def windows(enumerate_windows, *parent):
    found = []
    enumerate_windows(*parent, lambda window, _: found.append(window) or True, None)
    return [window for window in found if win32gui.IsWindowVisible(window)]


def waiting_page():
    """The default button and the words of the dialog that waits for an answer, if one does."""
    for dialog in windows(win32gui.EnumWindows):
        if win32process.GetWindowThreadProcessId(dialog)[1] == installer.pid and win32gui.IsWindowEnabled(dialog):
            parts = {part: win32gui.GetWindowText(part) for part in windows(win32gui.EnumChildWindows, dialog)}
            for part, text in parts.items():
                if text.replace("&", "") in ("Next >", "Install", "Finish", "OK") and win32gui.IsWindowEnabled(part):
                    return dialog, win32gui.GetDlgCtrlID(part), " | ".join(filter(None, parts.values()))
    return None


installer, pages, seen = subprocess.Popen([sys.argv[1]]), [], None
started = clicked = time.monotonic()
while installer.poll() is None:
    time.sleep(0.5)
    if time.monotonic() - started > PATIENCE:
        installer.kill()
        sys.exit(f"The installer stalled. It had shown {pages}, and waited at {seen}.")
    with suppress(pywintypes.error):  # a page may go while it is read
        before, seen = seen, waiting_page()
        if not seen or seen != before:
            continue
        if seen[2] not in pages or time.monotonic() - clicked > CLICK_AGAIN_AFTER:
            pages += [seen[2]] * (seen[2] not in pages)
            win32gui.PostMessage(seen[0], win32con.WM_COMMAND, seen[1], 0)
            clicked = time.monotonic()
print(json.dumps(pages))
sys.exit(installer.returncode)
