"""The Python package of release 3e6de1f. If one of these tests fails, so does a user's program.

These tests never change. A later release adds its own, and takes nothing away.
"""
import dataclasses
import os
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

import quadl
import quadl.errors
import quadl.values
from pins import rows, still_takes

SIGNATURES = {
    "L": "D, k, **options",
    "bernoulli": "D, k, **options",
    "char": "label, k, **options",
    "chars": "characters, k, k_stop=None, **options",
    "close": "",
    "coefficients": "k, N, e=None, **options",
    "cohen": "k, n, **options",
    "conrey": "characters",
    "database": "",
    "hminus": "n, **options",
    "lambda_invariant": "D, p, twist=None, **options",
    "lambda_invariants": "start, stop, p, twist=None, **options",
    "lambda_summary": "start, stop, p, twist=None, **options",
    "many": "pairs, of='L', **options",
    "padic": "D, p, s, twist=None, prec=None, **options",
    "positive_L": "D, k, **options",
    "positive_zeta": "field, k, **options",
    "table": "k, start, stop, of='L', **options",
    "tables": "k_start, k_stop, start, stop, of='L', **options",
    "use_database": "path",
    "version": "",
    "zeta": "field, k, **options",
}
ERRORS = {
    "Error": Exception, "InputError": ValueError, "TooLongError": ValueError, "DatabaseError": Exception,
    "CheckError": ArithmeticError, "ServerError": RuntimeError,
}
CLASSES = {"Cyclotomic": "order, coefficients", "Padic": "value, p, prec", "Positive": "rational, pi_power, radicand, rounded=None"}
ROWS = {
    "Row": "D value", "WeightRow": "D k value", "CharacterRow": "label k value", "LambdaRow": "D invariant",
    "LambdaCount": "invariant fields split predicted first", "Database": "path version systems bytes",
}

# A repr shows the type of every part of a result, and the names of its members.
RESULTS = {
    "L(5, 2)": "Fraction(-2, 5)",
    "L(8, 2)": "Fraction(-1, 1)",
    "L('2.0.23.1', 3.0)": "Fraction(-48, 1)",
    "L('x^2+x-1', 2)": "Fraction(-2, 5)",
    "L('10^6+1', 100, mod=10**9 + 7)": "Fraction(650420806, 1)",
    "L(20, 2, field=True)": "Fraction(-2, 5)",
    "L(20, 2, imprimitive=True)": "Fraction(-6, 5)",
    "L(5, 2, bernoulli=True)": "Fraction(4, 5)",
    "L(5, 2, double_check=True, force=True, method='euler', kernel='portable', threads=1, progress=False)": "Fraction(-2, 5)",
    "L(1001, 2, method='brackets', level=4, explain=[].append, progress=[].append, mod=None)": "Fraction(-2008, 1)",
    "L(5, 2, digits=10)": "Fraction(-2, 5)",
    "bernoulli(1, 1)": "Fraction(-1, 2)",
    "bernoulli(-4, 3)": "Fraction(3, 2)",
    "zeta(5, 2)": "Fraction(1, 30)",
    "zeta('zeta32+', 2)": "Fraction(5820, 1)",
    "zeta([(7, 2)], 2)": "Fraction(-1, 21)",
    "cohen(2, 20)": "Fraction(-22, 5)",
    "hminus(37)": "37",
    "hminus(37, mod=5)": "2",
    "positive_L(5, 2)": "Positive(rational=Fraction(4, 125), pi_power=2, radicand=5, rounded=None)",
    "positive_zeta(1, 2, digits=10)": "Positive(rational=Fraction(1, 6), pi_power=2, radicand=1, rounded=Decimal('1.644934067'))",
    "char('5.2', 1)": "Cyclotomic(order=4, coefficients=(Fraction(3, 5), Fraction(1, 5)))",
    "char((6, 5), 1, primitive=True)": "Cyclotomic(order=2, coefficients=(Fraction(1, 3),))",
    "rows(chars('5.b', 2))": "[CharacterRow(label='5.4', k=2, value=Cyclotomic(order=2, coefficients=(Fraction(-2, 5),)))]",
    "[row[:2] for row in chars(3, 1, 2)]": "[('3.1', 1), ('3.2', 1), ('3.1', 2), ('3.2', 2)]",
    "conrey('13.e')": "['13.4', '13.10']",
    "rows(table(2, 5, 8))": "[Row(D=5, value=Fraction(-2, 5)), Row(D=8, value=Fraction(-1, 1))]",
    "rows(table(2, 5, 5, 'bernoulli'))": "[Row(D=5, value=Fraction(4, 5))]",
    "rows(table(2, 5, 5, 'zeta'))": "[Row(D=5, value=Fraction(1, 30))]",
    "rows(table(2, 1, 2, 'cohen'))": "[Row(D=1, value=Fraction(-1, 12)), Row(D=2, value=Fraction(0, 1))]",
    "[row.D for i in (0, 1) for row in table(2, 5, 13, shard=i, shards=2)]": "[5, 8, 12, 13]",
    "rows(tables(2, 3, -3, 1))": "[WeightRow(D=1, k=2, value=Fraction(-1, 12)), WeightRow(D=-3, k=3, value=Fraction(-2, 9))]",
    "rows(many([(5, 2), (-23, 3)]))": "[Fraction(-2, 5), Fraction(-48, 1)]",
    "rows(many(pairs=[(5, 2)], of='bernoulli'))": "[Fraction(4, 5)]",
    "rows(many([(5, 2), (['7.2'], 2)], 'zeta'))": "[Fraction(1, 30), Fraction(-1, 21)]",
    "rows(many([(2, 20)], 'cohen', mod=7))": "[Fraction(4, 1)]",
    "lambda_invariant(-35, 3)": "2",
    "rows(lambda_invariants(-8, -7, 3))": "[LambdaRow(D=-8, invariant=1), LambdaRow(D=-7, invariant=0)]",
    "[(*c[:3], round(c.predicted, 2), c.first) for c in lambda_summary(-8, -7, 3)]": "[(0, 1, 0, 0.56, -7), (1, 1, 1, 0.84, -8)]",
    "type(lambda_summary(-8, -7, 3)[0]).__name__": "'LambdaCount'",
    "padic(1, 3, -20, prec=8)": "Padic(value=Fraction(41923, 9), p=3, prec=8)",
    "padic(5, 7, Fraction(1, 2), 0).prec": "10",
    "str(padic(1, 3, -20, prec=8))": "'41923/9 + O(3^8)'",
    "coefficients(2, 4)": "{0: Fraction(-2, 5)}",
    "type(version())": "<class 'str'>",
    "close()": "None",
}


def test_the_names():
    assert {*SIGNATURES, *ERRORS, *CLASSES} <= set(quadl.__all__)
    for name, base in ERRORS.items():
        error = getattr(quadl, name)
        assert error is getattr(quadl.errors, name) and issubclass(error, base) and issubclass(error, quadl.Error)
    for name, members in CLASSES.items():
        value = getattr(quadl, name)
        assert value is getattr(quadl.values, name) and dataclasses.is_dataclass(value) and still_takes(value, members)
    for name, members in ROWS.items():
        assert getattr(quadl.values, name)._fields == tuple(members.split())


@pytest.mark.parametrize("name", SIGNATURES)
def test_the_signatures(name):
    assert still_takes(getattr(quadl, name), SIGNATURES[name])


@pytest.mark.filterwarnings("ignore:.*digits")
@pytest.mark.parametrize("call", RESULTS)
def test_the_results(call):
    assert repr(eval(call, {**vars(quadl), "rows": rows, "Fraction": Fraction})) == RESULTS[call]


def test_results_compare_hash_and_convert():
    assert {quadl.positive_L(5, 2, digits=3)} == {quadl.Positive(Fraction(4, 125), 2, 5, Decimal("0.706"))}
    assert {quadl.padic(5, 7, 1, prec=1)} == {quadl.Padic(Fraction(4), 7, 1)}
    assert complex(quadl.char("5.2", 1)) == pytest.approx(0.6 + 0.2j)


def test_the_errors():
    with pytest.raises(quadl.InputError):
        quadl.L(20, 2)
    with pytest.raises(quadl.TooLongError):
        quadl.L(10**15 + 1, 10**5)
    for stream, before in [(quadl.many([(8, 2), (20, 2), (8, 2)]), [-1]), (quadl.table(2, 5, 12, mod=5), [(8, 4), (12, 3)])]:
        got = []
        with pytest.raises(quadl.InputError):
            got.extend(stream)
        assert got == before


def test_the_database(tmp_path):
    path = tmp_path / "small.db"
    gencoeffs = Path(os.environ["QUADL_QUERY"]).with_name("gencoeffs")
    subprocess.run([gencoeffs, "--out", path, "--kmax", "4"], check=True, capture_output=True)
    try:
        assert quadl.use_database(path) is None
        found = quadl.database()
        assert type(found) is quadl.values.Database and found.path == str(path) and (2, "4", 0) in found.systems
        assert {type(found.version), type(found.bytes)} == {int}
        with pytest.raises(quadl.DatabaseError):
            quadl.use_database(tmp_path / "missing.db")
        quadl.use_database(False)
        assert quadl.database() is None
    finally:
        quadl.use_database(True)


def test_the_module_runs_the_command():
    folder = Path(quadl.__file__).parents[1]
    assert subprocess.check_output([sys.executable, "-m", "quadl", "-23", "3"], cwd=folder) == b"-48\n"
