"""Turns what callers pass into what the protocol takes."""
from __future__ import annotations

import json
import operator
import sys
import warnings
from typing import Any, Callable, Iterable, SupportsIndex, SupportsInt, Union

from ._child import SWITCHES, Json
from .errors import InputError
from .values import Refusal

Integer = Union[SupportsIndex, SupportsInt, str]  # a string is read as on the command line: "10^12+1", "2.0.23.1"
Label = Union[str, "tuple[Integer, Integer]"]  # a Conrey label: "5.2" or (5, 2)
Field = Union[Integer, Iterable[Label]]
Option = Union[None, bool, Integer, Callable[[str], object], Callable[[float], object], Callable[[Refusal], object]]

_to_json = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


def encode(args: list[Json]) -> str:
    for arg in args:
        if type(arg) is not int:
            return _to_json(args)
    return str(args)  # integers alone are JSON as Python writes them, and setting up the encoder would slow a small call


def warn(message: str) -> None:
    """Warn at the line of the user's program that called the package."""
    level = 1
    while sys._getframe(level - 1).f_globals.get("__package__") == __package__:
        level += 1
    warnings.warn(message, stacklevel=level)


def exact(x: Any) -> int:
    """An integer of any type. A float passes only where it could not have been rounded from a neighbour."""
    if isinstance(x, bool) or hasattr(x, "precision_absolute"):  # Sage's p-adic numbers and series equal many integers
        raise InputError(f"expected an integer, but got {x}")
    try:
        return operator.index(x)
    except TypeError:
        pass
    try:
        n = int(x)
        whole = bool(n == x)
    except (TypeError, ValueError, OverflowError):
        whole = False
    if not whole:
        raise InputError(f"expected an integer, but got {x!r:.60}")
    size = abs(x)
    if n and (size + size / size) - size != 1:  # size / size is 1 in the precision of x
        raise InputError(f"{x!r} is a floating-point number and may have been rounded: give it as an integer")
    return n


def integer(x: Integer) -> int | str:
    if isinstance(x, str):
        return x
    n = x if type(x) is int else exact(x)
    return n if n.bit_length() < 64 else hex(n)  # Python refuses to write a long integer in decimal


def discriminant(x: Integer) -> int | str:
    """An integer, for which quadl.sage also takes a quadratic field."""
    return integer(x)


def span(x: range) -> str:
    if x.step != 1:
        raise InputError(f"a range must have the step 1, not {x.step}: use many for other lists")
    return f"{x.start}..{x.stop - 1}"


def optional(x: Integer | None) -> int | str | None:
    return None if x is None else integer(x)


def rational(x: Any) -> int | str:
    if not isinstance(x, str) and hasattr(x, "denominator"):
        top, bottom = (part() if callable(part) else part for part in (x.numerator, x.denominator))  # methods in Sage
        return f"{exact(top):#x}/{exact(bottom):#x}"
    return integer(x)


def label(x: object) -> str:
    if isinstance(x, str):
        return x
    if isinstance(x, (tuple, list)) and len(x) == 2:
        return f"{integer(x[0])}.{integer(x[1])}"
    raise InputError(f'a Conrey label is a string such as "5.2" or a pair such as (5, 2), not {x!r:.60}')


def complex_label(x: object) -> str:
    """A label, for which quadl.sage also takes a character with complex values."""
    return label(x)


def quadratic(x: object) -> str:
    if not isinstance(x, str):
        raise InputError(f'a polynomial is a string such as "x^2+x+41", not {x!r:.60}')
    return x


def field(x: Field) -> int | str | list[str]:
    if isinstance(x, (str, SupportsIndex, SupportsInt)):
        return integer(x)
    if not isinstance(x, Iterable) or hasattr(x, "precision_absolute"):
        raise InputError(f'expected a field: an integer, a string such as "zeta7+" or a list of Conrey labels, not {x!r:.60}')
    return [label(item) for item in x]


def options(given: dict[str, Any]) -> str:
    """The options of a request, as JSON. The server refuses a name that it does not know."""
    if not given:
        return '{"progress":true}'
    sent: dict[str, Json] = {}
    for name, value in given.items():
        if value is None:
            continue
        if name == "refused":
            raise InputError("refused= applies to many, rows and tables: a single call raises its error")
        if name in SWITCHES or name in ("explain", "progress"):
            if value not in (True, False) and (name in SWITCHES or not callable(value)):
                raise InputError(f"{name} is True or False, not {value!r:.60}")
            sent[name] = bool(value)
        else:
            sent[name] = value if isinstance(value, bool) else integer(value)
    sent["progress"] = True  # it also tells a long job from one that never started
    return _to_json(sent)
