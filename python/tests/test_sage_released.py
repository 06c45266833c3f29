"""quadl.sage of release 3e6de1f. If one of these tests fails, so does a user's program.

These tests never change. A later release adds its own, and takes nothing away.
"""
import pytest
import sage.all
from sage.all import QQ, SR, ZZ, CyclotomicField, DirichletGroup, Qp, Zmod, pi, polygen, sqrt

import quadl
import quadl.sage as qs
from pins import rows, still_takes
from test_released import SIGNATURES

i = CyclotomicField(4).gen()
RESULTS = {
    "L(5, 2)": QQ("-2/5"),
    "L(8, 2)": QQ(-1),
    "L(5, 2, mod=7)": Zmod(7)(1),
    "L(QuadraticField(5), 2)": QQ("-2/5"),
    "L(x**2 + x - 1, 2)": QQ("-2/5"),
    "L(SR.var('t')**2 - 5, 2)": QQ("-2/5"),
    "L(chi, 1)": (i + 3) / 5,
    "bernoulli(1, 1)": QQ("-1/2"),
    "bernoulli(DirichletGroup(1, QQ)[0], 1)": QQ("1/2"),
    "bernoulli(chi, 1)": -(i + 3) / 5,
    "zeta(QQ, 2)": QQ("-1/12"),
    "zeta(CyclotomicField(32).maximal_totally_real_subfield()[0], 2)": QQ(5820),
    "zeta([DirichletGroup(7).gen()**2], 2)": QQ("-1/21"),
    "cohen(2, 20)": QQ("-22/5"),
    "hminus(CyclotomicField(37))": ZZ(37),
    "hminus(37, mod=5)": Zmod(5)(2),
    "positive_L(5, 2)": 4 * sqrt(SR(5)) * pi**2 / 125,
    "positive_L(5, 2, digits=10)": 4 * sqrt(SR(5)) * pi**2 / 125,
    "positive_zeta(QQ, 2)": pi**2 / 6,
    "char('5.2', 1)": (i + 3) / 5,
    "char(chi, 1)": (i + 3) / 5,
    "rows(chars('5.c', 1))": [("5.2", ZZ(1), (3 + i) / 5), ("5.3", ZZ(1), (3 - i) / 5)],
    "conrey('13.e')": ["13.4", "13.10"],
    "rows(table(2, 5, 8))": [(ZZ(5), QQ("-2/5")), (ZZ(8), QQ(-1))],
    "rows(table(2, 5, 5, 'zeta', mod=7))": [(ZZ(5), Zmod(7)(4))],
    "rows(tables(2, 3, -3, 1))": [(ZZ(1), ZZ(2), QQ("-1/12")), (ZZ(-3), ZZ(3), QQ("-2/9"))],
    "rows(many([(5, 2), (8, 2)]))": [QQ("-2/5"), QQ(-1)],
    "rows(many(pairs=[(2, 20)], of='cohen', mod=7))": [Zmod(7)(4)],
    "lambda_invariant(kronecker_character(-35), 3)": ZZ(2),
    "rows(lambda_invariants(-8, -7, 3))": [(ZZ(-8), ZZ(1)), (ZZ(-7), ZZ(0))],
    "[(c.invariant, c.fields, c.first) for c in lambda_summary(-8, -7, 3)]": [(0, 1, -7), (1, 1, -8)],
    "padic(5, 7, 1, prec=4)": Qp(7, 4)(4 + 6 * 7 + 2 * 7**2 + 3 * 7**3),
    "padic(1, 3, -20, prec=8).precision_absolute()": ZZ(8),
    "list(coefficients(2, 4).items())": [(ZZ(0), QQ("-2/5"))],
    "type(coefficients(2, 4)) is dict": True,
}


def kind(value):
    if isinstance(value, (list, tuple)):
        return type(value), [kind(part) for part in value]
    return sage.all.parent(value)


def test_the_names_and_signatures():
    assert set(SIGNATURES) <= set(qs.__all__)
    assert [name for name, released in SIGNATURES.items() if not still_takes(getattr(qs, name), released)] == []
    assert qs.version() == quadl.version() and qs.close() is None
    assert qs.use_database(False) is None and qs.database() is None and qs.use_database(True) is None


@pytest.mark.filterwarnings("ignore:.*digits")
@pytest.mark.parametrize("call", RESULTS)
def test_the_results(call):
    got = eval(call, {**vars(sage.all), **vars(qs), "rows": rows, "x": polygen(QQ), "chi": DirichletGroup(5).gen()})
    assert got == RESULTS[call] and kind(got) == kind(RESULTS[call])
