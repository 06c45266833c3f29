"""An Entry ties a public function to its op of docs/serve.md. From that alone come its single calls, `many` and `rows`."""
from __future__ import annotations

from typing import Any, Callable, Generic, Iterable, TypeVar

from ._arguments import optional, warn
from ._child import SWITCHES, Json
from ._request import ask
from .errors import InputError

T = TypeVar("T")
Options = dict[str, Any]
Encoder = Callable[[Any], Json]

ENTRIES: dict[str, Entry[Any]] = {}  # by the name of the public function


class Entry(Generic[T]):
    def __init__(self, name: str, parameters: dict[str, Encoder], decode: Callable[..., T], op: str = "",
                 switch: str = "", rounds: bool = False) -> None:
        """switch is an option that is always set. A function that rounds takes digits=, which its decode gets too."""
        self.name, self.op, self.parameters = name, op or name, parameters
        self._decode, self._switch, self._rounds = decode, switch, rounds
        self._encoders = tuple(parameters.values())
        ENTRIES[name] = self

    def __call__(self, options: Options, *args: object) -> T:
        encoded = [encode(arg) for encode, arg in zip(self._encoders, args)]
        if options or self._switch:
            options = self.options(options)
        return self.decode(ask(self.op, encoded, options), options)

    def options(self, given: Options) -> Options:
        if given.get("digits") is not None and not self._rounds:
            warn(f"digits= changes nothing, as {self.name} is exact")
        return {**given, self._switch: True} if self._switch else given

    def decode(self, result: Json, options: Options) -> T:
        return self._decode(result, options.get("digits")) if self._rounds else self._decode(result)

    def take_keywords(self, options: Options) -> dict[str, object]:
        """Remove from the options those that are parameters, as prec is, and return them. field= is always the switch."""
        return {name: options.pop(name) for name in self.parameters if name in options and name not in SWITCHES}

    def bind(self, args: Iterable[object], keywords: dict[str, object]) -> list[tuple[Encoder, object]]:
        """Each parameter's encoder with its argument, which is None if it may be left out and was."""
        listed = list(args)
        given = dict(zip(self.parameters, listed))
        required = {name for name, encode in self.parameters.items() if encode is not optional}
        if len(listed) > len(given) or given.keys() & keywords.keys() or required - given.keys() - keywords.keys():
            wanted = "a pair" if len(self.parameters) == 2 else "the arguments"
            got = ", ".join([*map(repr, listed), *(f"{name}={value!r}" for name, value in keywords.items())])
            raise InputError(f"{self.name} takes {wanted} ({', '.join(self.parameters)}), but got ({got:.60})")
        given.update(keywords)
        return [(encode, given.get(name)) for name, encode in self.parameters.items()]


def find(of: str) -> Entry[Any]:
    """The entry with this name in Python or, as with "lambda", on the command line."""
    for entry in ENTRIES.values():
        if of in (entry.name, entry.op):
            return entry
    raise InputError(f"of is one of {', '.join(ENTRIES)}, not {of!r:.60}")
