"""The functions of a row of moments."""

from ...core.measures.moments import Moments
from ...core.what_if.factsheet import moments_from_factsheet
from ...core.what_if.kappa import moments_break_even, moments_kappa
from ...core.what_if.sensitivity import moments_sensitivity
from ...core.what_if.shock import moments_shock
from .. import parameters as parameter
from .. import reasons
from ..spec import Function
from .citations import KAPLAN_KNOWLES

_ROW = "{0.0075,0.02,-0.7,6}"
_MOMENTS = Moments._fields

ENTRIES = (
    Function(
        name="MOMENTS_KAPPA",
        summary="JOHNSON_KAPPA of a row of four moments, such as RETURN_MOMENTS gives.",
        parameters=(parameter.MOMENT_ROWS, parameter.N, parameter.TAU),
        run=moments_kappa,
        explain=reasons.curve_of_row,
        formula="as JOHNSON_KAPPA",
        source=f"{KAPLAN_KNOWLES}, appendix B",
        example=f"{_ROW},2,0",
    ),
    Function(
        name="MOMENTS_FROM_FACTSHEET",
        summary="The four moments of one period, in a row, from the annual figures that a factsheet prints.",
        parameters=parameter.FACTSHEET,
        run=moments_from_factsheet,
        explain=reasons.refused_by(moments_from_factsheet),
        formula="sd = volatility / √P, and μ solves ln(1 + μ) − s²/2 + skew s³/3 − kurt s⁴/4 = ln(1 + R) / P, "
        "where s = sd / (1 + μ), R is the annual return and P the periods per year",
        source="the series of ln(1 + r), to its fourth term",
        example="0.09,0.06,-1.2,4",
        outputs=_MOMENTS,
    ),
    Function(
        name="MOMENTS_SHOCK",
        summary="The four moments, in a row, once these returns are added to a history of that length.",
        parameters=(parameter.MOMENT_ROWS, parameter.HISTORY_LENGTH, parameter.ADDED_RETURNS),
        run=moments_shock,
        explain=reasons.refused_by(moments_shock),
        formula="the history's sums of powers and those of the returns, both about their joint mean",
        source="the binomial theorem",
        example=f"{_ROW},60,-0.1",
        outputs=_MOMENTS,
    ),
    Function(
        name="MOMENTS_SENSITIVITY",
        summary="The derivative of Johnson Kappa by each of the four moments, in a row.",
        parameters=(parameter.MOMENT_ROWS, parameter.N, parameter.TAU),
        run=moments_sensitivity,
        explain=reasons.slope,
        formula="∂K/∂μ, ∂K/∂sd, ∂K/∂skew and ∂K/∂kurt; on the lognormal line, the mean of the slopes on its two sides",
        source=f"{KAPLAN_KNOWLES}, eq. 5",
        example=f"{_ROW},2,0",
        outputs=tuple(f"by {moment}" for moment in _MOMENTS),
    ),
    Function(
        name="MOMENTS_BREAK_EVEN",
        summary="The mean at which Johnson Kappa equals the target, with the other three moments as they are.",
        parameters=(parameter.MOMENT_ROWS, parameter.TARGET, parameter.RISING_N, parameter.TAU),
        run=moments_break_even,
        explain=reasons.refused_by(moments_break_even),
        formula="the μ that solves K(μ) = target",
        source=f"{KAPLAN_KNOWLES}, eq. 5",
        example=f"{_ROW},0.8,2,0",
    ),
)
