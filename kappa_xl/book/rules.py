"""Data validation for the inputs."""

from collections.abc import Sequence
from typing import Any


def between(low: float, high: float, message: str = "") -> dict[str, Any]:
    rule = {"validate": "decimal", "criteria": "between", "minimum": low, "maximum": high}
    return rule | {"error_message": message or f"Enter a number from {low:g} to {high:g}."}


def one_of(choices: str | Sequence[str]) -> dict[str, Any]:
    return {"validate": "list", "source": choices if isinstance(choices, str) else list(choices)}


def suggested(choices: str | Sequence[str]) -> dict[str, Any]:
    """A list that also takes what is typed. The report says if that is wrong."""
    return one_of(choices) | {"show_error": False}


def raw_kurtosis(cell: str, skew: str) -> dict[str, Any]:
    message = "Kurtosis is raw here (3 for a normal curve), and must be above the square of the skewness, plus 1."
    return {"validate": "custom", "value": f"=AND(ISNUMBER({cell}),{cell}>{skew}^2+1)", "error_message": message}


def history(least: int) -> dict[str, Any]:
    message = f"Enter how many returns there are, such as 60 for five years of months. It must be {least} or more."
    return {"validate": "integer", "criteria": ">=", "value": least, "error_message": message}


ANY_NUMBER = between(-1e6, 1e6, "Enter a number.")
POSITIVE = {"validate": "decimal", "criteria": ">", "value": 0, "error_message": "Enter a number above 0."}
RATE = between(-0.99, 10, "Enter a return such as 0.5% or 0.005.")
BASIS = one_of(["per period", "per year"])
ORDER = between(0.01, 20)
