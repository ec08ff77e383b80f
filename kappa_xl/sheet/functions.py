"""The one list of worksheet functions. The hosts and the reference are generated from it."""

import kappa_xl as core

from ..core.resampling import DRAWS
from . import parameters as p
from . import reasons, tables
from .spec import Function

_KK, _K05, _M06 = "Kaplan and Knowles (2004)", "Kaplan (2005)", "Mewasingh (2006)"
_RETURNS = "{-0.1;0.02;0.01;0.03;0.09}"
_MOMENTS = "0.55,0.994,-1.341,6.064"
_UPSIDE = ("P(return > MAR)", "downside risk", "upside potential", "U-P ratio")
_LIKE_KAPPA, _LIKE_STUTZER = reasons.like("sortino"), reasons.like("stutzer")

# fmt: off
_LIST = (
    Function(
        "KAPPA", "Excess return per unit of downside risk, of any order n.",
        (p.RETURNS, p.N, *p.ACTIVE), core.kappa, _LIKE_KAPPA,
        "(mean − τ) / LPMₙ^(1/n)", f"{_KK}, eq. 5 and 7", f"{_RETURNS},3,0",
    ),
    Function(
        "JOHNSON_KAPPA", "Kappa of the Johnson curve that has these four moments.",
        (*p.MOMENTS, p.N, p.TAU), core.johnson_kappa, reasons.curve,
        "(μ − τ) / (∫ max(τ − R, 0)ⁿ dF(R))^(1/n)", f"{_KK}, eq. 3 and 5, appendix B", f"{_MOMENTS},2,0",
    ),
    Function(
        "STUTZER", "The Stutzer index: how fast the chance of trailing the threshold decays.",
        (p.RETURNS, *p.ACTIVE), core.stutzer, _LIKE_STUTZER,
        "max over θ ≥ 0 of −ln mean exp(−θ(r − τ))", f"{_K05}, eq. 53", _RETURNS,
    ),
    Function(
        "LAMBDA_PRA", "Lambda: the downside version of the Stutzer index.",
        (p.RETURNS, *p.ACTIVE), core.lambda_pra, _LIKE_STUTZER,
        "max over θ ≥ 0 of mean h(θ(r − τ)), with h(x) = x for x ≥ 0 and 1 − exp(−x) below",
        f"{_K05}, eq. 44 and 60", _RETURNS,
    ),
    Function(
        "OMEGA", "Gains above the threshold over losses below it.",
        (p.RETURNS, *p.ACTIVE), core.omega, _LIKE_KAPPA,
        "K₁ + 1", f"{_KK}, eq. 6b", _RETURNS,
    ),
    Function(
        "SORTINO", "The Sortino ratio: Kappa of order 2.",
        (p.RETURNS, *p.ACTIVE), core.sortino, _LIKE_KAPPA,
        "(mean − τ) / √LPM₂", f"{_KK}, eq. 4", "{-0.1;0.02;0.01;0.03}",
    ),
    Function(
        "LPM", "The lower partial moment. Order 0 is the chance of a shortfall and order 1 its expected size.",
        (p.RETURNS, p.LPM_N, *p.ACTIVE), core.lpm, reasons.lower_moment,
        "Σ max(τ − r, 0)ⁿ / T", f"{_KK}, eq. 7", f"{_RETURNS},1,0.015", underflows=True,
    ),
    Function(
        "UPSIDE_RATIO", "The mean gain above the threshold per unit of downside risk.",
        (p.RETURNS, *p.ACTIVE), core.upside_ratio, _LIKE_KAPPA,
        "mean max(r − τ, 0) / √LPM₂", f"{_M06}, section 2.4", _RETURNS,
    ),
    Function(
        "INFO_RATIO", "The mean active return over its sample standard deviation.",
        (p.RETURNS, *p.ACTIVE), core.info_ratio, reasons.like("info_ratio"),
        "(mean − τ) / SD, the SD dividing by T − 1", f"{_K05}, eq. 50", _RETURNS,
    ),
    Function(
        "STUTZER_RATIO", "The Stutzer index on the scale of the Sharpe ratio. It ranks losing funds too.",
        (p.RETURNS, *p.ACTIVE), core.stutzer_ratio, reasons.like("stutzer_ratio"),
        "sign(mean − τ) · √(2I), I being the Stutzer index over every θ", f"{_K05}, eq. 20 and 23", f"{_RETURNS},0.02",
    ),
    Function(
        "PRA_POLYNOMIAL", "The PRA measure for a polynomial penalty on losses.",
        (p.RETURNS, p.COEFFICIENTS, *p.ACTIVE), core.pra_polynomial, _LIKE_STUTZER,
        "max over θ ≥ 0 of θ(mean − τ) − Σ aₙ θⁿ LPMₙ / n", f"{_K05}, eq. 36 to 41", f"{_RETURNS},{{1,0.5}}",
    ),
    Function(
        "PRA_EXPOSURE", "The exposure that maximises the utility behind a measure.",
        (p.RETURNS, p.MEASURE, p.RISK_AVERSION, *p.ACTIVE), core.pra_exposure, reasons.exposure,
        "θ* / risk aversion", f"{_K05}, eq. 5, 13 and 28", f'{_RETURNS},"sortino",2',
    ),
    Function(
        "NORMAL_EQUIVALENT", "The value that a measure would have if returns were normal.",
        (p.MEASURE, p.INFO_RATIO), core.normal_equivalent, reasons.normal_equivalent,
        "G(IR); for Stutzer IR²/2, for Lambda 1 + 2((IR² − 1)Φ(IR) + IR φ(IR))", f"{_K05}, eq. 19, 23 and 64",
        '"lambda",0.5',
    ),
    Function(
        "RETURN_MOMENTS", "Mean, SD, skewness and raw kurtosis in a row, ready for JOHNSON_KAPPA.",
        (p.RETURNS, p.BENCHMARK), core.return_moments, reasons.moments,
        "central moments, all dividing by T", f"{_KK}, Table 1", _RETURNS, ("mu", "sd", "skew", "kurt"),
    ),
    Function(
        "JOHNSON_FIT", "The family and parameters of the Johnson curve with these moments, in a row.",
        p.MOMENTS, core.johnson_fit, reasons.curve,
        "z = γ + δ g((x − ξ)/λ), g being asinh (SU), the log odds (SB), ln (SL, λ = ±1) or the identity (SN)",
        f"{_KK}, appendix B", _MOMENTS, ("family", "gamma", "delta", "xi", "lam"),
    ),
    Function(
        "JOHNSON_MOMENTS", "The four moments of a Johnson curve, in a row: the inverse of JOHNSON_FIT.",
        p.CURVE, core.johnson_moments, reasons.parameters,
        "closed forms for SU, SL and SN; quadrature for SB", "Naguez and Prigent, eq. 1", '"SU",0.5,1.5,0,1',
        ("mu", "sd", "skew", "kurt"),
    ),
    Function(
        "JOHNSON_LPM", "The lower partial moment of the Johnson curve with these moments.",
        (*p.MOMENTS, p.LPM_N, p.TAU), core.johnson_lpm, reasons.curve_moment,
        "∫ max(τ − R, 0)ⁿ dF(R)", f"{_KK}, eq. 3", "0,1,0,3,2,0", underflows=True,
    ),
    Function(
        "JOHNSON_DIST", "The cumulative probability or the density of the Johnson curve, as NORM.DIST.",
        (p.X, *p.MOMENTS, p.CUMULATIVE), core.johnson_dist, reasons.curve_at,
        "Φ(z(x)), or its derivative", f"{_KK}, eq. B.1", "1,0,1,0,3",
    ),
    Function(
        "JOHNSON_INV", "The return that has probability p below it on the Johnson curve, as NORM.INV.",
        (p.P, *p.MOMENTS), core.johnson_inv, reasons.curve_at,
        "x(Φ⁻¹(p))", f"{_KK}, eq. B.1", "0.05,0,1,0,3",
    ),
    Function(
        "LOGNORMAL3_UPSIDE", "P(return > MAR), downside risk, upside potential and U-P ratio of a bounded lognormal.",
        (p.MU, p.SD, p.EXTREME, p.MAR), core.lognormal3_upside, reasons.upside,
        "ln |R − extreme| is normal with variance ln((SD/Dif)² + 1), where Dif = |μ − extreme|",
        f"{_M06}, appendix A", "17.3,16.7,-98.6,0", _UPSIDE,
    ),
    Function(
        "FORSEY_SORTINO", "The four figures of LOGNORMAL3_UPSIDE, from bootstrapped years. Returns must be decimals.",
        (p.RETURNS, p.ANNUAL_MAR, p.PERIODS_PER_YEAR, p.DRAWS, p.SEED), core.forsey_sortino, reasons.yearly_upside,
        "years compounded from random periods; the extreme is 4 SD beyond the nearer of their minimum and maximum",
        f"{_M06}, section 3", f"{_RETURNS},0.05", _UPSIDE,
    ),
    Function(
        "KAPPA_TABLE", "A ranking table, best first: fund, periods, rank, the measures and a note.",
        (p.PANEL, p.MEASURES, p.single(p.TAU), p.BENCHMARK), tables.table, None,
        "ranked by the first measure named, or by Sortino if none is; lower is better for an LPM", f"{_KK}, Table 4",
        '{"A","B";-0.1,0.02;0.02,-0.01;0.12,0.01},"omega"',
    ),
    Function(
        "RANK_CORRELATION", "The Spearman correlations between the columns of a table.",
        (p.TABLE,), tables.correlations, None,
        "the correlation of ranks, ties taking their mean rank, on the rows that both columns have",
        f"{_K05}, section 10", "{1,1;2,3;3,2;4,4}",
    ),
    Function(
        "KAPPA_INTERVAL", "Lower and upper confidence bounds for Kappa that allow for serial correlation.",
        (p.RETURNS, p.N, p.TAU, *p.RESAMPLING), core.kappa_interval, reasons.interval,
        "a studentised block bootstrap", "[Uncertainty](uncertainty.md)", "Returns!B2:B159,2,0", ("lower", "upper"),
        draws=DRAWS,
    ),
    Function(
        "KAPPA_RANK_INTERVAL", "A row for each fund: rank, best and worst plausible rank, and chance of being first.",
        (p.PANEL, p.single(p.N), p.single(p.TAU), *p.RESAMPLING), tables.rank_ranges, None,
        "pairwise comparisons under a block bootstrap of the same dates for all funds", "[Uncertainty](uncertainty.md)",
        "Returns!A1:D159,2,0",
    ),
    Function(
        "KAPPA_CROSSOVER", "Every threshold at which two funds swap places, in a column.",
        (p.RETURNS_A, p.RETURNS_B, p.single(p.N)), tables.crossovers, None,
        "each τ at which Kₙ(a) − Kₙ(b) changes sign", "[Uncertainty](uncertainty.md)", "{-0.01;0.03},{-0.04;0.08},1",
    ),
    Function(
        "KAPPA_WHY", "Says in words why a kappa-xl function gives an error for these arguments.",
        (p.FUNCTION_NAME, p.ARGS), str, None,
        "the reason behind the first error in the result", "[Cells and errors](cells.md)", '"KAPPA",{0.01;0.02}',
    ),
)
# fmt: on

FUNCTIONS = {function.name: function for function in _LIST}
