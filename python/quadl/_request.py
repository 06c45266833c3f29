"""A request from its sending to its last reply."""
from __future__ import annotations

import json
import sys
from collections import deque
from itertools import islice
from typing import Any, Callable, Generator, Iterable, Iterator, Sized, TypeVar

from . import _arguments
from ._child import Json, failure, respell, shared
from ._progress import Meter
from .errors import Error, InputError

T = TypeVar("T")
Item = TypeVar("Item")

WINDOW = 2  # replies of rows that the server may send ahead
FIRST_CHUNK, LARGEST_CHUNK, CHUNKS_AHEAD = 8, 512, 3  # of the list of `many`

_decode = json.JSONDecoder().raw_decode


def undecoded(row: Json) -> Json:
    return row


class Request:
    def __init__(self, op: str, args: list[Json], options: dict[str, Any], meter: Meter) -> None:
        listed, chosen = _arguments.encode(args), _arguments.options(options)
        self._members = f'"op":"{op}","args":{listed},"options":{chosen},"window":{WINDOW}'.encode()
        self._explain, self._meter = options.get("explain"), meter
        self._answered = False
        self._may_repeat = True
        self._choose_child()

    def _choose_child(self) -> None:
        child = shared.child()
        self._key = b""  # so that close, after an interrupt here, cannot take the old child's key to the new child
        self._child = child
        self._key = child.new_key()

    def send(self) -> None:
        """Call this where close is sure to follow, or an interrupt could leave the job running."""
        self._child.open(self._key, self._members)

    def next(self, progress: Callable[[float], None]) -> dict[str, Json]:
        """The next reply that has rows or the result."""
        while True:
            try:
                line = self._child.receive(self._key)
            except Error:
                if not self._may_repeat or self._child.dismissed:
                    raise
                self._may_repeat = False  # the child may have been dying when it was asked
                self._choose_child()
                self.send()
                continue
            self._may_repeat = False
            reply: dict[str, Json] = _decode(line.decode())[0]
            if "progress" in reply:
                progress(reply["progress"])
            elif "explain" in reply:
                self._tell(respell(reply["explain"]))
            elif "note" in reply:
                self._note(respell(reply["note"]))
            elif "rows" in reply:
                self._child.send(self._key, b'"op":"more"')
                return reply
            else:
                self._answered = True
                if "error" in reply:
                    raise failure(reply["error"])
                return reply

    def _note(self, line: str) -> None:
        """A hypothesis that the digits rest on must not pass unseen. Any other note is part of the explanation."""
        if "assume the" in line:
            self._meter.erase()
            _arguments.warn(line)
        elif self._explain:
            self._tell(line)

    def _tell(self, line: str) -> None:
        self._meter.erase()
        if callable(self._explain):
            self._explain(line)
        else:
            print(line, file=sys.stderr)

    def batches(self, progress: Callable[[float], None], decode: Callable[[Json], T]) -> Iterator[list[T]]:
        while True:
            reply = self.next(progress)
            if "rows" not in reply:
                return
            rows = [decode(row) for row in reply["rows"]]
            self._meter.step_aside()
            yield rows
            self._meter.come_back()

    def close(self) -> None:
        """Cancel the request, if it is still running."""
        if self._key:
            self._child.close(self._key, self._answered)


def ask(op: str, args: list[Json], options: dict[str, Any]) -> Json:
    meter = Meter(op, options.get("progress"))
    request = Request(op, args, options, meter)
    try:
        request.send()
        return request.next(meter.update)["result"]
    finally:
        request.close()
        meter.erase()


def stream(op: str, args: list[Json], options: dict[str, Any], decode: Callable[[Json], T]) -> Generator[T, None, None]:
    meter = Meter(op, options.get("progress"))
    request = Request(op, args, options, meter)
    try:
        request.send()
        for rows in request.batches(meter.update, decode):
            yield from rows
    finally:
        request.close()
        meter.erase()


def stream_many(op: str, items: Iterable[Item], encode: Callable[[Item], list[Json]], options: dict[str, Any],
                decode: Callable[[Item, Json], T]) -> Iterator[T]:
    """Send the items in chunks, a few ahead, so that Python and the child work at the same time.

    decode gets each item in turn with its row; or with the InputError of encode, if the item could not be sent.
    """
    meter = Meter("many", options.get("progress"))
    total, done = len(items) if isinstance(items, Sized) else 0, 0
    rest, size = iter(items), FIRST_CHUNK
    pending: deque[tuple[Request, list[Item], InputError | None]] = deque()  # an error is that of the chunk's last item
    try:
        while True:
            while size and len(pending) < CHUNKS_AHEAD:
                chunk, encoded, error = _take_chunk(rest, size, encode)
                goes_on = options.get("skip_refused") if error else len(chunk) == size
                size = min(2 * size, LARGEST_CHUNK) if goes_on else 0
                pending.append((Request("many", [op, *encoded], options, meter), chunk, error))
                pending[-1][0].send()
            if not pending:
                break
            request, chunk, error = pending[0]

            def progress(fraction: float) -> None:
                meter.update((done + fraction * len(chunk)) / total if total else None)

            unanswered = iter(chunk)
            for rows in request.batches(progress, undecoded):
                for row, item in zip(rows, unanswered):
                    yield decode(item, row)
            if error:
                yield decode(chunk[-1], error)
            progress(1)
            done += len(chunk)
            pending.popleft()[0].close()
    finally:
        for request, _, _ in pending:
            request.close()
        meter.erase()


def _take_chunk(items: Iterator[Item], size: int,
                encode: Callable[[Item], list[Json]]) -> tuple[list[Item], list[Json], InputError | None]:
    """Up to size items, and their encodings. The first item that cannot be encoded ends the chunk."""
    chunk, encoded = [], []
    for item in islice(items, size):
        chunk.append(item)
        try:
            encoded.append(encode(item))
        except InputError as error:
            return chunk, encoded, error
    return chunk, encoded, None
