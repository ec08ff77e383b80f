from ..files.conftest import read  # noqa: F401
from ..review.conftest import reviewed  # noqa: F401
