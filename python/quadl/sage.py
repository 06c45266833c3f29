"""The functions of quadl with Sage's types; see their help there for the arguments.

    sage: import quadl.sage as qs
    sage: qs.L(DirichletGroup(5).gen(), 1)
    1/5*zeta4 + 3/5

A D may also be a quadratic field or its polynomial. With mod=m a rational result lies in Zmod(m).
"""
from __future__ import annotations

from fractions import Fraction
from typing import Any, Callable, Iterable, Iterator

from sage.all import QQ, ZZ, CyclotomicField, Infinity, NumberField, Qp, Zmod, pi, sqrt
from sage.modular.dirichlet import DirichletCharacter, DirichletGroup_class
from sage.rings.number_field.number_field import NumberField_cyclotomic, NumberField_generic
from sage.rings.padics.padic_generic_element import pAdicGenericElement
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.symbolic.expression import Expression

import quadl

from . import _conrey, close, conrey, database, lambda_summary, use_database, version
from ._arguments import Option, exact, warn
from ._conrey import Sage
from .errors import InputError

__all__ = [
    "L", "bernoulli", "char", "chars", "close", "coefficients", "cohen", "conrey", "database", "hminus", "lambda_invariant",
    "lambda_invariants", "lambda_summary", "many", "padic", "positive_L", "positive_zeta", "table", "tables", "use_database",
    "version", "zeta",
]


def _rational(x: Fraction) -> Sage:
    return ZZ(x.numerator) / ZZ(x.denominator)


def _converter(options: dict[str, Any]) -> Callable[[Fraction], Sage]:
    """Takes a value into QQ, or into Zmod(m) under mod=m."""
    if options.get("mod") is None:
        return _rational
    ring = Zmod(exact(options["mod"]))
    return lambda x: ring(x.numerator)


def _has_inexact_number(x: Sage) -> bool:
    if not isinstance(x, Expression):
        return False
    if x.is_numeric():
        return isinstance(x.pyobject(), (float, complex)) or not x.is_exact()
    return any(map(_has_inexact_number, x.operands()))


def _field(x: Sage) -> Sage:
    """What quadl.zeta takes for a field, its polynomial or a list of its characters."""
    if isinstance(x, Expression) and x.variables():
        if _has_inexact_number(x):
            raise InputError(f"expected exact rational coefficients, but got {x}")
        x = x.polynomial(QQ)
    if isinstance(x, Polynomial):
        if not x.base_ring().is_exact() or x.base_ring().characteristic() != 0 or any(map(_has_inexact_number, x)):
            raise InputError(f"expected exact rational coefficients, but got {x} over {x.base_ring()}")
        x = NumberField(x, "a")
    if x is QQ:
        return 1
    if isinstance(x, NumberField_generic):
        if x.absolute_degree() <= 2:
            return x.absolute_discriminant()
        return f"zeta{x.gen().multiplicative_order()}" if isinstance(x, NumberField_cyclotomic) else _conrey.of_field(x)
    if isinstance(x, DirichletCharacter):
        x = [x]
    if isinstance(x, DirichletGroup_class):
        x = x.gens() or [x.one()]
    if isinstance(x, (list, tuple)):
        return [_conrey.of_character(chi)[0] if isinstance(chi, DirichletCharacter) else chi for chi in x]
    return x


def _discriminant(x: Sage) -> Sage:
    if isinstance(x, DirichletCharacter):
        if x.order() > 2 or not x.is_primitive() or x.base_ring().characteristic() != 0:
            raise InputError("this function needs a primitive character of order 1 or 2, with values of characteristic 0")
        return x.modulus() if x.is_even() else -x.modulus()
    if isinstance(x, NumberField_generic) and x.absolute_degree() > 2:
        raise InputError(f"{x} is not quadratic: only zeta and positive_zeta take such a field")
    return _field(x)


def _at_root(value: quadl.Cyclotomic, root: Sage) -> Sage:
    coefficients, ring = [_rational(c) for c in value.coefficients], root.parent()
    if isinstance(ring, NumberField_cyclotomic) and root == ring.gen():
        return ring(coefficients)
    return ring.fraction_field()(QQ["z"](coefficients)(root))


def _cyclotomic(value: quadl.Cyclotomic) -> Sage:
    return CyclotomicField(value.order)([_rational(c) for c in value.coefficients])


def _positive(x: quadl.Positive) -> Sage:
    if x.rounded is not None:
        warn("digits= changes nothing here, as the result is symbolic: call its method n(digits=...)")
    return _rational(x.rational) * pi ** x.pi_power * sqrt(ZZ(x.radicand))


def _padic(x: quadl.Padic, known: Sage = Infinity) -> Sage:
    """The digits of x = L_p(s) that are the same for every s of a class modulo p^known.

    L_p is a power series over Z_p in (1+q)^s − 1, where q is p or 4, so it gains a digit on s. For the trivial character it
    is such a series plus (1 − 1/p)/(s − 1). Then p^pole is the denominator, and moving s costs 2·pole of those digits.
    """
    pole = ZZ(x.value.denominator).valuation(x.p)
    if known < pole:
        raise InputError(f"s is known only modulo {x.p}^{known}, which determines no digit: give s more precision")
    prec = min(x.prec, known + 1 - 2 * pole)
    return Qp(x.p, prec + pole)(_rational(x.value), absprec=prec)


def L(D: Sage, k: Sage, **options: Option) -> Sage:
    """L(χ, 1−k). For a DirichletCharacter the value lies in its own ring, and its modulus is taken as given."""
    if isinstance(D, DirichletCharacter):
        label, root = _conrey.of_character(D)
        return _at_root(quadl.char(label, k, **options), root)
    return _converter(options)(quadl.L(_discriminant(D), k, **options))


def bernoulli(D: Sage, k: Sage, **options: Option) -> Sage:
    """B_{k,χ}. As in Sage, B_1 is −1/2 for D = 1, but 1/2 for the DirichletCharacter modulo 1."""
    if isinstance(D, DirichletCharacter) and k == 1 and (D.conductor() if options.get("primitive") else D.modulus()) == 1:
        value = -L(D, k, **options)
        return value.parent()(ZZ(value) % ZZ(options["mod"])) if options.get("mod") else value
    options["bernoulli"] = True
    return L(D, k, **options)


def zeta(field: Sage, k: Sage, **options: Option) -> Sage:
    """ζ_K(1−k), for any abelian number field K, its polynomial, or DirichletCharacters that generate its group."""
    return _converter(options)(quadl.zeta(_field(field), k, **options))


def cohen(k: Sage, n: Sage, **options: Option) -> Sage:
    """Cohen's number H(k, n)."""
    return _converter(options)(quadl.cohen(k, n, **options))


def positive_L(D: Sage, k: Sage, **options: Option) -> Sage:
    """L(χ_D, k) as a symbolic expression."""
    return _positive(quadl.positive_L(_discriminant(D), k, **options))


def positive_zeta(field: Sage, k: Sage, **options: Option) -> Sage:
    """ζ_K(k) as a symbolic expression."""
    return _positive(quadl.positive_zeta(_field(field), k, **options))


def hminus(n: Sage, **options: Option) -> Sage:
    """The relative class number of Q(ζ_n), given as n or as a CyclotomicField."""
    if isinstance(n, NumberField_cyclotomic):
        n = n.gen().multiplicative_order()
    h = _converter(options)(Fraction(quadl.hminus(n, **options)))
    return ZZ(h) if options.get("mod") is None else h


def table(k: Sage, start: Sage, stop: Sage, of: str = "L", **options: Option) -> Iterator[tuple[Sage, Sage]]:
    """Yield (D, L(χ_D, 1−k)), with both ends included."""
    convert = _converter(options)
    return ((ZZ(D), convert(value)) for D, value in quadl.table(k, start, stop, of, **options))


def tables(k_start: Sage, k_stop: Sage, start: Sage, stop: Sage, of: str = "L",
           **options: Option) -> Iterator[tuple[Sage, Sage, Sage]]:
    """Yield (D, k, value) for each k in turn."""
    convert = _converter(options)
    return ((ZZ(D), ZZ(k), convert(value)) for D, k, value in quadl.tables(k_start, k_stop, start, stop, of, **options))


def many(pairs: Iterable[Iterable[Sage]], of: str = "L", **options: Option) -> Iterator[Sage]:
    """Yield the value of each pair, in order. A field is given as a number or a string here."""
    return map(_converter(options), quadl.many(pairs, of, **options))


def char(label: Sage, k: Sage, **options: Option) -> Sage:
    """L(χ, 1−k) for a Conrey label, in CyclotomicField(order of χ); or for a DirichletCharacter, as L does."""
    if isinstance(label, DirichletCharacter):
        return L(label, k, **options)
    return _cyclotomic(quadl.char(label, k, **options))


def _chars_of_group(group: Sage, k: Sage, k_stop: Sage, options: dict[str, Any]) -> Iterator[tuple[Sage, Sage, Sage]]:
    named = [(chi, *_conrey.of_character(chi)) for chi in group]
    if exact(k) > exact(k if k_stop is None else k_stop):
        raise InputError(f"k = {k} is above k_stop = {k_stop}")
    for weight in range(exact(k), exact(k if k_stop is None else k_stop) + 1):
        for chi, label, root in named:
            yield chi, ZZ(weight), _at_root(quadl.char(label, weight, **options), root)


def chars(characters: Sage, k: Sage, k_stop: Sage = None, **options: Option) -> Iterator[tuple[str, Sage, Sage]]:
    """Yield (label, k, value) for each character of a modulus or a Galois orbit.

    For a DirichletGroup, yield (χ, k, value) for each of its characters, with the value as in L.
    """
    if isinstance(characters, DirichletGroup_class):
        return _chars_of_group(characters, k, k_stop, options)
    return ((row.label, ZZ(row.k), _cyclotomic(row.value)) for row in quadl.chars(characters, k, k_stop, **options))


def lambda_invariant(D: Sage, p: Sage, twist: Sage = None, **options: Option) -> Sage:
    """λ of L_p(s, χ_D ω^twist)."""
    return ZZ(quadl.lambda_invariant(_discriminant(D), p, twist, **options))


def lambda_invariants(start: Sage, stop: Sage, p: Sage, twist: Sage = None, **options: Option) -> Iterator[tuple[Sage, Sage]]:
    """Yield (D, λ), with both ends included."""
    return ((ZZ(D), ZZ(n)) for D, n in quadl.lambda_invariants(start, stop, p, twist, **options))


def padic(D: Sage, p: Sage, s: Sage, twist: Sage = None, prec: Sage = None, **options: Option) -> Sage:
    """L_p(s, χ_D ω^twist) in Qp(p), to the absolute precision prec; or to less, if a p-adic s determines less."""
    known = Infinity  # s is known modulo p^known
    if isinstance(s, pAdicGenericElement):
        if s.parent().absolute_degree() != 1 or s.parent().prime() != exact(p):
            raise InputError(f"s must lie in Zp({p}), not in {s.parent()}")
        known, s = s.precision_absolute(), QQ(s.lift())
    return _padic(quadl.padic(_discriminant(D), p, s, twist, prec, **options), known)


def coefficients(k: Sage, N: Sage, e: Sage = None, **options: Option) -> dict[Sage, Sage]:
    """The c_j of a family of bracket sums, by j."""
    convert = _converter(options)
    return {ZZ(j): convert(c) for j, c in quadl.coefficients(k, N, e, **options).items()}
