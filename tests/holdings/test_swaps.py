"""A change of manager."""

import re

import numpy as np
import pytest

from ..support import ROOT
from . import plain
from .plain import HELD, IN_MARCH, MANAGERS

WITHOUT_CEDAR = {name: amount for name, amount in HELD.items() if name != "Cedar"}


def wins_in_plain_draws(before, after, n=2, draws=20_000):
    """Circular blocks of five months, from another generator than the product's."""
    periods, random = len(before), np.random.RandomState(1)
    starts = random.randint(periods, size=(draws, periods // 5 + 1))
    drawn = (np.repeat(starts, 5, axis=1) + np.tile(np.arange(5), starts.shape[1]))[:, :periods] % periods
    first, second = (x.mean(1) / (np.maximum(-x, 0) ** n).mean(1) ** (1 / n) for x in (before[drawn], after[drawn]))
    return (second > first).mean()


@pytest.mark.parametrize(("bought", "n"), [("Fir", 2), ("Dogwood", 3), ("Kapok", 1), ("Alder", 2)])
def test_a_swap_equals_pandas_before_and_after(weighed, bought, n):
    table = weighed(*IN_MARCH, "--swap", f"cedar = {bought}", "--order", n)
    weights = WITHOUT_CEDAR | {bought: HELD.get(bought, 0) + HELD["Cedar"]}
    plain.assert_agrees(table[table.swap == "before"], plain.holdings(MANAGERS, HELD, n))
    plain.assert_agrees(table[table.swap == "after"], plain.holdings(MANAGERS, weights, n))
    before, after = (MANAGERS[list(each)].to_numpy() @ list(each.values()) for each in (HELD, weights))
    expected = wins_in_plain_draws(before, after, n)
    # Four standard errors of 2,000 draws.
    assert table.swap_wins.max() == pytest.approx(expected, abs=4 * (expected * (1 - expected) / 2000) ** 0.5)


def test_the_known_swap(weighed):
    kappas = weighed(*IN_MARCH, "--swap", "Cedar=Fir").kappa["Portfolio"]
    assert kappas.tolist() == pytest.approx([0.9925737316, 0.9350893182], abs=1e-10)


def test_a_young_fund_shortens_both_sides_and_leaves_too_few_dates_to_draw(weighed):
    table = weighed(*IN_MARCH, "--swap", "Cedar=Hazel")
    plain.assert_agrees(table[table.swap == "before"], plain.holdings(MANAGERS[-19:], HELD))
    assert table.swap_wins.isna().all()
    assert "takes 24 periods, and there are 19" in table.attrs["said"]
    assert '"Hazel" has no return before' in table.attrs["said"]


@pytest.mark.parametrize(("gain", "wins", "words"), [(0, 0.5, "could be luck"), (-0.001, 0, "does worse by more")])
def test_a_twin_wins_half_and_a_dearer_twin_never(weighed, files, gain, wins, words):
    table = weighed(
        *files(MANAGERS.assign(**{"A=B": MANAGERS.Cedar + gain}), HELD), "--all-funds", "--swap", "Cedar=A=B"
    )
    assert table.swap_wins.max() == wins and words in table.attrs["said"]


def test_a_swap_to_more_risk_is_not_praised_for_raising_a_negative_kappa(weighed):
    table = weighed(*IN_MARCH, "--swap", "Ivy=Ginkgo", "--tau", "2%")
    before, after = (row for _, row in table.loc["Portfolio"].iterrows())
    assert before.kappa < after.kappa < 0 and after["mean"] < before["mean"]
    assert "Warning: Kappa cannot judge this swap" in table.attrs["said"] and "luck" not in table.attrs["said"].lower()


def test_too_few_losses_leave_no_share_of_wins(weighed):
    table = weighed(*IN_MARCH, "--swap", "Cedar=Fir", "--tau", "-2%")
    assert (
        table.swap_wins.isna().all() and "takes 6 periods below the threshold, and there are 2" in table.attrs["said"]
    )


def test_a_swap_into_a_closed_fund_is_not_praised(weighed):
    table = weighed(*IN_MARCH, "--swap", "Alder=Pine")
    plain.assert_agrees(table[table.swap == "before"], plain.holdings(MANAGERS[:"2023-07"], HELD))
    assert table.swap_wins.max() > 0.95 and "luck" not in table.attrs["said"].lower()
    assert 'Warning: "Pine" stopped reporting, so this shows nothing after 2023-07-31' in table.attrs["said"]


def test_a_caution_that_holds_on_one_side_of_a_swap_says_which(weighed, files):
    said = weighed(*files(MANAGERS, {"Ivy": 1}), "--period", "1y", "--swap", "Ivy=Kapok").attrs["said"]
    assert "before the swap, the portfolio never falls" in said and "after the swap, the shares of risk" in said


def test_several_swaps_are_made_at_once(weighed):
    table = weighed(*IN_MARCH, "--swap", "Cedar=Fir", "--swap", "Alder=Cedar")
    expected = {"Elm": 5, "Ivy": 10, "Juniper": 15, "Fir": 8, "Cedar": 12}
    plain.assert_agrees(table[table.swap == "after"], plain.holdings(MANAGERS, expected))


@pytest.mark.parametrize(
    ("swaps", "reason"),
    [
        (["Cedar"], "as in Cedar=Fir"),
        (["Fir=Cedar"], '"Fir" cannot be sold, as it is not held'),
        (["Cedar=Oak"], '"Oak" cannot be swapped'),
        (["Cedar=cedar"], "for itself"),
        (["Cedar=Fir", "Cedar=Kapok"], '"Cedar" cannot be sold twice'),
    ],
)
def test_a_swap_that_cannot_be_made(refusal, swaps, reason):
    assert reason in refusal(*IN_MARCH, *(f"--swap={each}" for each in swaps))


@pytest.mark.parametrize("bought", ["Fir", "Kapok"])
def test_the_manuals_table_is_what_the_command_prints(run, bought):
    manual = (ROOT / "docs" / "decisions.md").read_text(encoding="utf-8")
    out = run("holdings", *IN_MARCH, "--swap", f"Cedar={bought}")[1]
    (before, after), wins = re.findall(r"the swap +75 +(\S+) +\S+ +(\S+) +(\S+)", out), re.search(r"wins in (\S+)", out)
    assert f"| As it is | {' | '.join(before)} |" in manual
    assert f"| With {bought} in Cedar's place | {' | '.join(after)} | {wins[1]} |" in manual
