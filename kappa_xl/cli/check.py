"""The commands that look for faults in an installation: `check` and `doctor`."""

import sys
import tempfile
from pathlib import Path
from typing import Annotated

import typer

from ..core.arguments import KappaError
from ..hosts.diagnosis import TIME_LIMIT, Finding, Status, examine
from ..output.whole_files import replacing
from . import results
from .hosts import Host, HostArgument, setup_of
from .options import ForceOption
from .terminal import say, show, working


def check(
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Only write it, to this .xlsx file.")
    ] = None,
    force: ForceOption = False,
) -> None:
    """Open a workbook that tries every worksheet function in your own Excel or Calc."""
    from ..book.check.builder import write_check
    from ..hosts.opening import open_workbook

    if output and not results.is_workbook(output):
        raise KappaError(f"{output} must end in .xlsx")
    findings = [] if output else _look_at_installation()
    # A name of its own, since Excel cannot open two files of one name.
    path = output or (folder := Path(tempfile.mkdtemp(prefix="kappa-xl-check-"))) / f"{folder.name}.xlsx"
    with working("Writing the check workbook"), replacing(path, force) as draft:
        write_check(draft, [str(finding) for finding in findings])
    if output:
        say(f"Wrote {path}. Open it with a double-click.")
    else:
        open_workbook(path)
        say(f"Opening {path}. Its top line says whether all checks pass.")


def _look_at_installation() -> list[Finding]:
    """If the add-in does not answer, the workbook then has the cause as well."""
    with working("Looking at the installation"):
        findings = [finding for host in Host for finding in examine(setup_of(host), TIME_LIMIT, starts_host=False)]
    for finding in findings:
        if finding.status is Status.FAILED:
            say(f"Warning: {finding.text}")
    return findings


def doctor(
    host: HostArgument = None,
    timeout: Annotated[
        float, typer.Option(min=1, max=3600, metavar="SECONDS", help="How long to wait for each host.")
    ] = TIME_LIMIT,
) -> None:
    """Check the installation. Exits 1 if the worksheet functions would not work."""
    from ..hosts.advice import to_check
    from ..hosts.interpreter import probe

    versions = probe(Path(sys.executable))
    own = Finding(Status.OK, f"kappa-xl {versions['kappa-xl']} with xlwings {versions['xlwings']}, in {sys.executable}")
    show(f"{own}\n")
    outcomes = set()
    for each in [host] if host else Host:
        for finding in examine(setup_of(each), timeout, starts_host=True):
            show(f"{finding}\n")
            outcomes.add(finding.status)
    show(f"A hidden host can allow what your own blocks. To try every function there, {to_check()}\n")
    raise typer.Exit(0 if Status.OK in outcomes and Status.FAILED not in outcomes else 1)
