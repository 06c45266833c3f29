"""Values at any integer and Hardy–Littlewood constants, against the small rows of the test vectors."""
from decimal import Decimal

import pytest

import quadl
from helpers import vectors


def small(name):
    rows = [row for row in vectors(name) if abs(float(row[0])) < 10**4]
    assert rows
    return rows


def test_values():
    for D, s, want in small("positive"):
        assert quadl.value(D, s) == Decimal(want)
    for D, k, want in small("derivative"):
        assert quadl.value_derivative(D, 1 - int(k)) == Decimal(want)
    assert repr(quadl.value(5, -1, digits=3)) == "Decimal('-0.400')" and quadl.value(5, -2) == 0
    assert quadl.value(1, 1 - 10**7, digits=3).adjusted() == 57675253  # beyond the exponents of Python's default context


def test_characters():
    for label, s, real, imag in small("positive-char"):
        value = quadl.value(label, s)
        assert (value.real, value.imag) == (Decimal(real), Decimal(imag))
    assert complex(quadl.value((5, 2), 0)) == 0.6 + 0.2j
    assert repr(quadl.value_char("5.4", 2)) == repr(quadl.value(5, 2))
    assert quadl.value_derivative("5.4", 0) == quadl.value_derivative(5, 0)


def test_fields():
    assert quadl.value_zeta("zeta7+", -1, digits=4) == Decimal("-0.04762")
    assert quadl.value_residue(-4, digits=6) == Decimal("0.785398")


@pytest.mark.filterwarnings("error")
def test_hardy():
    rows = [row for row in vectors("hardy") if len(row[0]) < 12]
    assert list(quadl.many([f for f, _ in rows], "hardy", digits=25)) == [Decimal(want) for _, want in rows] != []
    assert quadl.hardy("x^2+x+2") == 0
    with pytest.raises(quadl.InputError, match="string"):
        quadl.hardy((1, 1, 41))


def test_digits_that_assume_the_grh_say_so():
    f = "x^2+x+2457080965043150051"
    for call in (lambda: quadl.hardy(f, digits=3), lambda: list(quadl.many([f], "hardy", digits=3))):
        with pytest.warns(UserWarning, match="Riemann hypothesis") as caught:
            call()
        assert [warning.filename for warning in caught] == [__file__]
