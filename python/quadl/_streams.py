"""The public functions that yield many values. Each takes refused=, a function that gets the rows that it then passes over."""
from __future__ import annotations

import sys
from binascii import a2b_base64
from collections import namedtuple
from contextlib import closing
from functools import lru_cache
from typing import Any, Callable, Generator, Iterable, Iterator, TypeVar, cast

from . import _arguments
from ._arguments import Integer, Option, integer, optional
from ._catalog import Encoder, Entry, Options, find
from ._child import Json, failure
from ._request import stream, stream_many, undecoded
from ._results import argument, cyclotomic, fraction, whole
from .errors import Error, InputError
from .values import CharacterRow, Column, LambdaRow, Refusal, Row, WeightRow

T = TypeVar("T")
Prepare = Callable[[Encoder, Any], Any]  # makes an argument fit for its encoder; quadl.sage converts fields so
Finish = Callable[[Any, tuple[Any, ...]], Any]  # converts a value, given its arguments

_TABLES = {"L": "table", "zeta": "zeta_table", "cohen": "cohen_table"}
_WORD = "l" if Column("l").itemsize == 8 else "q"  # NumPy's int64 is C's long, where that has 64 bits
_TYPECODES = {"float64": "d", "int64": _WORD, "uint64": _WORD.upper()}


def take_listener(options: Options) -> Callable[[Refusal], object] | None:
    """Replace the option refused= by the server's switch, and return its function."""
    if "skip_refused" in options:
        raise InputError("to pass over refused rows, give refused= a function, such as the append of a list")
    listener = options.pop("refused", None)
    if listener is None:
        return None
    if not callable(listener):
        raise InputError(f"refused is a function, such as the append of a list, not {listener!r:.60}")
    options["skip_refused"] = True
    return cast(Callable[[Refusal], object], listener)


def _is_refusal(row: Json) -> bool:
    return type(row) is dict and "refused" in row


def _ranged(op: str, args: list[Json], options: Options, decode: Callable[[Json], T]) -> Generator[T, None, None]:
    listener = take_listener(options)
    if listener is None:
        return stream(op, args, options, decode)

    def answered(tell: Callable[[Refusal], object]) -> Generator[T, None, None]:
        for row in stream(op, args, options, undecoded):
            if _is_refusal(row):
                tell(Refusal(tuple(map(argument, row["refused"]["args"])), failure(row["refused"])))
            else:
                yield decode(row)

    return answered(listener)


def _find_table(of: str) -> Entry[Any]:
    entry = find(of)
    if entry.op not in _TABLES:
        raise InputError(f'a table is of "L", "bernoulli", "zeta" or "cohen": for ranges of {of}, use rows("{of}", ...)')
    return entry


def _table(of: str, ends: list[Integer], options: Options, decode: Callable[[Json], T]) -> Iterator[T]:
    entry = _find_table(of)
    return _ranged(_TABLES[entry.op], [integer(end) for end in ends], entry.options(options), decode)


def table(k: Integer, start: Integer, stop: Integer, of: str = "L", **options: Option) -> Iterator[Row]:
    """Yield (D, L(χ_D, 1−k)) for each fundamental D with start ≤ D ≤ stop whose sign is (−1)^k.

    of may also be "bernoulli" or "zeta"; or "cohen", for (n, H(k, n)) at every n from start to stop.
    """
    return _table(of, [k, k, start, stop], options, lambda row: Row(whole(row[0]), fraction(row[2])))


def tables(k_start: Integer, k_stop: Integer, start: Integer, stop: Integer, of: str = "L",
           **options: Option) -> Iterator[WeightRow]:
    """Yield (D, k, value): the table of each k from k_start to k_stop in turn."""
    return _table(of, [k_start, k_stop, start, stop], options, lambda row: WeightRow(whole(row[0]), row[1], fraction(row[2])))


def arrays(k: Integer, start: Integer, stop: Integer, of: str = "L", **options: Option) -> dict[str, Column]:
    """The columns "D" and "value" of a table, as 64-bit integers and correctly rounded doubles; or integers, with mod=.

    For of="cohen" the first is "n". numpy.asarray(column) and pandas.DataFrame(columns, copy=False) make no copy.
    """
    entry = _find_table(of)
    if options.get("digits") is not None:
        raise InputError("digits= does not apply to arrays, whose values are doubles: drop it")
    blocks = _ranged("arrays", [entry.op, integer(k), integer(start), integer(stop)], entry.options(options), undecoded)
    subjects, values = Column(_TYPECODES["int64"]), Column(_TYPECODES[next(blocks)[0]])  # the first block is empty
    with closing(blocks):  # an interrupt must cancel the table, though its traceback keeps this frame
        for _, packed_subjects, packed_values in blocks:
            subjects.frombytes(a2b_base64(packed_subjects))
            values.frombytes(a2b_base64(packed_values))
    if sys.byteorder == "big":
        subjects.byteswap()
        values.byteswap()
    return {"n" if entry.op == "cohen" else "D": subjects, "value": values}


def lambda_invariants(start: Integer, stop: Integer, p: Integer, twist: Integer | None = None,
                      **options: Option) -> Iterator[LambdaRow]:
    """Yield (D, λ) for each fundamental D with start ≤ D ≤ stop whose sign is (−1)^twist."""
    return _ranged("lambdas", [integer(start), integer(stop), integer(p), optional(twist)], options,
                   lambda row: LambdaRow(whole(row[0]), row[1]))


def chars(characters: Integer, k: Integer, k_stop: Integer | None = None, **options: Option) -> Iterator[CharacterRow]:
    """Yield (label, k, value) for each character of a modulus, 13, or a Galois orbit, "13.e"; for each k up to k_stop."""
    return _ranged("chars", [integer(characters), integer(k), integer(k if k_stop is None else k_stop)],
                   find("char").options(options), lambda row: CharacterRow(row[0], row[1], cyclotomic(row[2])))


@lru_cache(maxsize=None)
def _row_type(names: tuple[str, ...]) -> Callable[..., tuple[Any, ...]]:
    return namedtuple("Row", [*names, "value"])


def rows(of: str, *args: object, **options: Option) -> Iterator[tuple[Any, ...]]:
    """Yield the arguments and the value of any function, where any argument may be a range: rows("padic", 1, 5, range(4)).

    A range is Python's, or a string such as "1..10^6" with both ends. Arguments without a value, such as a p that is no prime,
    have no row.
    """
    entry = find(of)
    bound = entry.bind(args, entry.take_keywords(options))
    encoded = [_arguments.span(arg) if isinstance(arg, range) else encode(arg) for encode, arg in bound]
    if any(isinstance(arg, range) and not arg for _, arg in bound):
        return iter(())
    names = tuple(entry.parameters)
    return _ranged("range", [entry.op, *encoded], entry.options(options),
                   lambda row: _row_type(names[:len(row) - 1])(*map(argument, row[:-1]), entry.decode(row[-1], options)))


def many(pairs: Iterable[Any], of: str = "L", **options: Option) -> Iterator[Any]:
    """Yield L(D, k) for each pair (D, k), in order, on all cores; or any other function of each tuple of its arguments.

    The pairs are read a little ahead, and may be endless. A bad one raises its error in its turn. With refused=,
    None stands in its place, so that values and pairs stay in step.
    """
    return prepared_many(pairs, of, options, lambda encode, arg: arg, lambda value, args: value)


def prepared_many(items: Iterable[Any], of: str, options: Options, prepare: Prepare, finish: Finish) -> Iterator[Any]:
    entry = find(of)
    keywords, listener = entry.take_keywords(options), take_listener(options)
    encoders = tuple(entry.parameters.values())

    def arguments(item: Any) -> tuple[Any, ...]:
        if type(item) is tuple:
            return item
        if encoders == (_arguments.quadratic,) and not isinstance(item, list):  # Sage's polynomials have entries too
            return (item,)
        return tuple(item) if hasattr(item, "__iter__") and not isinstance(item, str) else (item,)

    def encode_item(item: Any) -> list[Json]:
        args = arguments(item)
        bound = zip(encoders, args) if len(args) == len(encoders) and not keywords else entry.bind(args, keywords)
        return [encode(prepare(encode, arg)) for encode, arg in bound]

    def decode(item: Any, row: Json) -> Any:
        error = failure(row["refused"]) if _is_refusal(row) else row
        if not isinstance(error, Error):
            return finish(entry.decode(row, options), arguments(item))
        if listener is None:
            raise error
        listener(Refusal(arguments(item), error))
        return None

    return stream_many(entry.op, items, encode_item, entry.options(options), decode)
