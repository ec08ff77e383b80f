"""The functions that compare funds or say how far a result can be trusted."""

from ...core.uncertainty.interval import kappa_interval
from ...core.uncertainty.resampling import DRAWS
from ...request.settings import Job
from .. import parameters as parameter
from .. import reasons, tables
from ..spec import Function, on_demand
from .citations import KAPLAN, KAPLAN_KNOWLES

ENTRIES = (
    Function(
        name="KAPPA_TABLE",
        summary="A ranking table, best first: fund, periods, rank, the measures and a note.",
        parameters=parameter.with_settings(Job.RANK, parameter.PANEL, parameter.MEASURES),
        run=on_demand("rankings", "table"),
        formula="ranked by the first measure named, or by Sortino if none is; lower is better for a measure of risk",
        source=f"{KAPLAN_KNOWLES}, Table 4",
        example='{"A","B";-0.1,0.02;0.02,-0.01;0.12,0.01},"omega"',
    ),
    Function(
        name="KAPPA_OF",
        summary="A row of figures and ranks for each fund that is named, in your own order and without a header.",
        parameters=parameter.with_settings(
            Job.RANK,
            *(parameter.NAMES, parameter.PANEL, parameter.FIGURES),
            *("tau", "benchmark", "period", "fund_list", "as_of"),
        ),
        run=on_demand("by_name", "figures_of"),
        formula="the ranking of `KAPPA_TABLE`, among all the funds of the panel",
        source="[Your own list of funds](cells.md#your-own-list-of-funds)",
        example='{"B";"A"},{"A","B";-0.1,0.02;0.02,-0.01;0.12,0.01},"omega,rank"',
        in_python=False,
    ),
    Function(
        name="KAPPA_REVIEW",
        summary="Each fund in its peer group over several periods: value, rank, quartile and change, then the median.",
        parameters=parameter.with_settings(
            Job.REVIEW,
            parameter.PANEL,
            parameter.REVIEW_MEASURE,
            parameter.PERIODS,
            *("tau", "benchmark", "fund_list", "as_of", "group"),
        ),
        run=on_demand("reviews", "review"),
        formula="the ranking of `KAPPA_TABLE` for each period, within each group of the fund list",
        source="[The review](review.md)",
        example='{"A","B";-0.1,0.02;0.02,-0.01;0.12,0.01},"omega","all"',
    ),
    Function(
        name="RANK_CORRELATION",
        summary="The Spearman correlations between the columns of a table.",
        parameters=(parameter.TABLE,),
        run=tables.correlations,
        formula="the correlation of ranks, ties taking their mean rank, on the rows that both columns have",
        source=f"{KAPLAN}, section 10",
        example="{1,1;2,3;3,2;4,4}",
    ),
    Function(
        name="KAPPA_INTERVAL",
        summary="Lower and upper confidence bounds for Kappa that allow for serial correlation.",
        parameters=(parameter.RETURNS, parameter.N, parameter.TAU_OF_RETURNS, *parameter.RESAMPLING),
        run=kappa_interval,
        explain=reasons.interval,
        formula="each k for which a studentised bootstrap test does not reject mean − k × risk = 0",
        source="[Uncertainty](uncertainty.md)",
        example="Returns!B2:B159,2,0",
        outputs=("lower", "upper"),
        draws=DRAWS,
    ),
    Function(
        name="KAPPA_RANK_INTERVAL",
        summary="A row for each fund: rank, best and worst plausible rank, and chance of being first.",
        parameters=parameter.with_settings(
            Job.RANK_RANGES, parameter.PANEL, parameter.single(parameter.N), "tau", parameter.LEVEL, parameter.SEED
        ),
        run=on_demand("rankings", "rank_ranges"),
        formula="pairwise comparisons under a block bootstrap of the same dates for all funds",
        source="[Uncertainty](uncertainty.md)",
        example="Returns!A1:D159,2,0",
    ),
    Function(
        name="KAPPA_CROSSOVER",
        summary="Every threshold at which two funds swap places, in a column.",
        parameters=(parameter.RETURNS_A, parameter.RETURNS_B, parameter.single(parameter.N)),
        run=tables.crossovers,
        formula="each τ at which Kₙ(a) − Kₙ(b) changes sign",
        source="[Uncertainty](uncertainty.md)",
        example="{-0.01;0.03},{-0.04;0.08},1",
    ),
    Function(
        name="KAPPA_REPORT",
        summary="A table of the kappa-xl workbook: titles, then its columns, then notes on the data.",
        parameters=(
            parameter.VIEW,
            parameter.PASTE,
            parameter.REPORT_SETTINGS,
            parameter.MORE_SETTINGS,
            parameter.FUND_LIST,
            parameter.PUBLISHED,
            parameter.FACTSHEETS,
        ),
        run=on_demand("report", "report"),
        formula="the reading and ranking of `kappa-xl rank`",
        source="[Workbook](workbook.md#how-it-calculates)",
        example='"blend",Returns!A1:C159,{"thresholds",0}',
        in_python=False,
        gives_dates=True,
    ),
    Function(
        name="KAPPA_CHECK",
        in_python=False,
        summary="Says OK and how many returns KAPPA uses for these arguments, or Check and what looks wrong.",
        parameters=(parameter.RETURNS, parameter.N, *parameter.THRESHOLD_AND_BENCHMARK),
        run=str,
        formula="the reason for an error of `KAPPA`, and the doubts about its arguments",
        source="[Check a figure](cells.md#check-a-figure)",
        example="Returns!A1:B159,0.005",
    ),
    Function(
        name="KAPPA_WHY",
        in_python=False,
        summary="Says in words why a kappa-xl function gives an error for these arguments, or what is in doubt.",
        parameters=(parameter.FUNCTION_NAME, parameter.ARGS),
        run=str,
        formula="the reason behind the first error in the result, and any doubts",
        source="[Check a figure](cells.md#check-a-figure)",
        example='"KAPPA",{0.01;0.02}',
    ),
)
