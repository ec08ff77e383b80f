"""Takes moments as one argument: a row of mean, SD, skewness and raw kurtosis, or several such rows."""

from ..arguments import KappaError, Numbers, as_floats, is_pandas
from ..measures.moments import Moments

FOUR_MOMENTS = "moments must be four numbers, or rows of four: mean, SD, skewness and raw kurtosis"


def as_moments(moments: Numbers) -> Moments:
    """A DataFrame has a row for each fund. Its columns go by name if they have the names of `Moments`."""
    if isinstance(moments, Moments):
        return moments
    if is_pandas(moments) and set(moments.keys()) == set(Moments._fields):
        return Moments(*(moments[field] for field in Moments._fields))
    rows = as_floats(moments, "moments")
    if rows.ndim not in (1, 2) or rows.shape[-1] != len(Moments._fields):
        raise KappaError(FOUR_MOMENTS)
    if is_pandas(moments) and rows.ndim == 2:
        return Moments(*(column for _, column in moments.items()))
    return Moments(*rows.T)
