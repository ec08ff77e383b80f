"""A fresh workbook in the user's documents, for the Start menu."""

import tempfile
from pathlib import Path

import platformdirs

from ..book.contents import Edition
from ..book.sample import sample_contents
from ..hosts.opening import open_workbook
from ..output.whole_files import copy_under_free_name
from .workbooks import write_template


def open_new_workbook(portable: bool) -> None:
    folder = platformdirs.user_documents_path() / "kappa-xl"
    name = "Portable ranking.xlsx" if portable else "Ranking.xlsx"
    with tempfile.TemporaryDirectory() as workspace:
        draft = Path(workspace, name)
        write_template(draft, sample_contents(Edition.PORTABLE if portable else Edition.ADD_IN), portable)
        path = copy_under_free_name(draft, folder)
    open_workbook(path)
