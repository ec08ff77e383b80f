"""The functions for what follows a ranking: was it always so, is it an artefact of smoothing, and what to hold."""

from ...request.settings import Job
from .. import parameters as parameter
from ..spec import Function, on_demand
from .citations import EXAMPLE_RETURNS, MEWASINGH

ENTRIES = (
    Function(
        name="KAPPA_ROLLING",
        summary="A measure over each trailing window, in the shape of the returns. #N/A until the window is full.",
        parameters=(
            parameter.IN_TIME_ORDER,
            parameter.WINDOW,
            parameter.ROLLING_MEASURE,
            parameter.RATE,
            parameter.BENCHMARK,
            parameter.YEAR_IF_ANNUAL,
        ),
        run=on_demand("series", "rolling"),
        formula="the measure of periods t − window + 1 to t",
        source="[Portfolios and smoothing](decisions.md)",
        example=f'{EXAMPLE_RETURNS},2,"lpm_1",0.025',
    ),
    Function(
        name="UNSMOOTH",
        summary="The returns without the smoothing of stale prices, in their own shape. The first is empty.",
        parameters=(parameter.IN_TIME_ORDER,),
        run=on_demand("series", "unsmooth"),
        formula="(rₜ − ρ rₜ₋₁) / (1 − ρ), where ρ = Σ dₜdₜ₋₁ / Σ dₜ² for the deviations d from the mean",
        source="Geltner's correction",
        example="Returns!B2:B13",
    ),
    Function(
        name="KAPPA_WEIGHTS",
        summary="A row for each fund: its name, and its weight in the portfolio with the highest Kappa.",
        parameters=parameter.with_settings(
            Job.WEIGHTS, parameter.PANEL, parameter.PORTFOLIO_N, "tau", *parameter.BOUNDS
        ),
        run=on_demand("rankings", "weights"),
        formula="the w that maximises Kₙ(Σ wᵢrᵢ) with Σ wᵢ = 1, on the dates that all funds have",
        source=f"{MEWASINGH} poses it; see [Portfolios and smoothing](decisions.md)",
        example="Returns!A1:D159,2,0,0,0.5",
    ),
    Function(
        name="KAPPA_HOLDINGS",
        summary="Today's weights applied to the past: each fund's share of return and of downside risk, and its edge.",
        parameters=parameter.with_settings(
            Job.HOLDINGS, parameter.PANEL, parameter.WEIGHTS, parameter.HOLDINGS_N, "tau", "benchmark", "period"
        ),
        run=on_demand("holdings", "holdings"),
        formula="risk_share = w m / D and edge = mean(x) − Kₙ m, where x is a fund's return less benchmark and "
        "threshold, s is the portfolio's shortfall, D = mean(sⁿ)^(1/n) and m = −mean(x sⁿ⁻¹) / Dⁿ⁻¹",
        source="[What you hold](decisions.md#what-does-each-manager-add)",
        example='{"A","B","C";-0.04,0.02,0.01;0.02,-0.03,0.01;0.08,0.04,-0.01},{"A",60;"B",40}',
    ),
)
