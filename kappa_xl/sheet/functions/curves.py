"""The functions of a curve that is fitted to moments or to returns."""

from ...core.johnson.measures import johnson_dist, johnson_inv, johnson_kappa, johnson_lpm, johnson_shortfall
from ...core.johnson.parameters import johnson_fit, johnson_moments
from ...core.measures.forsey_sortino import lognormal3_upside, upside_of_years
from .. import parameters as parameter
from .. import reasons
from ..spec import Function
from .citations import EXAMPLE_RETURNS, KAPLAN_KNOWLES, MEWASINGH

_MOMENTS = "0.55,0.994,-1.341,6.064"
_UPSIDE = ("P(return > MAR)", "downside risk", "upside potential", "U-P ratio")

ENTRIES = (
    Function(
        name="JOHNSON_KAPPA",
        summary="Kappa of the Johnson curve that has these four moments.",
        parameters=(*parameter.MOMENTS, parameter.N, parameter.TAU),
        run=johnson_kappa,
        explain=reasons.curve,
        formula="(μ − τ) / (∫ max(τ − R, 0)ⁿ dF(R))^(1/n)",
        source=f"{KAPLAN_KNOWLES}, eq. 3 and 5, appendix B",
        example=f"{_MOMENTS},2,0",
    ),
    Function(
        name="JOHNSON_FIT",
        summary="The family and parameters of the Johnson curve with these moments, in a row.",
        parameters=parameter.MOMENTS,
        run=johnson_fit,
        explain=reasons.curve,
        formula="z = γ + δ g((x − ξ)/λ), g being asinh (SU), the log odds (SB), ln (SL, λ = ±1) or the identity (SN)",
        source=f"{KAPLAN_KNOWLES}, appendix B",
        example=_MOMENTS,
        outputs=("family", "gamma", "delta", "xi", "lam"),
    ),
    Function(
        name="JOHNSON_MOMENTS",
        summary="The four moments of a Johnson curve, in a row: the inverse of JOHNSON_FIT.",
        parameters=parameter.CURVE,
        run=johnson_moments,
        explain=reasons.refused_by(johnson_moments),
        formula="closed forms for SU, SL and SN; quadrature for SB",
        source="Naguez and Prigent, eq. 1",
        example='"SU",0.5,1.5,0,1',
        outputs=("mu", "sd", "skew", "kurt"),
    ),
    Function(
        name="JOHNSON_LPM",
        summary="The lower partial moment of the Johnson curve with these moments.",
        parameters=(*parameter.MOMENTS, parameter.LPM_N, parameter.TAU),
        run=johnson_lpm,
        explain=reasons.curve_moment,
        formula="∫ max(τ − R, 0)ⁿ dF(R)",
        source=f"{KAPLAN_KNOWLES}, eq. 3",
        example="0,1,0,3,2,0",
        underflows=True,
    ),
    Function(
        name="JOHNSON_DIST",
        summary="The cumulative probability or the density of the Johnson curve, as NORM.DIST.",
        parameters=(parameter.X, *parameter.MOMENTS, parameter.CUMULATIVE),
        run=johnson_dist,
        explain=reasons.curve_at,
        formula="Φ(z(x)), or its derivative",
        source=f"{KAPLAN_KNOWLES}, eq. B.1",
        example="1,0,1,0,3",
    ),
    Function(
        name="JOHNSON_INV",
        summary="The return that has probability p below it on the Johnson curve, as NORM.INV.",
        parameters=(parameter.P, *parameter.MOMENTS),
        run=johnson_inv,
        explain=reasons.curve_at,
        formula="x(Φ⁻¹(p))",
        source=f"{KAPLAN_KNOWLES}, eq. B.1",
        example="0.05,0,1,0,3",
    ),
    Function(
        name="JOHNSON_SHORTFALL",
        summary="The mean return in the worst share p of periods on the Johnson curve. A loss is negative.",
        parameters=(parameter.P, *parameter.MOMENTS),
        run=johnson_shortfall,
        explain=reasons.curve_at,
        formula="q − LPM₁(q) / p, where q is JOHNSON_INV of p",
        source=f"{KAPLAN_KNOWLES}, eq. 3 and B.1",
        example="0.05,0,1,0,3",
    ),
    Function(
        name="LOGNORMAL3_UPSIDE",
        summary="P(return > MAR), downside risk, upside potential and U-P ratio of a bounded lognormal.",
        parameters=(parameter.BOUNDED_MU, parameter.BOUNDED_SD, parameter.EXTREME, parameter.MAR),
        run=lognormal3_upside,
        explain=reasons.upside,
        formula="ln |R − extreme| is normal with variance ln((SD/Dif)² + 1), where Dif = |μ − extreme|",
        source=f"{MEWASINGH}, appendix A",
        example="17.3,16.7,-98.6,0",
        outputs=_UPSIDE,
    ),
    Function(
        name="FORSEY_SORTINO",
        summary="The four figures of LOGNORMAL3_UPSIDE, from bootstrapped years. Returns must be decimals.",
        parameters=(
            parameter.RETURNS,
            parameter.ANNUAL_MAR,
            parameter.PERIODS_PER_YEAR,
            parameter.DRAWS,
            parameter.SEED,
        ),
        run=upside_of_years,
        explain=reasons.yearly_upside,
        formula="years compounded from random periods; "
        "the extreme is 4 SD beyond the nearer of their minimum and maximum",
        source=f"{MEWASINGH}, section 3",
        example=f"{EXAMPLE_RETURNS},0.05",
        outputs=_UPSIDE,
    ),
)
