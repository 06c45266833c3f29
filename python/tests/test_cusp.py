"""Cusp forms and central values, against the small rows of the test vectors."""
from decimal import Decimal
from fractions import Fraction

import quadl
from helpers import vectors


def test_coefficients():
    rows = [row for row in vectors("cusp") if int(row[0]) <= 30 and int(row[1]) <= 400]
    assert [str(c) for c in quadl.many([row[:2] for row in rows], "cusp")] == [row[2] for row in rows] != []
    assert quadl.cusp(15, 4) == quadl.Polynomial((Fraction(-58, 21), Fraction(-1, 2016)))
    assert quadl.cusp(15, 4)(2016) == Fraction(-79, 21)
    assert str(quadl.cusp_polynomial(15)) == "a^2 - 8640*a - 454569984"
    assert quadl.cusp(15, 4, 2, digits=12) == Decimal("-15.6953893992")
    assert [row.value for row in quadl.rows("cusp_basis", 12, "4..5")] == [[0, 1], [-272, 2]]


def test_central_values():
    rows = [row for row in vectors("central") if int(row[0]) <= 30 and abs(int(row[1])) < 1000]
    assert list(quadl.many([row[:3] for row in rows], "central", digits=25)) == [Decimal(row[3]) for row in rows] != []
    assert len(quadl.central(6, 5).as_tuple().digits) == 30


def test_summary():
    squarefree = [n for n in range(1, 200) if all(n % (p * p) for p in range(2, 15))]
    positive = sum(c.coefficients[0] > 0 for c in quadl.many([(6, n) for n in squarefree], "cusp"))
    assert quadl.cusp_summary(6, 1, 199)[0] == ("positive", 1, 199, positive)
