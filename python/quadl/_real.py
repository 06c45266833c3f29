"""The public functions for values at any integer. Each gives 30 digits, or as many as digits= asks for, correctly rounded."""
from __future__ import annotations

import re
from decimal import Decimal

from . import _arguments as given
from . import _results as result
from ._arguments import Field, Integer, Label, Option, discriminant, integer
from ._catalog import Entry
from .values import Complex

_value = Entry("value", {"D": discriminant, "s": integer}, result.real, rounds=True)
_derivative = Entry("value_derivative", _value.parameters, result.real, rounds=True)
_char = Entry("value_char", {"label": given.complex_label, "s": integer}, result.real_or_complex, rounds=True)
_char_derivative = Entry("value_char_derivative", _char.parameters, result.real_or_complex, rounds=True)
_zeta = Entry("value_zeta", {"field": given.field, "s": integer}, result.real, rounds=True)
_residue = Entry("value_residue", {"field": given.field}, result.real, rounds=True)
_hardy = Entry("hardy", {"polynomial": given.quadratic}, result.real, switch="notes", rounds=True)


def _is_label(x: object) -> bool:
    return isinstance(x, (tuple, list)) or isinstance(x, str) and re.fullmatch(r"\d+\.\d+", x) is not None


def value(D: Integer | Label, s: Integer, **options: Option) -> Decimal | Complex:
    """L(χ_D, s) at any integer s but a pole. With a Conrey label for D, it is value_char."""
    return _char(options, D, s) if _is_label(D) else _value(options, D, s)


def value_derivative(D: Integer | Label, s: Integer, **options: Option) -> Decimal | Complex:
    """L′(χ_D, s) at a trivial zero s. With a Conrey label for D, it is value_char_derivative."""
    return _char_derivative(options, D, s) if _is_label(D) else _derivative(options, D, s)


def value_char(label: Label, s: Integer, **options: Option) -> Decimal | Complex:
    """L(χ, s) for the character with a Conrey label: a Decimal if it is real, and otherwise a pair of them."""
    return _char(options, label, s)


def value_char_derivative(label: Label, s: Integer, **options: Option) -> Decimal | Complex:
    """L′(χ, s) at a trivial zero s, for the character with a Conrey label."""
    return _char_derivative(options, label, s)


def value_zeta(field: Field, s: Integer, **options: Option) -> Decimal:
    """ζ_K(s) at any integer s but 1, for a field that is named as in zeta."""
    return _zeta(options, field, s)


def value_residue(field: Field, **options: Option) -> Decimal:
    """The residue of ζ_K at s = 1."""
    return _residue(options, field)


def hardy(polynomial: str, **options: Option) -> Decimal:
    """The Hardy–Littlewood constant of a polynomial such as "x^2+x+41", as Bateman and Horn normalise it.

    Many tables give half of it. It warns if its digits assume the GRH.
    """
    return _hardy(options, polynomial)
