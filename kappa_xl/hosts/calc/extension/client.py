"""Keeps one server process alive and asks it for results over pipes."""

from __future__ import annotations

import contextlib
import json
import os
import pickle
import subprocess
import threading
import time
from typing import Any

DEFAULT_TIMEOUT = 30.0
# After two failures running, calls fail at once for this long, so that a sheet does not wait once per cell.
_PAUSE = 5.0
_MANY_CELLS = 20
_GLANCE = 0.05  # seconds from one look at the deadline to the next


class ServerDown(Exception):
    """The call got no answer. The message says what to do."""


def _encoded(call: list[Any]) -> bytes:
    """A line of JSON, or for a range a pickle, which is ten times as quick to write and read."""
    cells = sum(
        len(each) * len(each[0]) for each in call if isinstance(each, tuple) and each and isinstance(each[0], tuple)
    )
    return pickle.dumps(call, 4) if cells > _MANY_CELLS else json.dumps(call).encode() + b"\n"


class Watchdog:
    """Kills a process that gives no answer in time. A thread is slow to start, so one serves a run of calls."""

    def __init__(self) -> None:
        self.has_killed = False
        self._watched: tuple[subprocess.Popen[bytes], float] | None = None  # with its deadline
        self._is_running = False
        self._lock = threading.Lock()

    def watch(self, process: subprocess.Popen[bytes], seconds: float) -> None:
        with self._lock:
            self._watched, self.has_killed = (process, time.monotonic() + seconds), False
            if not self._is_running:
                self._is_running = True
                threading.Thread(target=self._run, daemon=True).start()

    def release(self) -> None:
        with self._lock:
            self._watched = None

    def _run(self) -> None:
        while True:
            time.sleep(_GLANCE)
            with self._lock:
                if self._watched is None:
                    self._is_running = False
                    return
                process, deadline = self._watched
                if time.monotonic() > deadline:
                    self.has_killed = True
                    process.kill()


class Client:
    def __init__(self, command: list[str], advice: str) -> None:
        self.command, self.advice = command, advice
        self._process: subprocess.Popen[bytes] | None = None
        self._paste: Any = None  # the last that this process was sent
        self._lock = threading.Lock()
        self._watchdog = Watchdog()
        # Apart for the workbook's tables. If they take too long, its test of the add-in must still get an answer.
        self._failures: dict[bool, tuple[int, float, str]] = {}  # how many in a row, and the time and cause of the last
        try:
            self.timeout = float(os.environ["KAPPA_XL_TIMEOUT"])
        except (KeyError, ValueError):
            self.timeout = DEFAULT_TIMEOUT

    def call(self, name: str, arguments: list[Any], day_zero: list[int] | None = None, is_table: bool = False) -> Any:
        """`day_zero` is the document's, as a year, a month and a day."""
        function = {"name": name, "day_zero": day_zero, "is_table": is_table}
        with self._lock:
            count, failed_at, cause = self._failures.get(is_table, (0, 0.0, ""))
            if count >= 2 and time.monotonic() < failed_at + _PAUSE:
                raise ServerDown(cause)
            try:
                # Calls change nothing, so one that met a dead server is simply made again.
                reply = self._exchange(function, arguments) or self._exchange(function, arguments)
                if not reply:
                    raise ServerDown(f"Python stopped without an answer. {self.advice}")
            except ServerDown as fault:
                self._failures[is_table] = count + 1, time.monotonic(), str(fault)
                raise
            self._failures.pop(is_table, None)
        return json.loads(reply)

    def _request(self, function: dict[str, Any], arguments: list[Any]) -> bytes:
        """A workbook's tables all take the same paste, which the server keeps. So it is sent only when it differs."""
        if function["is_table"] and len(arguments) > 1:
            view, paste, *others = arguments
            is_same, self._paste = isinstance(paste, tuple) and paste == self._paste, paste
            if is_same:
                return _encoded([{**function, "is_same_paste": True}, view, None, *others])
        return _encoded([function, *arguments])

    def _exchange(self, function: dict[str, Any], arguments: list[Any]) -> bytes:
        """The reply, or nothing if the server died."""
        process = self._process = self._process or self._start()
        request = self._request(function, arguments)
        assert process.stdin is not None and process.stdout is not None
        self._watchdog.watch(process, self.timeout)
        try:
            process.stdin.write(request)
            process.stdin.flush()
            reply = process.stdout.readline()
        except OSError:
            reply = b""
        finally:
            self._watchdog.release()
        if reply.endswith(b"\n"):
            return reply
        self.stop()
        if self._watchdog.has_killed:
            raise ServerDown(
                f"The calculation was stopped, as Python gave no answer in {self.timeout:g} seconds. Use fewer funds "
                "or periods, or allow more seconds in the environment variable KAPPA_XL_TIMEOUT and start Calc again."
            )
        return b""

    def _start(self) -> subprocess.Popen[bytes]:
        try:
            return subprocess.Popen(
                self.command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                cwd=os.path.dirname(self.command[0]),
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise ServerDown(
                f"Python cannot start ({self.command[0]}: {error.strerror}). Run the installer again."
            ) from None

    def stop(self) -> None:
        process, self._process, self._paste = self._process, None, None
        if process is not None:
            process.kill()
            with contextlib.suppress(OSError, ValueError):
                process.communicate()
