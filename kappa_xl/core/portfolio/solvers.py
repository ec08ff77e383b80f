"""The least downside for a mean of 1, over holdings z >= 0 of which none is more than its cap of the total.

Any multiple of the answer has the same Kappa, so this convex problem gives the global optimum. `excess` is periods by
funds. Each solver also gives a price for each period's loss, which lets the caller check the answer.
"""

from typing import Any, NamedTuple

import numpy as np

from ..arguments import Floats


class Solution(NamedTuple):
    holdings: Floats
    loss_prices: Floats


def solve(excess: Floats, caps: Floats, n: float) -> Solution | None:
    """None if the solver gave up."""
    if n == 1:
        return _linear(excess, caps)
    if n == 2 and (free := _least_squares(excess)) and (free.holdings <= caps * free.holdings.sum()).all():
        return free
    return _conic(excess, caps, n)


def _least_squares(excess: Floats) -> Solution | None:
    """Without caps. A free gain in each period absorbs what is above 0, so the residuals are the losses."""
    from scipy.optimize import nnls

    periods, funds = excess.shape
    if periods > 600:  # the gains' square block would cost more than the conic solver
        return None
    design = np.block([[excess, -np.eye(periods)], [excess.sum(axis=0) / np.sqrt(periods), np.zeros(periods)]])
    try:
        holdings = nnls(design, np.append(np.zeros(periods), 1.0), maxiter=30 * design.shape[1])[0][:funds]
    except RuntimeError:
        return None
    return Solution(holdings, np.maximum(-excess @ holdings, 0.0))


def _linear(excess: Floats, caps: Floats) -> Solution | None:
    """The dual, which has a row for each fund and not for each period. The holdings are its multipliers."""
    from scipy.optimize import linprog

    periods, funds = excess.shape
    capped = np.flatnonzero(caps < 1)
    # The variables are the loss prices, the least downside, and a price for each cap.
    rows = np.hstack([excess.T, excess.mean(axis=0)[:, None], caps[capped] - np.eye(funds)[:, capped]])
    costs, highest = np.zeros(rows.shape[1]), np.full(rows.shape[1], np.inf)
    costs[periods], highest[:periods] = -1, 1
    bounds = np.column_stack([np.zeros_like(highest), highest])
    options = {"presolve": False, "primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9}
    result = linprog(costs, rows, np.zeros(funds), bounds=bounds, method="highs-ds", options=options)
    return Solution(-result.ineqlin.marginals, result.x[:periods]) if result.success else None


def _conic(excess: Floats, caps: Floats, n: float) -> Solution | None:
    """The variables are the holdings, their total, and each period's loss; beyond order 2, also the norm of the
    losses and each period's share of it, which a power cone ties together."""
    import clarabel
    from scipy import sparse

    periods, funds = excess.shape
    capped, each_period = np.flatnonzero(caps < 1), sparse.eye_array(periods)
    each_fund = sparse.eye_array(funds, format="csr")
    means = excess.mean(axis=0, keepdims=True)
    # Clarabel takes b - Ax in the cones.
    blocks: list[list[Any]] = [
        [means / means.max(), np.zeros((1, 1)), np.zeros((1, periods))],
        [np.ones((1, funds)), -np.ones((1, 1)), None],
        [-excess, None, -each_period],
        [-each_fund, None, None],
        [each_fund[capped], -caps[capped, None], None],
    ]
    cones = [clarabel.ZeroConeT(2), clarabel.NonnegativeConeT(periods + funds + len(capped))]
    matrix = sparse.block_array([[None if each is None else sparse.coo_array(each) for each in row] for row in blocks])
    first_loss = funds + 1
    if n == 2:
        squares, costs = (
            sparse.diags_array(np.arange(matrix.shape[1]) >= first_loss, dtype=float),
            np.zeros(matrix.shape[1]),
        )
    else:
        matrix, costs = _with_norm(matrix, first_loss, periods)
        cones += [clarabel.ZeroConeT(1), *(clarabel.PowerConeT(1 / n) for _ in range(periods))]
        squares = sparse.csc_array((len(costs), len(costs)))
    targets = np.zeros(matrix.shape[0])
    targets[0] = 1
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_iter, settings.max_step_fraction = False, 500, 0.99 if n == 2 else 0.9
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-12
    result = clarabel.DefaultSolver(squares.tocsc(), costs, matrix.tocsc(), targets, cones, settings).solve()
    holdings = np.maximum(result.x[:funds], 0.0)
    return Solution(holdings, np.maximum(result.z[2 : 2 + periods], 0.0)) if holdings.sum() > 0 else None


def _with_norm(matrix: Any, first_loss: int, periods: int) -> tuple[Any, Floats]:
    """Adds: the shares sum to the norm, and share^(1/n) norm^(1 - 1/n) >= loss. The cost is the norm."""
    from scipy import sparse

    norm = first_loss + periods
    shares, losses = norm + 1 + np.arange(periods), first_loss + np.arange(periods)
    width = norm + 1 + periods
    total = sparse.coo_array(np.concatenate([np.zeros(norm), [-1], np.ones(periods)])[None])
    triples = np.column_stack([shares, np.full(periods, norm), losses]).ravel()
    powers = sparse.coo_array((-np.ones(len(triples)), (np.arange(len(triples)), triples)), shape=(len(triples), width))
    matrix.resize((matrix.shape[0], width))
    return sparse.vstack([matrix, total, powers]), (np.arange(width) == norm).astype(float)
