"""The holdings as a pandas DataFrame."""

from typing import Any

import pandas as pd

from ..compare.holdings.figures import FIELDS
from ..compare.holdings.holdings import build_holdings
from ..compare.upkeep import Weight
from ..core.arguments import KappaError, Numbers
from ..grid.fund_list import cell_text
from ..grid.weights import read_weights
from ..output.holdings_rows import holdings_rows
from ..request.settings import Job, panel_settings
from .door import python_request, with_keywords
from .given_panel import panel_of

_SETTINGS = panel_settings(Job.HOLDINGS)


@with_keywords(_SETTINGS)
def kappa_holdings(
    panel: Numbers,
    weights: Any,
    n: float = 2,
    tau: float | str = 0,
    benchmark: Numbers = None,
    period: str | int | None = None,
    **settings: Any,
) -> pd.DataFrame:
    """What each fund adds to a portfolio that holds today's weights throughout. That is not its actual record.

    `weights` maps names to shares or amounts, as a dict or a Series does. The rows are `Portfolio`, the held funds,
    and then the others with the most edge first, all on the dates that the held funds share. The columns are `weight`,
    `periods`, `kappa`, `return_share`, `risk_share`, `edge`, `kappa_without`, `kappa_with`, `mean`, `hurdle`,
    `return_annual`, `max_drawdown` and `note`. `attrs` has the `notices`, and under `worst` the date, the return and
    the causes of the five worst periods. The settings are those of `kappa_table`.
    """
    held = _weights_in(weights)
    with python_request(_SETTINGS, tau=tau, benchmark=benchmark, period=period, **settings) as request:
        holdings = build_holdings(panel_of(panel, request, needs_groups=False).funds, held, request.terms, n)
        request.messages[:0] = holdings.messages
    rows = holdings_rows(holdings, holdings.now, request.door)
    index = pd.Index([row.pop("fund") for row in rows], name="fund", tupleize_cols=False)
    frame = pd.DataFrame(rows, index).astype(dict.fromkeys(FIELDS, float)).astype({"periods": "Int64"})
    frame.attrs.update(notices=request.door.sentences(request.messages), worst=list(map(tuple, holdings.now.worst)))
    return frame


def _weights_in(given: Any) -> tuple[Weight, ...]:
    """In a Series, NaN is an empty cell. In a dict it is more likely a calculation that has failed."""
    if not hasattr(given, "items") or getattr(given, "ndim", 1) != 1:
        raise KappaError("weights must map each held fund's name to its weight, as a dict or a Series does")
    entries = (given.dropna() if isinstance(given, pd.Series) else given).items()
    return read_weights((cell_text(name), "" if each is None else str(each).strip()) for name, each in entries)
