"""The functions of quadl with Sage's types; see their help there for the arguments.

    sage: import quadl.sage as qs
    sage: qs.L(DirichletGroup(5).gen(), 1)
    1/5*zeta4 + 3/5

A D may also be a quadratic field or its polynomial. With mod=m a rational result lies in Zmod(m).
"""
from __future__ import annotations

from typing import Any, Iterable, Iterator

from sage.all import QQ, ZZ, Infinity
from sage.modular.dirichlet import DirichletCharacter, DirichletGroup_class
from sage.rings.number_field.number_field import NumberField_cyclotomic
from sage.rings.padics.padic_generic_element import pAdicGenericElement

import quadl

from . import _conrey, arrays, close, conrey, cusp_summary, database, lambda_summary, use_database, version
from ._arguments import Option, exact
from ._catalog import find
from ._conrey import Sage
from ._sage_types import (
    _argument, _at_root, _character_or_discriminant, _complex_label, _converter, _cyclotomic, _discriminant, _field, _padic,
    _positive, _quadratic, _result,
)
from ._streams import prepared_many, take_listener
from .errors import InputError, TooLongError

__all__ = [
    "L", "arrays", "bernoulli", "central", "char", "chars", "close", "coefficients", "cohen", "conrey", "cusp", "cusp_basis",
    "cusp_polynomial", "cusp_summary", "database", "hardy", "hminus", "irregular", "irregular_summary", "lambda_invariant",
    "lambda_invariants", "lambda_summary", "many", "padic", "positive_L", "positive_zeta", "rows", "table", "tables",
    "use_database", "value", "value_char", "value_char_derivative", "value_derivative", "value_residue", "value_zeta",
    "version", "zeta",
]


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


def value(D: Sage, s: Sage, **options: Option) -> Sage:
    """L(χ, s) at any integer s, as a real or complex number. A DirichletCharacter is taken in its ring's embedding."""
    return _result(quadl.value(_character_or_discriminant(D), s, **options), "value", options)


def value_derivative(D: Sage, s: Sage, **options: Option) -> Sage:
    """L′(χ, s) at a trivial zero s, for what value takes."""
    return _result(quadl.value_derivative(_character_or_discriminant(D), s, **options), "value", options)


def value_char(label: Sage, s: Sage, **options: Option) -> Sage:
    """L(χ, s) for a Conrey label or a DirichletCharacter."""
    return _result(quadl.value_char(_complex_label(label), s, **options), "value", options)


def value_char_derivative(label: Sage, s: Sage, **options: Option) -> Sage:
    """L′(χ, s) at a trivial zero s, for a Conrey label or a DirichletCharacter."""
    return _result(quadl.value_char_derivative(_complex_label(label), s, **options), "value", options)


def value_zeta(field: Sage, s: Sage, **options: Option) -> Sage:
    """ζ_K(s) at any integer s but 1, for a field as in zeta."""
    return _result(quadl.value_zeta(_field(field), s, **options), "value", options)


def value_residue(field: Sage, **options: Option) -> Sage:
    """The residue of ζ_K at s = 1."""
    return _result(quadl.value_residue(_field(field), **options), "value", options)


def hardy(polynomial: Sage, **options: Option) -> Sage:
    """The Hardy–Littlewood constant of a quadratic polynomial with integer coefficients."""
    return _result(quadl.hardy(_quadratic(polynomial), **options), "hardy", options)


def hminus(n: Sage, **options: Option) -> Sage:
    """The relative class number of Q(ζ_n), given as n or as a CyclotomicField."""
    if isinstance(n, NumberField_cyclotomic):
        n = n.gen().multiplicative_order()
    return _result(quadl.hminus(n, **options), "hminus", options)


def table(k: Sage, start: Sage, stop: Sage, of: str = "L", **options: Option) -> Iterator[tuple[Sage, Sage]]:
    """Yield (D, L(χ_D, 1−k)), with both ends included."""
    convert = _converter(options)
    return ((ZZ(D), convert(value)) for D, value in quadl.table(k, start, stop, of, **options))


def tables(k_start: Sage, k_stop: Sage, start: Sage, stop: Sage, of: str = "L",
           **options: Option) -> Iterator[tuple[Sage, Sage, Sage]]:
    """Yield (D, k, value) for each k in turn."""
    convert = _converter(options)
    return ((ZZ(D), ZZ(k), convert(value)) for D, k, value in quadl.tables(k_start, k_stop, start, stop, of, **options))


def many(pairs: Iterable[Sage], of: str = "L", **options: Option) -> Iterator[Sage]:
    """Yield the value of any function at each tuple of arguments, in order."""
    return prepared_many(pairs, of, dict(options), _argument, lambda x, args: _result(x, of, options, args))


def rows(of: str, *args: Sage, **options: Option) -> Iterator[tuple[Sage, ...]]:
    """Yield the arguments and the value of any function, where any argument may be a range."""
    prepared = [*map(_argument, find(of).parameters.values(), args), *args[len(find(of).parameters):]]
    return ((*(_result(arg, "", {}) for arg in row[:-1]), _result(row[-1], of, options, row))
            for row in quadl.rows(of, *prepared, **options))


def char(label: Sage, k: Sage, **options: Option) -> Sage:
    """L(χ, 1−k) for a Conrey label, in CyclotomicField(order of χ); or for a DirichletCharacter, as L does."""
    if isinstance(label, DirichletCharacter):
        return L(label, k, **options)
    return _cyclotomic(quadl.char(label, k, **options))


def _chars_of_group(group: Sage, k: Sage, k_stop: Sage, options: dict[str, Any]) -> Iterator[tuple[Sage, Sage, Sage]]:
    named = [(chi, *_conrey.of_character(chi)) for chi in group]
    if exact(k) > exact(k if k_stop is None else k_stop):
        raise InputError(f"k = {k} is above k_stop = {k_stop}")
    listener = take_listener(options)
    options.pop("skip_refused", None)
    for weight in range(exact(k), exact(k if k_stop is None else k_stop) + 1):
        for chi, label, root in named:
            try:
                value = quadl.char(label, weight, **options)
            except (InputError, TooLongError) as error:
                if listener is None:
                    raise
                listener(quadl.Refusal((chi, ZZ(weight)), error))
            else:
                yield chi, ZZ(weight), _at_root(value, root)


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


def irregular(D: Sage, p: Sage, **options: Option) -> list[Sage]:
    """The k < p for which p divides the numerator of L(χ_D, 1−k)."""
    return [ZZ(k) for k in quadl.irregular(_discriminant(D), p, **options)]


def irregular_summary(D: Sage, start: Sage, stop: Sage, **options: Option) -> Sage:
    """How many primes from start to stop have each number of irregular k."""
    return quadl.irregular_summary(_discriminant(D), start, stop, **options)


def cusp(k: Sage, n: Sage, embedding: Sage = None, **options: Option) -> Sage:
    """c(n) of the eigenform of weight k + 1/2, in QQ or in the number field of a. With an embedding or digits=, a real number."""
    return _result(quadl.cusp(k, n, embedding, **options), "cusp", options, (k,))


def cusp_polynomial(k: Sage, **options: Option) -> Sage:
    """The minimal polynomial of a, the second coefficient of the eigenform of weight 2k and level 1."""
    return _result(quadl.cusp_polynomial(k, **options), "cusp_polynomial", options)


def cusp_basis(k: Sage, n: Sage, **options: Option) -> Sage:
    """The list of the n-th coefficients of the forms of the integer basis."""
    return _result(quadl.cusp_basis(k, n, **options), "cusp_basis", options)


def central(k: Sage, D: Sage, embedding: Sage = None, **options: Option) -> Sage:
    """L(f × χ_D, k) for the eigenform f of weight 2k and level 1, as a real number."""
    return _result(quadl.central(k, _discriminant(D), embedding, **options), "central", options)


def coefficients(k: Sage, N: Sage, e: Sage = None, **options: Option) -> Sage:
    """The c_j of a family of bracket sums, by j."""
    return _result(quadl.coefficients(k, N, e, **options), "coefficients", options)
