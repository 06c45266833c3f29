"""Each function against known values, and what it takes and refuses."""
import itertools
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy
import pandas
import pytest

import quadl
from helpers import ROOT, pages_with, run_examples, vectors


@pytest.fixture(autouse=True)
def long_decimals():
    """Only the tests read decimal; test_a_long_value shows that the package does not."""
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)


def test_L_and_many():
    rows = [(int(D), int(k), Fraction(value)) for D, k, value in vectors("values") if abs(int(D)) < 10**10 and int(k) < 200]
    assert len(rows) > 1000
    assert [quadl.L(D, k) for D, k, _ in rows] == [value for _, _, value in rows]
    assert list(quadl.many((D, k) for D, k, _ in rows)) == [value for _, _, value in rows]
    assert type(quadl.L(8, 2)) is Fraction


@pytest.mark.parametrize("name, of, options", [
    ("zeta", "zeta", {}), ("cohen", "cohen", {}), ("field", "L", {"field": True}), ("imprimitive", "L", {"imprimitive": True}),
    ("bernoulli", "bernoulli", {"imprimitive": True}),
])
def test_derived_values(name, of, options):
    known = {(int(a), int(b)): Fraction(value) for function, a, b, value in vectors("derived") if function == name}
    assert known
    assert {pair: getattr(quadl, of)(*pair, **options) for pair in known} == known
    assert list(quadl.many(known, of, **options)) == list(known.values())


def test_characters():
    assert quadl.char("5.2", 1) == quadl.char((5, 2), 1) == quadl.Cyclotomic(4, (Fraction(3, 5), Fraction(1, 5)))
    assert complex(quadl.char("5.2", 1)) == pytest.approx(0.6 + 0.2j)
    assert quadl.conrey("13.e") == ["13.4", "13.10"]
    assert list(quadl.chars(13, 1, 2)) == [(label, k, quadl.char(label, k)) for k in (1, 2) for label in quadl.conrey(13)]


def test_abelian_fields():
    for field, k, value in vectors("abelian")[:40]:
        assert quadl.zeta(field if field.startswith("zeta") else field.split(","), int(k)) == Fraction(value)
    assert quadl.zeta([(7, 2)], 2) == Fraction(-1, 21)
    for n, h in vectors("hminus")[:40]:
        assert quadl.hminus(int(n)) == int(h)


def test_positive_values():
    assert quadl.positive_L(5, 2) == quadl.Positive(Fraction(4, 125), 2, 5)
    assert quadl.positive_zeta(1, 2, digits=30).rounded == Decimal("1.64493406684822643647241516665")


def test_padic_values():
    for D, p, twist, invariant in vectors("lambda")[:100]:
        assert quadl.lambda_invariant(int(D), int(p), int(twist)) == int(invariant)
    for D, p, twist, s, value in vectors("padic"):
        assert quadl.padic(int(D), int(p), Fraction(s), int(twist), prec=8) == quadl.Padic(Fraction(value), int(p), 8)
    assert str(quadl.padic(1, 3, -20, prec=8)) == "41923/9 + O(3^8)"
    rows = list(quadl.lambda_invariants(-500, -3, 3))
    assert rows == [(D, quadl.lambda_invariant(D, 3)) for D, _ in quadl.table(1, -500, -3)]
    for count in quadl.lambda_summary(-500, -3, 3):
        fields = [D for D, invariant in rows if invariant == count.invariant]
        assert (count.fields, count.first) == (len(fields), max(fields, default=None))


def test_tables():
    assert list(quadl.table(2, 5, 12)) == [(5, Fraction(-2, 5)), (8, -1), (12, -2)]
    assert list(quadl.table(2, 6, 7)) == []
    assert list(quadl.tables(3, 4, -4, 5)) == [(D, k, quadl.L(D, k)) for D, k in [(-4, 3), (-3, 3), (1, 4), (5, 4)]]
    for of in ("bernoulli", "zeta"):
        assert list(quadl.table(4, 5, 8, of)) == [(D, getattr(quadl, of)(D, 4)) for D in (5, 8)]
    assert list(quadl.table(2, 0, 61, of="cohen")) == [(n, quadl.cohen(2, n)) for n in range(62)]
    whole = list(quadl.table(4, 1, 300000))  # more replies than the window
    assert whole == [row for i in range(3) for row in quadl.table(4, 1, 300000, shard=i, shards=3)]
    assert whole[-1].D > 299990 and whole[-1].value == quadl.L(whole[-1].D, 4)


def test_a_table_reports_the_rows_that_it_left_out():
    rows = []
    with pytest.raises(ValueError, match="denominator"):
        rows.extend(quadl.table(2, 5, 12, mod=5))
    assert rows == [(8, 4), (12, 3)]


def test_many_is_lazy_and_fails_in_turn():
    assert list(itertools.islice(quadl.many(itertools.repeat((8, 2))), 2000)) == [-1] * 2000
    assert list(quadl.many([])) == []
    for bad, cause in [((20, 2), r"L\[20,2\]"), ((5.5, 2), "5.5"), ((5,), "pair"), ("52", "pair"), (5, "pair")]:
        values = []
        with pytest.raises(ValueError, match=cause):
            values.extend(quadl.many([(8, 2)] * 100 + [bad, (8, 2)]))
        assert values == [-1] * 100


def test_data_frames():
    frame = pandas.DataFrame(quadl.table(2, 5, 12))
    assert list(frame.columns) == ["D", "value"] and list(frame.value) == [Fraction(-2, 5), -1, -2]
    frame["k4"] = list(quadl.many(zip(frame.D, itertools.repeat(4))))
    assert list(frame.k4) == [2, 11, 46]
    assert list(quadl.many(numpy.array([[5, 2], [-23, 3]]))) == [Fraction(-2, 5), -48]


def test_a_long_value():
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(4300)
    value, m = quadl.L(5, 20000), 2**20000 - 3
    assert value.numerator.bit_length() > 200000
    assert (quadl.L(5, 20000, mod=m) * value.denominator - value.numerator) % m == 0


@pytest.mark.parametrize("five", [numpy.int8(5), numpy.uint64(5), 5.0, numpy.float32(5), Fraction(5), Decimal(5), "2.2.5.1"])
def test_integers_of_any_type(five):
    assert quadl.L(five, 2) == Fraction(-2, 5)


@pytest.mark.parametrize("D", [1e17 + 3, float(2**53), -float(2**53), 2.0**53 + 2, numpy.float32(2**24 + 1), numpy.float16(2049)])
def test_a_float_that_may_be_rounded(D):
    with pytest.raises(ValueError, match="rounded"):
        quadl.L(D, 2, field=True)


@pytest.mark.parametrize("call, cause", [
    (lambda: quadl.L(20, 2), "field=True"),
    (lambda: quadl.L(10**15 + 1, 10**5), "force=True"),
    (lambda: quadl.L(5, 0), "at least 1"),
    (lambda: quadl.L(10**5000, 2), "too"),
    (lambda: quadl.L("5" * 2**21, 2), "too long"),
    (lambda: quadl.L(5.5, 2), "integer"),
    (lambda: quadl.L(float("nan"), 2), "integer"),
    (lambda: quadl.L(None, 2), "integer"),
    (lambda: quadl.L(True, 2), "integer"),
    (lambda: quadl.L('5"\n', 2), "not a number"),
    (lambda: quadl.L(5, 2, mod=0), "at least 2"),
    (lambda: quadl.L(5, 2, bernouli=True), "bernouli"),
    (lambda: quadl.L(5, 2, force="no"), "True or False"),
    (lambda: quadl.char(5.2, 1), "label"),
    (lambda: quadl.zeta(None, 2), "field"),
    (lambda: quadl.padic(5, 3, 0.5), "integer"),
    (lambda: quadl.lambda_invariant(5, 3), "twist"),
    (lambda: quadl.many([], of="chars"), "zeta"),
    (lambda: next(quadl.table(2, 9, 1)), "start = 1, stop = 9"),
    (lambda: quadl.L(5, 2, level=8), 'method="[a-z]+" serves'),
    (lambda: next(quadl.table(0, 1, 9)), "at least 1"),
])
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause) as caught:
        call()
    assert isinstance(caught.value, quadl.Error) and "ptions." not in str(caught.value)
    assert quadl.L(8, 2) == -1


def test_explain(capsys):
    lines = []
    assert quadl.L(5, 2, explain=lines.append, double_check=True) == quadl.L(5, 2, explain=True)
    assert any("double check" in line for line in lines) and "method" in capsys.readouterr().err


def test_databases(tmp_path):
    path = tmp_path / "small.db"
    subprocess.run([ROOT / "bin/gencoeffs", "--out", path, "--kmax", "4"], check=True, capture_output=True)
    try:
        quadl.use_database(path)
        assert (2, "4", 0) in quadl.database().systems
        assert quadl.coefficients(2, 4) == {0: Fraction(-2, 5)}
        with pytest.raises(quadl.DatabaseError):
            quadl.use_database(tmp_path / "missing.db")
        assert quadl.database().path == str(path)
        quadl.use_database(False)
        assert quadl.database() is None
    finally:
        quadl.use_database(True)


@pytest.mark.parametrize("page", pages_with("pycon"))
def test_documented_examples(page):
    run_examples(page, pages_with("pycon")[page], {})


def test_float_and_complex():
    for D, k in [(5, 2), (-4, 1), (1, 2), (-23, 3), (5, 2000)]:
        value = quadl.positive_L(D, k, digits=40)
        assert float(value) == complex(value) == float(value.rounded)
    for modulus in (5, 13, 16, 31, 63):
        for _, _, value in quadl.chars(modulus, 1, 2):
            if abs(complex(value).imag) < 1e-9:
                assert float(value) == complex(value).real
            else:
                with pytest.raises(TypeError, match="not real"):
                    float(value)
    assert float(quadl.Cyclotomic(8, (0, 1, 0, -1))) == pytest.approx(2**0.5)


def test_digits_warns_where_it_changes_nothing(recwarn):
    quadl.positive_L(5, 2, digits=5)
    assert not recwarn
    for call in (lambda: quadl.L(5, 2, digits=5), lambda: list(quadl.many([(5, 2)], digits=5))):
        with pytest.warns(UserWarning, match="digits= changes nothing") as caught:
            call()
        assert caught[0].filename == __file__
