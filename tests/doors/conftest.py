import numpy as np
import pandas as pd
import pytest

FUNDS = ["Alder", "Birch", "Cedar", "Dogwood", "Elm", "Fir"]
ROLES = {"Bills": "benchmark", "Market": "index"}
GROUPS = dict(zip(FUNDS, ["Macro", "Credit"] * 3, strict=True))


def fund_list(roles=ROLES, groups=GROUPS):
    return pd.DataFrame(
        [[name, roles.get(name, ""), groups.get(name, "")] for name in {**groups, **roles}],
        columns=["name", "role", "group"],
    )


def as_cells(table):
    return [list(table.columns), *table.to_numpy().tolist()]


@pytest.fixture
def managers():
    """Six funds, a market index and a bill rate. They are saved as returns.csv, and their list as list.csv."""
    random = np.random.default_rng(7)
    months = pd.date_range(end="2023-12-31", periods=72, freq="ME", name="Date")
    table = pd.DataFrame(random.normal(0.009, 0.02, (72, 7)), months, [*FUNDS, "Market"])
    table = table.assign(Bills=np.linspace(0.001, 0.004, 72)).round(4)
    table.to_csv("returns.csv")
    fund_list().to_csv("list.csv", index=False)
    return table
