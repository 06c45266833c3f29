"""The public functions: each names an op of docs/serve.md, and converts its arguments and result."""
from __future__ import annotations

import decimal
import os
from fractions import Fraction
from typing import Any, Iterable, Iterator

from . import _arguments
from ._arguments import Field, Integer, Label, Option, integer, optional
from ._child import PROTOCOL, Json, shared
from ._request import ask, stream, stream_many
from .errors import InputError
from .values import CharacterRow, Cyclotomic, Database, LambdaCount, LambdaRow, Padic, Positive, Row, WeightRow

_TABLES = {"L": "table", "zeta": "zeta_table", "cohen": "cohen_table"}


def _fraction(text: str) -> Fraction:
    top, _, bottom = text.partition("/")
    return Fraction(int(top, 16), int(bottom, 16)) if bottom else Fraction(int(top, 16))


def _cyclotomic(x: Json) -> Cyclotomic:
    return Cyclotomic(x["order"], tuple(map(_fraction, x["coefficients"])))


def _positive(x: Json, digits: Option) -> Positive:
    rounded = None
    if x["rounded"]:
        context = decimal.Context(_arguments.exact(digits), decimal.ROUND_HALF_EVEN, decimal.MIN_EMIN, decimal.MAX_EMAX)
        rounded = context.divide(*_fraction(x["rounded"]).as_integer_ratio())
    return Positive(_fraction(x["rational"]), x["pi_power"], int(x["radicand"], 16), rounded)


def L(D: Integer, k: Integer, **options: Option) -> Fraction:
    """L(χ_D, 1−k), for a fundamental discriminant D or 1. With field=True or imprimitive=True, for other D."""
    return _fraction(ask("L", [integer(D), integer(k)], options))


def bernoulli(D: Integer, k: Integer, **options: Option) -> Fraction:
    """The generalized Bernoulli number B_{k,χ_D}, for k ≥ 0. D = 1 gives B_k, with B_1 = −1/2."""
    options["bernoulli"] = True
    return L(D, k, **options)


def zeta(field: Field, k: Integer, **options: Option) -> Fraction:
    """ζ_K(1−k). K is Q(√d) for an integer d, or "zeta32", "zeta32+", or the field of a list of Conrey labels."""
    return _fraction(ask("zeta", [_arguments.field(field), integer(k)], options))


def cohen(k: Integer, n: Integer, **options: Option) -> Fraction:
    """Cohen's number H(k, n), for any n ≥ 0. H(1, n) is the Hurwitz class number."""
    return _fraction(ask("cohen", [integer(k), integer(n)], options))


def positive_L(D: Integer, k: Integer, **options: Option) -> Positive:
    """L(χ_D, k) exactly, where χ_D(−1) = (−1)^k. With digits=n also as a Decimal."""
    return _positive(ask("positive_L", [integer(D), integer(k)], options), options.get("digits"))


def positive_zeta(field: Field, k: Integer, **options: Option) -> Positive:
    """ζ_K(k) exactly, for a real field, named as in zeta, and even k. With digits=n also as a Decimal."""
    return _positive(ask("positive_zeta", [_arguments.field(field), integer(k)], options), options.get("digits"))


def hminus(n: Integer, **options: Option) -> int:
    """The relative class number of Q(ζ_n)."""
    return int(ask("hminus", [integer(n)], options), 16)


def _op(of: str, options: dict[str, Option]) -> str:
    """The op for the function that `of` names. B_{k,χ} is L with an option, which this sets."""
    if of not in ("L", "bernoulli", "zeta", "cohen"):
        raise InputError(f'of is "L", "bernoulli", "zeta" or "cohen", not {of!r:.60}')
    if of == "bernoulli":
        options["bernoulli"] = True
    return "L" if of == "bernoulli" else of


def table(k: Integer, start: Integer, stop: Integer, of: str = "L", **options: Option) -> Iterator[Row]:
    """Yield (D, L(χ_D, 1−k)) for each fundamental D with start ≤ D ≤ stop whose sign is (−1)^k.

    of may also be "bernoulli" or "zeta"; or "cohen", for (n, H(k, n)) at every n from start to stop.
    """
    return stream(_TABLES[_op(of, options)], [integer(k), integer(k), integer(start), integer(stop)], options,
                  lambda row: Row(int(row[0], 16), _fraction(row[2])))


def tables(k_start: Integer, k_stop: Integer, start: Integer, stop: Integer, of: str = "L",
           **options: Option) -> Iterator[WeightRow]:
    """Yield (D, k, value): the table of each k from k_start to k_stop in turn."""
    return stream(_TABLES[_op(of, options)], [integer(k_start), integer(k_stop), integer(start), integer(stop)], options,
                  lambda row: WeightRow(int(row[0], 16), row[1], _fraction(row[2])))


def many(pairs: Iterable[Iterable[Field]], of: str = "L", **options: Option) -> Iterator[Fraction]:
    """Yield L(D, k) for each pair (D, k), in order, on all cores; or "bernoulli", "zeta" or "cohen" of each pair.

    The pairs are read a little ahead, and may be endless. A bad one raises its error in its turn.
    """
    first = _arguments.field if of == "zeta" else integer

    def encode(pair: Any) -> list[Json]:
        try:
            a, b = () if isinstance(pair, str) else pair
        except (TypeError, ValueError):
            raise InputError(f"expected a pair, but got {pair!r:.60}") from None
        return [first(a), integer(b)]

    return stream_many(_op(of, options), pairs, encode, options, _fraction)


def char(label: Label, k: Integer, **options: Option) -> Cyclotomic:
    """L(χ, 1−k) for the character with a Conrey label, "5.2" or (5, 2). Its modulus is taken as given."""
    return _cyclotomic(ask("char", [_arguments.label(label), integer(k)], options))


def chars(characters: Integer, k: Integer, k_stop: Integer | None = None, **options: Option) -> Iterator[CharacterRow]:
    """Yield (label, k, value) for each character of a modulus, 13, or a Galois orbit, "13.e"; for each k up to k_stop."""
    return stream("chars", [integer(characters), integer(k), integer(k if k_stop is None else k_stop)], options,
                  lambda row: CharacterRow(row[0], row[1], _cyclotomic(row[2])))


def conrey(characters: Integer) -> list[str]:
    """The Conrey labels of a modulus, 13, or of a Galois orbit, "13.e"."""
    return list(ask("conrey", [integer(characters)], {}))


def lambda_invariant(D: Integer, p: Integer, twist: Integer | None = None, **options: Option) -> int:
    """λ of L_p(s, χ_D ω^twist). For D < 0 the twist is 1 by default, which gives λ_p(Q(√D))."""
    return int(ask("lambda", [integer(D), integer(p), optional(twist)], options))


def lambda_invariants(start: Integer, stop: Integer, p: Integer, twist: Integer | None = None,
                      **options: Option) -> Iterator[LambdaRow]:
    """Yield (D, λ) for each fundamental D with start ≤ D ≤ stop whose sign is (−1)^twist."""
    return stream("lambdas", [integer(start), integer(stop), integer(p), optional(twist)], options,
                  lambda row: LambdaRow(int(row[0], 16), row[1]))


def lambda_summary(start: Integer, stop: Integer, p: Integer, twist: Integer | None = None,
                   **options: Option) -> list[LambdaCount]:
    """How many fields of lambda_invariants have each λ, beside the number predicted."""
    counts = ask("lambda_summary", [integer(start), integer(stop), integer(p), optional(twist)], options)
    return [LambdaCount(c["lambda"], c["count"], c["split"], float(c["predicted"]), c["first"] and int(c["first"], 16))
            for c in counts]


def padic(D: Integer, p: Integer, s: Integer | Fraction, twist: Integer | None = None, prec: Integer | None = None,
          **options: Option) -> Padic:
    """L_p(s, χ_D ω^twist) modulo p^prec. By default the twist is 0 for D > 0 and 1 for D < 0, and prec is 10."""
    x = ask("padic", [integer(D), integer(p), _arguments.rational(s), optional(twist), optional(prec)], options)
    return Padic(_fraction(x["value"]), int(x["p"], 16), x["prec"])


def coefficients(k: Integer, N: Integer, e: Integer | None = None, **options: Option) -> dict[int, Fraction]:
    """The c_j of the family of bracket sums with level N, or "T", and e = (D/2), by j."""
    return {j: _fraction(c) for j, c in ask("coeffs", [integer(k), integer(N), optional(e)], options)}


def database() -> Database | None:
    """Describe the database in use, if there is one."""
    x = ask("database", [], {})
    return x and Database(x["path"], x["version"], [(k, N, e) for k, N, e in x["systems"]], x["bytes"]) or None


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
