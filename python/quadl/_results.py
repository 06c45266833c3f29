"""Turns what the protocol sends into what callers get."""
from __future__ import annotations

import decimal
from fractions import Fraction

from ._arguments import Option, exact
from ._child import Json
from .values import Complex, CuspStatistic, Cyclotomic, IrregularCount, LambdaCount, Padic, Polynomial, Positive


def whole(text: str) -> int:
    return int(text, 16)


def fraction(text: str) -> Fraction:
    top, _, bottom = text.partition("/")
    return Fraction(int(top, 16), int(bottom, 16)) if bottom else Fraction(int(top, 16))


def argument(x: int | str) -> int | Fraction | str:
    """An argument that a row repeats: a number, or a label."""
    if isinstance(x, int) or not x.startswith(("0x", "-0x")):
        return x
    return fraction(x) if "/" in x else whole(x)


def cyclotomic(x: Json) -> Cyclotomic:
    return Cyclotomic(x["order"], tuple(map(fraction, x["coefficients"])))


def polynomial(x: Json) -> Polynomial:
    return Polynomial(tuple(map(fraction, x)))


def integers(x: Json) -> list[int]:
    return list(map(whole, x))


def real(text: str, digits: Option) -> decimal.Decimal:
    return decimal.Decimal(text)


def real_or_complex(text: str, digits: Option) -> decimal.Decimal | Complex:
    """Read "a", "a + b*I" or "a - b*I"."""
    if not text.endswith("*I"):
        return real(text, digits)
    a, sign, b = text.removesuffix("*I").split()
    return Complex(decimal.Decimal(a), decimal.Decimal(sign + b))


def polynomial_or_real(x: Json, digits: Option) -> Polynomial | decimal.Decimal:
    return real(x, digits) if isinstance(x, str) else polynomial(x)


def positive(x: Json, digits: Option) -> Positive:
    rounded = None
    if x["rounded"]:
        context = decimal.Context(exact(digits), decimal.ROUND_HALF_EVEN, decimal.MIN_EMIN, decimal.MAX_EMAX)
        rounded = context.divide(*fraction(x["rounded"]).as_integer_ratio())
    return Positive(fraction(x["rational"]), x["pi_power"], whole(x["radicand"]), rounded)


def padic(x: Json) -> Padic:
    return Padic(fraction(x["value"]), whole(x["p"]), x["prec"])


def indexed(x: Json) -> dict[int, Fraction]:
    return {j: fraction(c) for j, c in x}


def lambda_counts(x: Json) -> list[LambdaCount]:
    return [LambdaCount(c["lambda"], c["count"], c["split"], float(c["predicted"]), c["first"] and whole(c["first"])) for c in x]


def cusp_statistics(x: Json) -> list[CuspStatistic]:
    return [CuspStatistic(row["statistic"], row["from"], row["to"], row["value"]) for row in x]


def irregular_counts(x: Json) -> list[IrregularCount]:
    return [IrregularCount(c["pairs"], c["count"], float(c["observed"]), float(c["predicted"])) for c in x]
