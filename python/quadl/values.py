"""The results that are more than a Fraction."""
from __future__ import annotations

import cmath
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple


@dataclass(frozen=True)
class Cyclotomic:
    """The number Σ coefficients[i]·z^i, where z = exp(2πi/order)."""

    order: int
    coefficients: tuple[Fraction, ...]

    def __complex__(self) -> complex:
        return sum((float(c) * cmath.exp(2j * cmath.pi * i / self.order) for i, c in enumerate(self.coefficients)), 0j)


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
    split: int  # those of them with the trivial zero
    predicted: float  # fields, by Ellenberg, Jain and Venkatesh
    first: int | None  # the D nearest 0


class Database(NamedTuple):
    path: str
    version: int  # of the file's format
    systems: list[tuple[int, str, int]]  # k, N, e
    bytes: int  # of all their coefficients, uncompressed
