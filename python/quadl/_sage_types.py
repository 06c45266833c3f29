"""Converts between Sage's types and those of the Python functions."""
from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, Callable

from sage.all import QQ, ZZ, ComplexField, CyclotomicField, Infinity, NumberField, Qp, RealField, Zmod, pi, sqrt
from sage.modular.dirichlet import DirichletCharacter, DirichletGroup_class
from sage.rings.number_field.number_field import NumberField_cyclotomic, NumberField_generic
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.symbolic.expression import Expression

import quadl

from . import _arguments, _conrey
from ._arguments import exact, warn
from ._catalog import Encoder
from ._conrey import Sage
from .errors import InputError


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


def _exact_polynomial(x: Sage) -> Sage:
    """A symbolic polynomial as a Polynomial, and anything else as it is. A polynomial must be exact."""
    if isinstance(x, Expression) and x.variables():
        if _has_inexact_number(x):
            raise InputError(f"expected exact rational coefficients, but got {x}")
        x = x.polynomial(QQ)
    if isinstance(x, Polynomial):
        if not x.base_ring().is_exact() or x.base_ring().characteristic() != 0 or any(map(_has_inexact_number, x)):
            raise InputError(f"expected exact rational coefficients, but got {x} over {x.base_ring()}")
    return x


def _quadratic(x: Sage) -> Sage:
    """What quadl.hardy takes for a polynomial."""
    x = _exact_polynomial(x)
    if not isinstance(x, Polynomial):
        return x
    if not all(c in ZZ for c in x):
        raise InputError(f"expected integer coefficients, but got {x}")
    return str(ZZ["x"](x.list()))


def _complex_label(x: Sage) -> Sage:
    return _conrey.of_complex_character(x) if isinstance(x, DirichletCharacter) else x


def _character_or_discriminant(x: Sage) -> Sage:
    """What quadl.value takes. A pair is a Conrey label."""
    return _complex_label(x) if isinstance(x, (DirichletCharacter, tuple, list)) else _discriminant(x)


def _field(x: Sage) -> Sage:
    """What quadl.zeta takes for a field, its polynomial or a list of its characters."""
    x = _exact_polynomial(x)
    if isinstance(x, Polynomial):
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
        raise InputError(f"{x} is not quadratic: only the zeta functions take such a field")
    return _field(x)


def _at_root(value: quadl.Cyclotomic, root: Sage) -> Sage:
    coefficients, ring = [_rational(c) for c in value.coefficients], root.parent()
    if isinstance(ring, NumberField_cyclotomic) and root == ring.gen():
        return ring(coefficients)
    return ring.fraction_field()(QQ["z"](coefficients)(root))


def _cyclotomic(value: quadl.Cyclotomic) -> Sage:
    return CyclotomicField(value.order)([_rational(c) for c in value.coefficients])


def _bits(options: dict[str, Any]) -> int:
    """The precision at which Sage shows just the digits that were asked for."""
    return math.ceil(exact(options.get("digits") or 30) * math.log2(10)) + 1


@lru_cache(maxsize=None)
def _hecke_polynomial(k: Sage) -> Sage:
    return QQ["a"]([_rational(c) for c in quadl.cusp_polynomial(k, force=True).coefficients])  # cheaper than any c(n)


@lru_cache(maxsize=None)
def _hecke_field(k: Sage) -> Sage:
    return NumberField(_hecke_polynomial(k), "a", check=False)  # the server refuses c(n) if this is reducible


def _polynomial(x: quadl.Polynomial, of: str, options: dict[str, Any], k: Sage) -> Sage:
    """The polynomial of a; or c(n), which lies in Q(a), or under mod= in a quotient ring."""
    coefficients = list(map(_converter(options), x.coefficients))
    ring = coefficients[0].parent()["a"]
    if of == "cusp_polynomial":
        return ring(coefficients)
    if len(coefficients) == 1:
        return coefficients[0]
    return (_hecke_field(k) if ring.base_ring() is QQ else ring.quotient(ring(_hecke_polynomial(k)), "a"))(coefficients)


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


def _result(x: Any, of: str, options: dict[str, Any], args: tuple[Sage, ...] = ()) -> Sage:
    """The Sage form of a result of any function, by its type. Only cusp needs the args, for its k."""
    if isinstance(x, quadl.Polynomial):
        return _polynomial(x, of, options, args[0] if args else options.get("k"))
    if isinstance(x, Decimal):
        return RealField(_bits(options))(str(x))
    if isinstance(x, quadl.Complex):
        return ComplexField(_bits(options))(str(x.real), str(x.imag))
    if type(x) is int and (of not in ("hminus", "cusp_basis") or options.get("mod") is None):
        return ZZ(x)
    if isinstance(x, (int, Fraction)):
        return _converter(options)(Fraction(x))
    if isinstance(x, list):
        return [_result(part, of, options) for part in x]
    if isinstance(x, dict):
        return {ZZ(j): _result(part, of, options) for j, part in x.items()}
    convert = _CONVERSIONS.get(type(x))
    return convert(x) if convert else x


_CONVERSIONS: dict[type, Callable[[Any], Sage]] = {quadl.Cyclotomic: _cyclotomic, quadl.Positive: _positive, quadl.Padic: _padic}


def _argument(encode: Encoder, x: Sage) -> Sage:
    """An argument of many or rows. Their values do not lie in a character's own ring, so a character is no D there."""
    if encode is _arguments.discriminant and not isinstance(x, DirichletCharacter):
        return _discriminant(x)
    prepare = _PREPARATIONS.get(encode)
    return prepare(x) if prepare else x


_PREPARATIONS: dict[Encoder, Callable[[Sage], Sage]] = {
    _arguments.field: _field, _arguments.complex_label: _complex_label, _arguments.quadratic: _quadratic,
}
