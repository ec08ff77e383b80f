"""The Portfolio sheet in a real Calc."""

import pytest

import kappa_xl as kx

from ..book.test_recalculation import paste
from ..month_end.case import APRIL, JOINED
from ..month_end.test_live_workbook import deliver, review_table
from ..support.calendars import as_range
from ..support.printing import needs_pdftotext, page_texts
from .plain import HELD, MANAGERS, MARCH
from .reading import assert_shows

pytestmark = [pytest.mark.usefixtures("slow"), pytest.mark.filterwarnings("ignore::kappa_xl.KappaWarning")]

STATUS, VERDICT, OF_THE_OPTIMUM = "Portfolio!A4", "Portfolio!A15", "Portfolio!A72"


def text(calc, address):
    return calc.read(address)[0][0].strip()


@pytest.fixture
def book(calc, template):
    """The template with March pasted in, and the weights typed under the sample's entries."""
    calc.open(template)
    paste(calc, as_range(MANAGERS))
    assert 'On Funds, type what you hold of each under "weight"' in text(calc, STATUS)
    calc.write("Funds!A20", [[name, *[None] * 9, amount] for name, amount in HELD.items()])
    return calc


def test_the_sheet_follows_the_weights_the_controls_and_the_next_delivery(book):
    assert_shows(book.sheet("Portfolio"), MANAGERS, HELD)
    assert set(review_table(book.sheet("Review")).query("Note.str.startswith('held')").index) == set(HELD)
    book.write("Funds!G22", [["Elm Partners"]])
    deliver(book, APRIL[APRIL.columns.intersection([*MANAGERS, "Elm Partners"])])
    book.write("Funds!A25", [["Larch", *[None] * 9, 7]])
    for name, value in {"KappaOrder": 3, "Threshold": 0.001, "ComparisonPeriod": "5y"}.items():
        book.write(name, [[value]])
    assert_shows(book.sheet("Portfolio"), JOINED[MANAGERS.columns][-61:-1], HELD | {"Larch": 7}, n=3, tau=0.001)
    assert '"Larch" has no return after 2024-03-31' in text(book, STATUS)
    book.write("Funds!K25", [[-7]])
    assert text(book, STATUS).startswith('Error: the weight of "Larch" is negative')
    assert not any(cell for row in book.read("Portfolio!A33:N68") for cell in row)
    assert text(book, "Ranking!A1").startswith("Ranked by")


def test_a_swap_from_the_two_lists_and_one_that_cannot_be_made(book):
    book.write("SwapOut", [["Cedar"]])
    book.write("SwapIn", [["Fir"]])
    assert_shows(
        book.sheet("Portfolio"), MANAGERS, {name.replace("Cedar", "Fir"): HELD[name] for name in HELD}, after=True
    )
    assert "from 0.993 to 0.935. The swap wins in" in text(book, VERDICT)
    book.write("SwapOut", [["Kapok"]])
    assert text(book, VERDICT).startswith('Error: "Kapok" cannot be sold')
    assert_shows(book.sheet("Portfolio"), MANAGERS, HELD)
    book.clear("SwapIn")
    assert text(book, VERDICT).startswith("Choose a held fund") and book.read("Portfolio!C6") == [[""]]


@needs_pdftotext
def test_the_optimum_names_what_it_leaves_out_and_each_part_prints_on_its_page(book):
    book.write("Returns!R1", [["Credit Index"], *([each] for each in MARCH["Credit Index"])])
    book.write("BenchmarkName", [["Credit Index"]])
    best = kx.kappa_weights(MANAGERS.drop(columns=["Hazel", "Pine"]), upper=0.4, benchmark=MARCH["Credit Index"])
    left_out = {"Hazel": "left out: few dates", "Pine": "left out: closed"}
    assert dict(book.read("Portfolio!A80:B95")) == pytest.approx(best.to_dict() | left_out, abs=1e-9)
    assert '"Hazel" is left out: it covers only 19 of 75 periods' in text(book, OF_THE_OPTIMUM)
    holdings, optimum = (page for page in page_texts(book) if page.strip().splitlines()[-1].split()[0] == "Portfolio")
    assert all(
        words in holdings
        for words in ("actual record", "Worst periods, net of Credit Index", "risk, net of Credit Index", "Kapok")
    )
    assert "Optimised, net of Credit Index" in optimum and "blended into" in optimum
