import io

import pandas as pd
import pytest


@pytest.fixture
def files():
    """Saves returns and weights, and gives the command's arguments for them."""

    def save(returns, weights):
        returns.to_csv("returns.csv")
        pd.DataFrame(weights.items() if hasattr(weights, "items") else weights, columns=["name", "weight"]).to_csv(
            "list.csv", index=False
        )
        return "returns.csv", "--list", "list.csv"

    return save


@pytest.fixture
def weighed(run):
    """The command's table, with what it said in `attrs`."""

    def table(*arguments):
        code, out, errors = run("holdings", *arguments, "--format", "json")
        assert code == 0, errors
        found = pd.read_json(io.StringIO(out), precise_float=True).set_index("fund")
        found.attrs["said"] = errors
        return found

    return table


@pytest.fixture
def refusal(run):
    def reason(*arguments):
        code, out, errors = run("holdings", *arguments)
        assert (code, out) == (2, ""), errors
        return errors[errors.index("Error: ") :]

    return reason
