"""The remedies of "1.1" in docs/upgrading.md, held to the answers that 1.0.0 gave without them."""

import numpy as np
import pytest
import uvgcd
from numpy.polynomial import Chebyshev, Legendre, Polynomial


def test_a_tolerance_keeps_dust():
    num, den = [1, 1e-16], [2, 3, 1]
    assert len(uvgcd.cancel(num, den)[0]) == 1
    assert uvgcd.cancel(num, den, tol=1e-12)[0].tolist() == num


def test_a_tolerance_makes_no_allowance_for_single_precision():
    p, q = (Polynomial.fromroots(roots).coef.astype(np.float32) for roots in ([0.3, 1.7], [0.3, -0.9]))
    assert uvgcd.gcd(p, q).degree == 1
    assert uvgcd.gcd(p, q, tol=1e-12).degree == 0


@pytest.mark.parametrize("kind", [Chebyshev, Legendre])
def test_a_converted_series_is_measured_in_powers(kind):
    series = kind.fromroots([0.3, 0.7, -0.5, 0.1, 0.9]), kind.fromroots([0.3001, -0.9, 0.5, -0.2])
    powers = [f.convert(kind=Polynomial) for f in series]
    assert uvgcd.gcd(*series, tol=1e-5).degree == 1
    assert uvgcd.gcd(*powers, tol=1e-5).degree == 0
    assert uvgcd.gcd(*powers, tol=1e-3).distance == pytest.approx(2.8615232e-05, rel=1e-6)
