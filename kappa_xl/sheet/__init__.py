"""Cells in, cells out. Every host calls `call`, and is generated from `FUNCTIONS`."""

from .dispatch import call
from .errors import CellError
from .functions import FUNCTIONS

__all__ = ["FUNCTIONS", "CellError", "call"]
