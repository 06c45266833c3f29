"""quadl.sage against Sage's own slow functions: `make test-sage`."""
import inspect
import itertools
import re
from pathlib import Path

import pytest
import sage.all
from cysignals.alarm import AlarmInterrupt, alarm
from sage.all import (
    CC, GF, QQ, RR, SR, ZZ, CyclotomicField, DirichletGroup, NumberField, QQbar, Qp, QuadraticField, Zmod, kronecker_character,
    parallel, pari, pi, polygen, quadratic_L_function__exact, sqrt,
)
from sage.repl.preparse import preparse

import quadl
import quadl.sage as qs
from helpers import ROOT, Venv, pages_with, run_examples, vectors
from pins import parameters
from quadl._catalog import ENTRIES
from test_catalog import EXAMPLES
from test_sage_released import kind

x = polygen(QQ)


@pytest.mark.parametrize("modulus", range(1, 101))
def test_every_character(modulus):
    for chi in DirichletGroup(modulus):
        for k in (1, 2, 3, 4):
            value, want = qs.bernoulli(chi, k), chi.bernoulli(k)
            assert value == want and value.parent() is chi.base_ring()
            assert qs.L(chi, k) == (-want / k)


def test_other_rings_and_embeddings():
    twelfth = CyclotomicField(12)
    groups = [
        DirichletGroup(13, twelfth, zeta=twelfth.gen() ** 5), DirichletGroup(13, CyclotomicField(36)), DirichletGroup(7, QQbar),
        DirichletGroup(13, CyclotomicField(12, embedding=CC.zeta(12) ** 7)), DirichletGroup(7, CyclotomicField(3)),
        DirichletGroup(80, NumberField(x**2 + 4, "a")), DirichletGroup(24, QQ), DirichletGroup(24, ZZ),
    ]
    for chi, k in itertools.product(itertools.chain(*groups), (1, 2)):
        q, B = chi.modulus(), sage.all.bernoulli_polynomial(x, k)
        assert qs.bernoulli(chi, k) == q ** (k - 1) * sum(chi(a) * B(QQ(a) / q) for a in range(q))
    for ring in (GF(7), CC):
        with pytest.raises(ValueError, match="exact domain"):
            qs.L(DirichletGroup(7, ring).gen(), 1)


def test_a_prime_whose_least_primitive_root_is_not_the_conrey_generator():
    q = 40487  # q − 1 = 2·31·653
    for chi in list(DirichletGroup(q, CyclotomicField(62)))[1:4:2]:
        assert qs.L(chi, 1) == -sum(a * value for a, value in enumerate(chi.values())) / q


def test_labels_take_the_standard_embedding():
    assert qs.char("5.2", 1) == (CyclotomicField(4).gen() + 3) / 5
    for label, k, value in qs.chars(13, 2, primitive=True):
        assert CC(value) == pytest.approx(complex(pari(f"lfun(Mod({label[3:]}, 13), {1 - k})")))


def test_rationals():
    for D, k in [(5, 2), (-23, 3), (1001, 10), (1, 12)]:
        value = qs.L(ZZ(D), ZZ(k))
        assert value.parent() is QQ and value == quadratic_L_function__exact(1 - k, D)
    for five in (QQ(5), RR(5), QuadraticField(20), x**2 + x - 1, SR.var("t") ** 2 - 5, kronecker_character(5)):
        assert qs.L(five, 2) == QQ(-2) / 5
    assert qs.L(5, 2, mod=ZZ(7)).parent() is Zmod(7)
    assert qs.bernoulli(1, 1) == sage.all.bernoulli(1)
    assert qs.cohen(2, 20) == QQ(-22) / 5
    assert [(D.parent(), value.parent()) for D, value in qs.table(2, 8, 8)] == [(ZZ, QQ)]
    assert list(qs.tables(2, 3, -3, 1)) == [(1, 2, QQ(-1) / 12), (-3, 3, QQ(-2) / 9)]
    assert list(qs.many([(ZZ(5), 2), (8, 2)])) == [QQ(-2) / 5, -1]
    assert qs.coefficients(2, 4) == {0: QQ(-2) / 5}
    for bad in (RR(10**17 + 3), QQ(1) / 2, ZZ(20), CyclotomicField(5)):
        with pytest.raises(ValueError):
            qs.L(bad, 2)


def test_fields():
    assert qs.zeta(QQ, 2) == QQ(-1) / 12 and qs.zeta(QuadraticField(5), 2) == QQ(1) / 30
    assert qs.zeta(CyclotomicField(23), 1) == 0 and qs.zeta(CyclotomicField(6), 1) == QQ(-1) / 6
    assert qs.zeta(DirichletGroup(7).gen() ** 2, 2) == QQ(-1) / 21
    assert qs.hminus(CyclotomicField(23)) == qs.hminus(23) == 3
    subfields = [f for n in (7, 16, 24, 40, 63, 91) for d in (3, 4, 6) for f in pari(f"Vec(polsubcyclo({n}, {d}, 'x), 0)")
                 if pari(f).type() == "t_POL"]
    subfields += [pari("polsubcyclo(7, 3)"), pari("polsubcyclo(9, 3)"), pari("polsubcyclo(11, 5)")]
    assert len(subfields) > 20
    for f in subfields:
        assert RR(qs.zeta(NumberField(QQ["x"](f), "a"), 2)) == pytest.approx(float(f.lfun(-1)), rel=1e-12)
    assert qs.zeta(QuadraticField(2).extension(x**2 - 3, "b"), 2) == 1
    with pytest.raises(ValueError, match="not abelian"):
        qs.zeta(NumberField(x**3 - 2, "a"), 2)


def test_positive_values():
    assert bool(qs.positive_L(5, 2) == 4 * pi**2 * sqrt(5) / 125) and bool(qs.positive_zeta(QQ, 4) == sage.all.zeta(4))


def test_padic_values():
    for D, p, twist, s, value in ([QQ(cell) for cell in row] for row in vectors("padic")):
        got = qs.padic(D, p, s, twist, prec=8)
        assert got.precision_absolute() == 8 and got == Qp(ZZ(p), 30)(value)
    assert qs.lambda_invariant(QuadraticField(-35), 3) == qs.lambda_invariant(kronecker_character(-35), 3) == 2
    assert list(qs.lambda_invariants(-8, -7, 3)) == [(-8, 1), (-7, 0)]


def test_parallel_and_alarm():
    assert qs.L(8, 2) == -1
    assert sorted(value for _, value in parallel(2)(lambda D: qs.L(D, 2))([8, 12, 13])) == [-2, -2, -1]
    with pytest.raises(AlarmInterrupt):
        alarm(0.3)
        qs.L(10**17 + 13, 400, force=True, threads=1)
    assert qs.L(8, 2) == -1


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed(source, wheel, tmp_path):
    venv = Venv(tmp_path, wheel if source == "wheel" else f"git+file://{ROOT}", "--system-site-packages")
    script = """
import shutil, sys, quadl.sage
from sage.all import DirichletGroup
print(quadl.sage.L(DirichletGroup(5).gen(), 1), quadl.__file__.startswith(sys.prefix), shutil.which("go"))
"""
    tools = tmp_path / "tools"  # Sage runs some programs as it starts
    tools.mkdir()
    for program in Path("/usr/bin").iterdir():
        if program.name != "go":
            (tools / program.name).symlink_to(program)
    assert venv.run("-c", script, path=f":{tools}") == "1/5*zeta4 + 3/5 True None"


@pytest.mark.parametrize("page", pages_with("sage"))
def test_documented_examples(page):
    text = re.sub(r"(?m)^\.\.\.\.: ", "... ", re.sub("(?m)^sage: ", ">>> ", pages_with("sage")[page]))
    run_examples(page, text, dict(vars(sage.all)), lambda source: preparse(source) + "\n")


def test_inexact_coefficients_are_refused():
    t = SR.var("t")
    rings = [RR, CC, sage.all.RDF, Qp(7), GF(7)]
    for bad in [t**2 - 5.0, t**2 - RR(5), RR(1) * t**2 - 5, Qp(7)(5), *(polygen(ring) ** 2 - 5 for ring in rings)]:
        for function in (qs.L, qs.zeta):
            with pytest.raises(ValueError, match="expected"):
                function(bad, 2)


def test_a_dirichlet_group():
    for group in (DirichletGroup(13), DirichletGroup(24, QQ), DirichletGroup(1)):
        assert list(qs.chars(group, 2, 3)) == [(chi, k, -chi.bernoulli(k) / k) for k in (2, 3) for chi in group]
    assert qs.zeta(DirichletGroup(5, QQ), 2) == QQ(1) / 30 and qs.zeta(DirichletGroup(1), 2) == QQ(-1) / 12


@pytest.mark.parametrize("p", [2, 3, 5])
def test_a_padic_s_gives_only_the_digits_that_it_determines(p):
    sharp = False
    for D, known, s in itertools.product([1, 5, 8, 12, -3, -4, -8, -23], [1, 2, 4], [0, 2, 3, 1 + p, 1 + p * p]):
        twist = 2 if (D, p) == (5, 5) else None
        try:
            got = qs.padic(D, p, Qp(p)(s, absprec=known), twist)
        except ValueError:
            assert (s - 1) % p**known == 0 and (D, p) in [(1, p), (-4, 2), (-3, 3), (5, 5)]
            continue
        values = [qs.padic(D, p, s + j * p**known, twist) for j in range(-2, 4)]
        assert all(value == got for value in values)
        sharp |= any((value - values[0]).valuation() == got.precision_absolute() for value in values)
    assert sharp
    assert qs.padic(5, p, Qp(p)(0), prec=30).precision_absolute() == 30
    with pytest.raises(ValueError, match="must lie in"):
        qs.padic(5, 7, Qp(p)(2))


def test_digits_warns():
    with pytest.warns(UserWarning, match="digits"):
        qs.positive_L(5, 2, digits=5)


def test_the_functions_are_those_of_python():
    functions = [name for name in quadl.__all__ if inspect.isfunction(getattr(quadl, name))]
    assert sorted(qs.__all__) == sorted(functions)
    assert [parameters(getattr(qs, name)) for name in functions] == [parameters(getattr(quadl, name)) for name in functions]


@pytest.mark.parametrize("name, options", [(name, {}) for name in ENTRIES] + [
    ("L", {"mod": 7}), ("hminus", {"mod": 5}), ("cusp", {"mod": 11}), ("cusp", {"digits": 50})])
def test_many_and_rows_take_every_function(name, options):
    args = EXAMPLES[name]
    want = getattr(qs, name)(*args, **options)
    got = list(qs.many([args], name, **options))
    if not name.endswith("summary"):
        got += [row[-1] for row in qs.rows(name, *args, **options)]
        assert len(got) == 2
    assert got and all(value == want and kind(value) == kind(want) for value in got)


def test_fields_and_refusals_in_many_and_rows():
    refused = []
    fields = [QuadraticField(5), CyclotomicField(5), 20, x**2 - 2]
    assert list(qs.many([(K, 2) for K in fields], refused=refused.append)) == [QQ(-2) / 5, None, None, -1]
    assert [refusal.args[0] for refusal in refused] == fields[1:3]
    assert list(qs.rows("irregular", QQ, range(30, 40))) == [(1, 31, []), (1, 37, [32])]
    assert kind(qs.irregular(QuadraticField(-1), 19)) == (list, [ZZ])
    assert list(qs.table(2, 5, 8, mod=5, refused=refused.append)) == [(8, 4)] and refused[-1].args == (5, 2)


def test_chars_of_a_group_passes_over_refused_rows():
    group, refused = DirichletGroup(5), []
    assert len(list(qs.chars(group, 2, mod=5, refused=refused.append))) == 3
    assert [refusal.args for refusal in refused] == [(group.gen() ** 2, 2)]


def test_cusp_forms():
    assert qs.cusp(6, 5) == 120 and qs.cusp(6, 5).parent() is QQ and qs.cusp(6, 5, mod=7).parent() is Zmod(7)
    assert qs.cusp_polynomial(15) == sage.all.CuspForms(1, 30).hecke_polynomial(2, "a")
    c = qs.cusp(15, 4)
    a = c.parent().gen()
    assert c == -a / 2016 - QQ(58) / 21 and a.minpoly("a") == qs.cusp_polynomial(15) and qs.cusp(15, 1).parent() is c.parent()
    assert qs.cusp(15, 12) == a + 2**14  # Shimura's formula at D = −3, where χ(2) = −1
    assert qs.cusp(15, 4, mod=11) ** 2 == qs.cusp(15, 4, mod=11).parent()((c**2).list())
    assert abs(qs.cusp(15, 4, 2, digits=40) - c.complex_embeddings(200)[1]) < 1e-38
    assert [value.parent() for value in qs.many([(6, 4), (15, 4)], "cusp")] == [QQ, c.parent()]
    assert kind(qs.cusp_basis(12, 5)) == (list, [ZZ, ZZ]) and qs.cusp_basis(12, 5, mod=7)[0].parent() is Zmod(7)
    assert str(qs.central(6, QuadraticField(5), digits=25)) == "1.632375257465200276081685"


def test_values_at_any_integer():
    for digits in (1, 15, 30, 1000):
        value = qs.value(QuadraticField(-1), 2, digits=digits)
        assert abs(value - sage.all.catalan.n(digits=digits + 5)) < QQ(10) ** -digits
        assert str(value) == str(quadl.value(-4, 2, digits=digits)) or digits == 1  # Sage shows two digits at least
    assert abs(qs.value_zeta(CyclotomicField(5), 2) - RR(pari("lfun(polcyclo(5), 2)"))) < 1e-14
    assert abs(qs.value_residue(x**2 + 1) - pi.n(200) / 4) < 1e-29
    assert abs(qs.value_derivative(kronecker_character(5), 0) - ((1 + sqrt(5)) / 2).log().n(200)) < 1e-29
    assert qs.value((5, 2), 2) == qs.value("5.2", 2) == qs.value_char("5.3", 2).conjugate()


def test_values_of_characters_are_in_their_rings_embedding():
    twelfth = CyclotomicField(12)
    groups = [
        DirichletGroup(1), DirichletGroup(15), DirichletGroup(13, twelfth, zeta=twelfth.gen() ** 5), DirichletGroup(7, QQbar),
        DirichletGroup(13, CyclotomicField(12, embedding=CC.zeta(12) ** 7)), DirichletGroup(5, QuadraticField(-1)),
    ]
    for chi in itertools.chain(*groups):
        want = sum(CC(chi(n)) / n**12 for n in range(1, 40))
        assert abs(qs.value(chi, 12) - want) < 1e-14 and list(qs.many([(chi, 12)], "value_char")) == [qs.value(chi, 12)]
    with pytest.raises(quadl.InputError, match="no embedding"):
        qs.value(DirichletGroup(5, NumberField(x**2 + 4, "a")).gen(), 2)


def test_hardy():
    t, want = SR.var("t"), qs.hardy("x^2+x+41")
    assert abs(want - 6.6395) < 1e-4 and list(qs.many([x**2 + x + 41], "hardy")) == [want]
    assert qs.hardy(t**2 + t + 41) == qs.hardy(ZZ["n"]([41, 1, 1])) == want and qs.hardy(4 * x**2 - 2 * x + 41) > 0
    for f in (x**2 / 2 + 1, RR["x"]([1, 0, 1]), GF(7)["x"]([1, 0, 1]), x**3 + 2):
        with pytest.raises(quadl.InputError):
            qs.hardy(f)
