"""The hand-written functions against the server's catalog; many and rows of each; and rows that are refused."""
import inspect
from fractions import Fraction

import pytest

import quadl
from quadl._arguments import optional
from quadl._catalog import ENTRIES
from quadl._request import ask

EXAMPLES = {
    "L": (5, 2), "bernoulli": (-4, 3), "zeta": ("zeta7+", 2), "cohen": (2, 20), "positive_L": (5, 2), "positive_zeta": (8, 2),
    "hminus": (37,), "char": ("5.2", 1), "lambda_invariant": (-35, 3), "lambda_summary": (-50, -3, 3),
    "padic": (5, 7, Fraction(1, 2), 2, 4), "irregular": (1, 157), "irregular_summary": (1, 3, 100), "coefficients": (6, 4),
    "cusp": (15, 4), "cusp_polynomial": (15,), "cusp_basis": (12, 5), "cusp_summary": (6, 1, 1000), "central": (12, 5, 2),
    "value": (-4, 2), "value_derivative": (5, 0), "value_char": ("5.2", 2), "value_char_derivative": ("5.2", -1),
    "value_zeta": ("zeta7+", 3), "value_residue": (5,), "hardy": ("x^2+x+41",),
}


@pytest.fixture(scope="module")
def catalog():
    return {function["name"]: function for function in ask("catalog", [], {})}


def test_every_function_of_the_catalog_is_here(catalog):
    assert {entry.op for entry in ENTRIES.values()} == set(catalog)
    assert set(ENTRIES) == set(EXAMPLES) <= set(quadl.__all__)


@pytest.mark.parametrize("name", ENTRIES)
def test_the_parameters_are_the_catalogs(name, catalog):
    entry = ENTRIES[name]
    wanted = [(part, parameter["optional"]) for parameter in catalog[entry.op]["parameters"]
              for part in (["start", "stop"] if parameter["whole"] else [parameter["name"]])]
    *written, options = inspect.signature(getattr(quadl, name)).parameters.values()
    assert options.kind is options.VAR_KEYWORD
    assert [(p.name.replace("field", "D"), p.default is None) for p in written] == wanted
    assert [(p.name, p.default is None) for p in written] == [(p, encode is optional) for p, encode in entry.parameters.items()]


@pytest.mark.parametrize("name", ENTRIES)
def test_many_and_rows_take_every_function(name, catalog):
    args, op = EXAMPLES[name], ENTRIES[name].op
    want = getattr(quadl, name)(*args)
    assert repr(list(quadl.many([args, list(args)], name))) == repr([want, want])
    if catalog[op]["result"] != "summary":
        (row,) = quadl.rows(name, *args)
        keys = sum(parameter["key"] for parameter in catalog[op]["parameters"])
        assert len(row) == keys + 1 and row[0] == args[0] and repr(row.value) == repr(want)


def test_irregular():
    assert quadl.irregular(1, 157) == [62, 110] and quadl.irregular(-4, 19) == [11]
    found = [len(row.value) for row in quadl.rows("irregular", 1, range(3, 201))]
    assert len(found) == 45
    assert [count[:2] for count in quadl.irregular_summary(1, 3, 200)] == [(n, found.count(n)) for n in range(3)]


def test_rows():
    assert list(quadl.rows("padic", 1, 5, range(3), prec=3)) == [(1, 5, s, quadl.padic(1, 5, s, prec=3)) for s in (0, 2)]
    assert list(quadl.rows("lambda", "-8..-7", p=3)) == [(-8, 3, 1), (-7, 3, 0)]
    assert [row.label for row in quadl.rows("char", "5.c", range(1, 3))] == ["5.2", "5.3"]
    assert list(quadl.rows("L", range(5, 5), 2)) == []
    for args, cause in [((range(1, 9, 2), 2), "step"), ((5,), "takes a pair"), ((5, 2, 3), "takes a pair")]:
        with pytest.raises(quadl.InputError, match=cause):
            quadl.rows("L", *args)


def test_many_takes_keywords_and_bare_arguments():
    assert list(quadl.many([23, (37,), "41"], "hminus")) == [3, 37, 121]
    assert list(quadl.many([-35, -8], "lambda", p=3)) == [2, 1]
    assert list(quadl.many([(20, 2)], "zeta", field=True)) == [Fraction(1, 30)]
    assert list(quadl.many([(5, 2)], "positive_L", digits=5)) == [quadl.positive_L(5, 2, digits=5)]
    with pytest.raises(quadl.InputError, match="p=3"):
        next(quadl.many([(-35, 3)], "lambda", p=3))


def test_many_passes_over_refused_rows():
    bad, refused = [(20, 2), (5.5, 2), (5,), (10**15 + 1, 10**5)], []
    pairs = [pair for i in range(40) for pair in [bad[i % 4]] + [(8, 2)] * i]
    assert list(quadl.many(pairs, refused=refused.append)) == [None if pair in bad else -1 for pair in pairs]
    assert [refusal.args for refusal in refused] == bad * 10
    assert [type(refusal.error) for refusal in refused[:4]] == [quadl.InputError] * 3 + [quadl.TooLongError]


def test_chars_passes_over_refused_rows():
    refused = []
    assert [row.label for row in quadl.chars(5, 2, mod=5, refused=refused.append)] == ["5.1", "5.2", "5.3"]
    assert [refusal.args for refusal in refused] == [("5.4", 2)] and "denominator" in str(refused[0].error)


def test_tables_pass_over_refused_rows():
    for stream, args in [(quadl.table, (2, 5, 12)), (quadl.tables, (2, 2, 5, 12)), (quadl.rows, ("L", "5..12", 2))]:
        refused = []
        assert [(row.D, row.value) for row in stream(*args, mod=5, refused=refused.append)] == [(8, 4), (12, 3)]
        assert [refusal.args for refusal in refused] == [(5, 2)] and "denominator" in str(refused[0].error)
    for call in (lambda: quadl.L(5, 2, refused=print), lambda: quadl.table(2, 5, 8, refused=True),
                 lambda: quadl.many([], skip_refused=True)):
        with pytest.raises(quadl.InputError, match="refused"):
            call()


def test_grh():
    D, said = -10**12 - 3, []
    assert quadl.L(D, 1, grh=True, explain=said.append) == quadl.L(D, 1, grh=False)
    assert any("GRH" in line or "Riemann" in line for line in said)
    with pytest.raises(quadl.InputError, match="True or False"):
        quadl.L(D, 1, grh="no")
