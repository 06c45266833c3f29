"""The public functions that give one result. To add one, write its Entry and its def here, and export it."""
from __future__ import annotations

import os
from decimal import Decimal
from fractions import Fraction

from . import _arguments as given
from . import _results as result
from ._arguments import Field, Integer, Label, Option, discriminant, integer, optional
from ._catalog import Entry
from ._child import PROTOCOL, shared
from ._request import ask
from .values import CuspStatistic, Cyclotomic, Database, IrregularCount, LambdaCount, Padic, Polynomial, Positive

_L = Entry("L", {"D": discriminant, "k": integer}, result.fraction)


def L(D: Integer, k: Integer, **options: Option) -> Fraction:
    """L(χ_D, 1−k), for a fundamental discriminant D or 1. With field=True or imprimitive=True, for other D."""
    return _L(options, D, k)


_bernoulli = Entry("bernoulli", {"D": discriminant, "k": integer}, result.fraction, op="L", switch="bernoulli")


def bernoulli(D: Integer, k: Integer, **options: Option) -> Fraction:
    """The generalized Bernoulli number B_{k,χ_D}, for k ≥ 0. D = 1 gives B_k, with B_1 = −1/2."""
    return _bernoulli(options, D, k)


_zeta = Entry("zeta", {"field": given.field, "k": integer}, result.fraction)


def zeta(field: Field, k: Integer, **options: Option) -> Fraction:
    """ζ_K(1−k). K is Q(√d) for an integer d, or "zeta32", "zeta32+", or the field of a list of Conrey labels."""
    return _zeta(options, field, k)


_cohen = Entry("cohen", {"k": integer, "n": integer}, result.fraction)


def cohen(k: Integer, n: Integer, **options: Option) -> Fraction:
    """Cohen's number H(k, n), for any n ≥ 0. H(1, n) is the Hurwitz class number."""
    return _cohen(options, k, n)


_positive_L = Entry("positive_L", {"D": discriminant, "k": integer}, result.positive, rounds=True)


def positive_L(D: Integer, k: Integer, **options: Option) -> Positive:
    """L(χ_D, k) exactly, where χ_D(−1) = (−1)^k. With digits=n also as a Decimal."""
    return _positive_L(options, D, k)


_positive_zeta = Entry("positive_zeta", {"field": given.field, "k": integer}, result.positive, rounds=True)


def positive_zeta(field: Field, k: Integer, **options: Option) -> Positive:
    """ζ_K(k) exactly, for a real field, named as in zeta, and even k. With digits=n also as a Decimal."""
    return _positive_zeta(options, field, k)


_hminus = Entry("hminus", {"n": integer}, result.whole)


def hminus(n: Integer, **options: Option) -> int:
    """The relative class number of Q(ζ_n)."""
    return _hminus(options, n)


_char = Entry("char", {"label": given.label, "k": integer}, result.cyclotomic)


def char(label: Label, k: Integer, **options: Option) -> Cyclotomic:
    """L(χ, 1−k) for the character with a Conrey label, "5.2" or (5, 2). Its modulus is taken as given."""
    return _char(options, label, k)


_lambda_invariant = Entry("lambda_invariant", {"D": discriminant, "p": integer, "twist": optional}, int, op="lambda")


def lambda_invariant(D: Integer, p: Integer, twist: Integer | None = None, **options: Option) -> int:
    """λ of L_p(s, χ_D ω^twist). For D < 0 the twist is 1 by default, which gives λ_p(Q(√D))."""
    return _lambda_invariant(options, D, p, twist)


_lambda_summary = Entry("lambda_summary", {"start": integer, "stop": integer, "p": integer, "twist": optional},
                        result.lambda_counts)


def lambda_summary(start: Integer, stop: Integer, p: Integer, twist: Integer | None = None,
                   **options: Option) -> list[LambdaCount]:
    """How many fields of lambda_invariants have each λ, beside the number predicted."""
    return _lambda_summary(options, start, stop, p, twist)


_padic = Entry("padic", {"D": discriminant, "p": integer, "s": given.rational, "twist": optional, "prec": optional}, result.padic)


def padic(D: Integer, p: Integer, s: Integer | Fraction, twist: Integer | None = None, prec: Integer | None = None,
          **options: Option) -> Padic:
    """L_p(s, χ_D ω^twist) modulo p^prec. By default the twist is 0 for D > 0 and 1 for D < 0, and prec is 10."""
    return _padic(options, D, p, s, twist, prec)


_irregular = Entry("irregular", {"D": discriminant, "p": integer}, list[int])


def irregular(D: Integer, p: Integer, **options: Option) -> list[int]:
    """The k < p, of the parity that fits D, for which the odd prime p divides the numerator of L(χ_D, 1−k)."""
    return _irregular(options, D, p)


_irregular_summary = Entry("irregular_summary", {"D": discriminant, "start": integer, "stop": integer}, result.irregular_counts)


def irregular_summary(D: Integer, start: Integer, stop: Integer, **options: Option) -> list[IrregularCount]:
    """How many primes from start to stop have each number of irregular k, beside Poisson's law with mean 1/2."""
    return _irregular_summary(options, D, start, stop)


_cusp = Entry("cusp", {"k": integer, "n": integer, "embedding": optional}, result.polynomial_or_real, rounds=True)


def cusp(k: Integer, n: Integer, embedding: Integer | None = None, **options: Option) -> Polynomial | Decimal:
    """c(n) of the eigenform of weight k + 1/2, as a polynomial in a. With an embedding or digits=, its real value, rounded."""
    return _cusp(options, k, n, embedding)


_cusp_polynomial = Entry("cusp_polynomial", {"k": integer}, result.polynomial)


def cusp_polynomial(k: Integer, **options: Option) -> Polynomial:
    """The minimal polynomial of a, the second coefficient of the eigenform of weight 2k and level 1."""
    return _cusp_polynomial(options, k)


_cusp_basis = Entry("cusp_basis", {"k": integer, "n": integer}, result.integers)


def cusp_basis(k: Integer, n: Integer, **options: Option) -> list[int]:
    """The n-th coefficient of each form of the integer basis of the cusp forms of weight k + 1/2."""
    return _cusp_basis(options, k, n)


_cusp_summary = Entry("cusp_summary", {"k": integer, "start": integer, "stop": integer, "embedding": optional},
                      result.cusp_statistics)


def cusp_summary(k: Integer, start: Integer, stop: Integer, embedding: Integer | None = None,
                 **options: Option) -> list[CuspStatistic]:
    """Signs, moments, a fit and a histogram of the normalised c(n), at the squarefree n from start to stop."""
    return _cusp_summary(options, k, start, stop, embedding)


_central = Entry("central", {"k": integer, "D": discriminant, "embedding": optional}, result.real, rounds=True)


def central(k: Integer, D: Integer, embedding: Integer | None = None, **options: Option) -> Decimal:
    """L(f × χ_D, k) for the eigenform f of weight 2k and level 1, rounded to 30 digits or to digits=."""
    return _central(options, k, D, embedding)


_coefficients = Entry("coefficients", {"k": integer, "N": integer, "e": optional}, result.indexed, op="coeffs")


def coefficients(k: Integer, N: Integer, e: Integer | None = None, **options: Option) -> dict[int, Fraction]:
    """The c_j of the family of bracket sums with level N, or "T", and e = (D/2), by j."""
    return _coefficients(options, k, N, e)


def conrey(characters: Integer) -> list[str]:
    """The Conrey labels of a modulus, 13, or of a Galois orbit, "13.e"."""
    return list(ask("conrey", [integer(characters)], {}))


def database() -> Database | None:
    """Describe the database in use, if there is one."""
    x = ask("database", [], {})
    return Database(x["path"], x["version"], [(k, N, e) for k, N, e in x["systems"]], x["bytes"]) if x else None


def use_database(path: str | os.PathLike[str] | bool) -> None:
    """From now on read the database at path; or none, for False; or the one that is found, for True."""
    if isinstance(path, bool):
        shared.switch(None if path else ["--no-db"])
    else:
        shared.switch(["--db", os.path.abspath(path)])


def version() -> str:
    """The version of the query command that answers."""
    return str(ask("hello", [PROTOCOL], {})["version"])


def close() -> None:
    """End the child process, and so free its memory. The next call starts another."""
    shared.close()
