"""The figures that the papers print."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kappa_xl as kx
from kappa_xl.book import printed

MOMENTS = np.array(list(printed.HFR_MOMENTS.values()))
ORDERS = np.array([[1], [2], [3]])


def nine(tau):
    return kx.johnson_kappa(*MOMENTS[:9].T, ORDERS, tau)


def test_tables_2_and_4():
    assert_allclose(nine(0), np.array(printed.TABLE_4_VALUES)[:, :9], rtol=0.002)
    assert_allclose(nine(-1)[:2], np.array(printed.TABLE_2B[0])[:, :9], rtol=0.002)
    assert_allclose(nine(0)[:2], np.array(printed.TABLE_2A[0])[:, :9], atol=0.005)


@pytest.mark.parametrize(("tau", "table"), [(-1, printed.TABLE_3A), (-0.5, printed.TABLE_3B), (0, printed.TABLE_3C)])
def test_table_3_order(tau, table):
    assert nine(tau).argsort().tolist() == np.array(table[0])[:, :9].argsort().tolist()


def test_the_two_rows_that_do_not_reproduce():
    expected = [[1.6365, 0.4989, 0.2890], [0.0536, 0.0290, 0.0212]]
    assert_allclose(kx.johnson_kappa(*MOMENTS[9:].T, ORDERS).T, expected, atol=5e-5)


def test_sensitivity_ratios():
    def kappas(skew, kurt):
        return kx.johnson_kappa(0, 1, skew, kurt, [1, 2, 3], -2)

    assert_allclose(kappas(0.5, 3) / kappas(-0.5, 3), [46.00, 14.35, 9.80], atol=0.005)
    assert (abs(kappas(0, 5) / kappas(0, 3) - [0.5286, 0.518, 0.4886]) <= [5e-5, 5e-4, 5e-5]).all()


def test_mewasingh_example():
    assert_allclose(
        np.multiply(kx.lognormal3_upside(17.3, 16.7, -98.6, 0), [100, 1, 1, 1]), [85.46, 3.36, 18.29, 5.45], atol=0.01
    )


@pytest.mark.parametrize("mar", printed.FORSEY_RESULTS)
def test_mewasingh_table_1(mar):
    for name, (chance, risk, potential, _) in printed.FORSEY_RESULTS[mar].items():
        found = kx.lognormal3_upside(*printed.FORSEY_INPUTS[name], mar)
        assert abs(100 * found.probability - chance) < 0.75, name
        assert max(abs(found.downside_risk - risk), abs(found.upside_potential - potential)) < 0.25, name
