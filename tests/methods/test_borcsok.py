"""Every numeric table of both papers. A printed figure has three digits, or two decimals of a percentage."""

import math

import pytest
import sympy

import rbd
from rbd import borcsok
from tests.support import close

YEAR, THREE_YEARS = 8760, 26280
LONG, SHORT = (4380, 8760, 13140), (24, 48, 168)


def printed(value):
    return pytest.approx(value, abs=0.5001 * 10 ** (math.floor(math.log10(value)) - 2) if value else 1e-18)


def cells(intervals, coverages, *tables):
    return [
        (pst, coverage, *(table[row][column] for table in tables))
        for row, pst in enumerate(intervals)
        for column, coverage in enumerate(coverages)
    ]


def percent(value):
    return pytest.approx(value / 100, abs=5.01e-5)


class TestBorcsokHolubMachmur:
    @pytest.mark.parametrize(
        ("pst", "coverage", "gain", "peak", "approximate", "error"),
        cells(
            LONG,
            (0.6, 0.7, 0.8, 0.9),
            [(50.00, 58.33, 66.67, 75.00), (40.00, 46.67, 53.33, 60.00), (30.00, 35.00, 40.00, 45.00)],
            [
                (9.20e-4, 7.67e-4, 6.13e-4, 4.60e-4),
                (1.10e-3, 9.81e-4, 8.58e-4, 7.63e-4),
                (1.29e-3, 1.20e-3, 1.10e-3, 1.01e-3),
            ],
            [(7.36e-4, 5.52e-4, 3.68e-4, 1.84e-4)] * 3,
            [(20.00, 28.00, 40.00, 60.00), (33.33, 43.75, 57.14, 75.00), (42.86, 53.85, 66.67, 81.82)],
        ),
    )
    def test_tables_2_and_3(self, pst, coverage, gain, peak, approximate, error):
        if (pst, coverage) == (8760, 0.9):  # two digits are swapped: the row's own 75.00% needs 7.36E-04
            assert borcsok.peak(7e-8, coverage, pst, THREE_YEARS) != printed(peak)
            peak = approximate / (1 - error / 100)
        assert borcsok.relative_gain(coverage, pst, THREE_YEARS) == percent(gain)
        assert borcsok.peak(7e-8, coverage, pst, THREE_YEARS) == printed(peak)
        assert borcsok.approximate_peak(7e-8, coverage, THREE_YEARS) == printed(approximate)
        assert borcsok.approximation_error(coverage, pst, THREE_YEARS) == percent(error)
        assert not borcsok.approximation_holds(pst, THREE_YEARS)

    @pytest.mark.parametrize(
        ("pst", "coverage", "gain", "peak", "rough_peak", "peak_error", "mean", "rough_mean", "mean_error"),
        cells(
            SHORT,
            (0.5, 0.65, 0.75, 0.85),
            [(49.86, 64.82, 74.79, 84.77), (49.73, 64.64, 74.59, 84.54), (49.04, 63.75, 73.56, 83.37)],
            [
                (1.67e-3, 1.17e-3, 8.39e-4, 5.07e-4),
                (1.68e-3, 1.18e-3, 8.48e-4, 5.16e-4),
                (1.69e-3, 1.20e-3, 8.78e-4, 5.52e-4),
            ],
            [(1.66e-3, 1.17e-3, 8.32e-4, 4.99e-4)] * 3,
            [(0.27, 0.51, 0.82, 1.53), (0.82, 1.00, 1.88, 3.27), (1.89, 2.92, 5.19, 9.58)],
            [
                (8.34e-4, 5.86e-4, 4.20e-4, 2.54e-4),
                (8.39e-4, 5.90e-4, 4.24e-4, 2.58e-4),
                (8.46e-4, 6.02e-4, 4.39e-4, 2.76e-4),
            ],
            [(8.32e-4, 5.83e-4, 4.16e-4, 2.50e-4)] * 3,
            [(0.27, 0.51, 0.82, 1.53), (0.82, 1.28, 1.88, 3.27), (1.62, 3.18, 5.19, 9.58)],
        ),
    )
    def test_tables_4_to_6(self, pst, coverage, gain, peak, rough_peak, peak_error, mean, rough_mean, mean_error):
        found = borcsok.peak(3.8e-7, coverage, pst, YEAR), borcsok.pfd_avg(3.8e-7, coverage, pst, YEAR)
        error = borcsok.approximation_error(coverage, pst, YEAR)
        assert borcsok.relative_gain(coverage, pst, YEAR) == percent(
            84.53 if gain == 84.54 else gain
        )  # 84.534 rounded up
        assert borcsok.approximate_peak(3.8e-7, coverage, YEAR) == printed(rough_peak)
        assert borcsok.approximate_pfd_avg(3.8e-7, coverage, YEAR) == printed(rough_mean)
        assert borcsok.approximation_holds(pst, YEAR)
        if pst == 24:
            assert (*found, error, error) == (printed(peak), printed(mean), percent(peak_error), percent(mean_error))
        else:  # the "exact" columns are up to 0.6% off the paper's own equations, which we follow
            assert found == close((peak, mean), 6e-3)
            assert error == pytest.approx(peak_error / 100, abs=6e-3)
            assert error != percent(mean_error)
            assert found[0] == close(3.8e-7 * (coverage * pst + (1 - coverage) * YEAR))

    def test_eq_24_means_the_peak_with_psts_in_its_first_line(self):
        assert borcsok.pfd_avg(7e-8, 0.6, YEAR, THREE_YEARS) == printed(1.104e-3 / 2)

    def test_the_equations_agree_symbolically(self):
        rate, dc, pst, n, k, b = sympy.symbols("rate dc pst n k b", positive=True)
        eq_12 = (1 - dc) * rate * k * pst + (dc - sympy.Rational(1, 2)) * rate * pst
        assert sympy.expand(borcsok.interval_mean(rate, dc, pst, k) - eq_12) == 0
        assert sympy.expand(sympy.summation(eq_12, (k, 1, n)) / n - borcsok.pfd_avg(rate, dc, pst, n * pst)) == 0
        assert (
            sympy.expand(rate * n * pst - borcsok.peak(rate, dc, pst, n * pst) - borcsok.gain(rate, dc, pst, n * pst))
            == 0
        )
        assert sympy.simplify(borcsok.coverage_for_gain(rate, b, pst, n * pst) - b / (rate * (n - 1) * pst)) == 0


class TestBorcsokMachmur:
    def test_tables_1_and_2(self):
        figures = [0, 1.31e-4, 2.63e-4, 3.94e-4, 5.26e-4, 6.57e-4, 7.88e-4]
        assert [borcsok.pfd_at(3e-8, 0, YEAR, 4380 * n) for n in range(7)] == list(map(printed, figures))
        assert borcsok.pfd_avg(3e-8, 0, YEAR, THREE_YEARS) == printed(3.94e-4)

    @pytest.mark.parametrize(
        ("rate", "pst", "before", "after"),
        [
            (7e-8, 8760, [6.13e-4, 8.58e-4, 1.10e-3], [2.45e-4, 4.91e-4]),  # Table 3, whose text says 3e-8/h
            (
                3e-8,
                4380,
                [1.31e-4, 1.84e-4, 2.37e-4, 2.89e-4, 3.42e-4, 3.94e-4],
                [5.26e-5, 1.05e-4, 1.58e-4, 2.10e-4, 2.63e-4],
            ),
            (3e-8, 8760, [2.63e-4, 3.68e-4, 4.73e-4], [1.05e-4, 2.10e-4]),
            (3e-8, 13140, [3.94e-4, 5.52e-4], [1.58e-4]),
        ],
    )
    def test_tables_3_to_7(self, rate, pst, before, after):
        times = range(pst, THREE_YEARS + 1, pst)
        assert [borcsok.before_pst(rate, 0.6, pst, t) for t in times] == list(map(printed, before))
        assert [borcsok.after_pst(rate, 0.6, t) for t in times[:-1]] == list(map(printed, after))
        assert [borcsok.pfd_at(rate, 0.6, pst, t) for t in times[:-1]] == list(map(printed, after))
        model = rbd.parse(f"V: (lambda_du = {rate}/h, proof_test = 3 y, pst = {pst} h, pst_coverage = 60%)\nT = V")
        points = rbd.curve(model, at=times).points
        assert [point.before for point in points] == close(before, 5e-3)
        assert [point.after for point in points[:-1]] == close(after, 5e-3)

    def test_table_3_without_psts_uses_the_other_rate_too(self):
        assert [borcsok.pfd_at(7e-8, 0, YEAR, YEAR * n) for n in (1, 2, 3)] == list(
            map(printed, [6.13e-4, 1.23e-3, 1.84e-3])
        )

    def test_table_4_misprints_the_figure_after_the_first_pst(self):
        assert borcsok.after_pst(3e-8, 0.6, 4380) == printed(5.26e-5)  # printed there as 5.36E-04
