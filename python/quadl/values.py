"""The results that are more than a Fraction."""
from __future__ import annotations

import cmath
import math
import sys
from array import array
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext
from fractions import Fraction
from typing import Any, NamedTuple

from .errors import Error

_PI = Decimal("3.14159265358979323846264338327950288419716939937510")


def _leading_digits(n: int) -> Decimal:
    """n to the context's precision. Decimal(n) takes quadratic time."""
    dropped = max(n.bit_length() - 200, 0)
    return Decimal(n >> dropped) * Decimal(2) ** dropped


@dataclass(frozen=True)
class Cyclotomic:
    """The number Σ coefficients[i]·z^i, where z = exp(2πi/order)."""

    order: int
    coefficients: tuple[Fraction, ...]

    def __complex__(self) -> complex:
        terms = [float(c) * cmath.exp(2j * cmath.pi * i / self.order) for i, c in enumerate(self.coefficients)]
        return complex(math.fsum(term.real for term in terms), math.fsum(term.imag for term in terms))

    def __float__(self) -> float:
        if not self._is_real():
            raise TypeError("this value is not real: use complex()")
        return complex(self).real

    def _is_real(self) -> bool:
        """Decided exactly. A polynomial vanishes at z just if z^n − 1 divides its product with Π_{p|n} (1 − z^(n/p))."""
        n = rest = self.order
        padded = [*self.coefficients, *[Fraction(0)] * (n - len(self.coefficients))]
        difference = [padded[i] - padded[-i] for i in range(n)]  # the number minus its conjugate
        for p in range(2, n + 1):
            if rest % p == 0:
                difference = [difference[i] - difference[i - n // p] for i in range(n)]
                while rest % p == 0:
                    rest //= p
        return not any(difference)


@dataclass(frozen=True)
class Polynomial:
    """Σ coefficients[i]·a^i. Called with a number, it gives its value there."""

    coefficients: tuple[Fraction, ...]

    def __call__(self, a: Any) -> Any:
        return sum(c * a**i for i, c in enumerate(self.coefficients))

    def __str__(self) -> str:
        terms = []
        for i, c in reversed(list(enumerate(self.coefficients))):
            factors = [str(abs(c))] * (abs(c) != 1 or i == 0) + ["a" if i == 1 else f"a^{i}"] * (i > 0)
            if c:
                terms.append("-" * (c < 0) + "*".join(factors))
        return " + ".join(terms).replace("+ -", "- ") or "0"


@dataclass(frozen=True)
class Padic:
    """value + O(p^prec). The value is the least rational ≥ 0 with a power of p as denominator."""

    value: Fraction
    p: int
    prec: int

    def __str__(self) -> str:
        return f"{self.value} + O({self.p}^{self.prec})"


@dataclass(frozen=True)
class Positive:
    """rational·π^pi_power·√radicand, and that number correctly rounded if digits= was given."""

    rational: Fraction
    pi_power: int
    radicand: int
    rounded: Decimal | None = None

    def __float__(self) -> float:
        with localcontext(Context(50, Emin=MIN_EMIN, Emax=MAX_EMAX)):  # each factor alone may be far beyond a float
            rational = _leading_digits(self.rational.numerator) / _leading_digits(self.rational.denominator)
            return float(rational * _PI ** self.pi_power * _leading_digits(self.radicand).sqrt())


class Column(array):  # type: ignore[type-arg]  # array takes a type only from Python 3.12 on
    """An array.array that pandas takes as a buffer. It would read a plain one as a list, a number at a time."""

    def __array__(self, *args: Any, **keywords: Any) -> Any:
        return sys.modules["numpy"].asarray(memoryview(self), *args, **keywords)  # only NumPy's users call this


class Complex(NamedTuple):
    """A number that is not real, with each part correctly rounded."""

    real: Decimal
    imag: Decimal

    def __complex__(self) -> complex:
        return complex(self.real, self.imag)


class Row(NamedTuple):
    D: int
    value: Fraction


class WeightRow(NamedTuple):
    D: int
    k: int
    value: Fraction


class CharacterRow(NamedTuple):
    label: str
    k: int
    value: Cyclotomic


class LambdaRow(NamedTuple):
    D: int
    invariant: int


class LambdaCount(NamedTuple):
    invariant: int
    fields: int
    split: int  # the fields that have the trivial zero
    predicted: float  # fields, by Ellenberg, Jain and Venkatesh
    first: int | None  # the D nearest 0


class IrregularCount(NamedTuple):
    pairs: int  # the number of irregular k
    primes: int  # that have so many
    observed: float  # their part of all the primes
    predicted: float  # that part, by Poisson's law


class CuspStatistic(NamedTuple):
    name: str  # such as "positive", "mean_square", or "bin" for one of the histogram
    start: float  # the ends of the range of n, or the edges of a bin
    stop: float
    value: float  # an int, if it is a count


class Refusal(NamedTuple):
    args: tuple[object, ...]  # as the row would have begun, or as they were given to many
    error: Error


class Database(NamedTuple):
    path: str
    version: int  # of the file's format
    systems: list[tuple[int, str, int]]  # k, N, e
    bytes: int  # of all their coefficients, uncompressed
