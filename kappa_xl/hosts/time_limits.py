"""Work that may never end: a host can wait on a dialog that nobody sees."""

import atexit
import os
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import TypeVar

Result = TypeVar("Result")


def in_time(work: Callable[[], Result], seconds: float) -> Result:
    """Raises TimeoutError. A call into COM cannot be stopped, so its thread is left to end with this process."""
    from concurrent.futures import Future  # only here, since every command loads this file

    outcome: Future[Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return outcome.result(max(seconds, 0))


@contextmanager
def ended_at_exit(kill: Callable[[], object]) -> Iterator[None]:
    """For a process that a thread which is given up on would leave behind."""
    atexit.register(kill)
    try:
        yield
    finally:
        atexit.unregister(kill)


def run_program(command: Sequence[str], seconds: float, env: Mapping[str, str] | None = None) -> tuple[int, str]:
    """Its exit code and all that it printed. Raises OSError or `subprocess.TimeoutExpired`."""
    # Into a file, since a helper process that inherits a pipe would keep it open.
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(
            command, env=env, stdin=subprocess.DEVNULL, stdout=output, stderr=output, start_new_session=True
        )
        try:
            with ended_at_exit(lambda: _kill(process)):
                code = process.wait(seconds)
        except BaseException:
            _kill(process)
            raise
        output.seek(0)
        return code, output.read().replace(b"\0", b"").decode(errors="replace")  # unopkg writes UTF-16 on Windows


def _kill(process: "subprocess.Popen[bytes]") -> None:
    """With its children where that can be done, since soffice only starts the real program."""
    with suppress(OSError):
        if sys.platform == "win32":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGKILL)
