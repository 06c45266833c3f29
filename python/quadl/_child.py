"""The one child process, `query serve`, that all threads share.

Go is not loaded into Python, because its runtime does not survive fork and its signal handlers
clash with PARI's. Nor is there a thread for reading: whichever caller waits first reads the pipe,
and sorts the lines into an inbox for each request. A request's id is called its key.

KeyboardInterrupt can strike between any two steps. So every claim names its holder, and
Child.close undoes whatever a request has left half done.
"""
from __future__ import annotations

import contextlib
import itertools
import json
import os
import re
import select
import threading
import weakref
from queue import SimpleQueue
from typing import Any, Callable, TypeVar

from ._process import Process, installed_database
from .errors import CheckError, DatabaseError, Error, InputError, ServerError, TooLongError

PROTOCOL = 1
MAX_REQUEST_BYTES = 1 << 20
SWITCHES = ("field", "imprimitive", "primitive", "bernoulli", "double_check", "grh", "force", "skip_refused", "notes")
_KINDS = {"input": InputError, "too_long": TooLongError, "database": DatabaseError, "check": CheckError}
_WAKE = b""  # in an inbox: there is no reply yet, but look again
_LOST = "another call was interrupted, and replies were lost: call again"

Json = Any  # its shape depends on the op; see docs/serve.md
T = TypeVar("T")


def respell(message: str) -> str:
    """Put options.force, as the server writes it, in the terms of a Python call."""
    message = message.replace("options.skip_refused", "refused=")
    message = re.sub(r"from = (\S+) to =", r"start = \1, stop =", message)
    message = re.sub(r"options\.method (?=\w+(?: serves|$))(\w+)", r'method="\1"', message)
    return re.sub(r"options\.(\w+)", lambda m: m[1] + "=True" if m[1] in SWITCHES else m[1], message)


def failure(error: dict[str, str]) -> Error:
    return _KINDS.get(error["kind"], ServerError)(respell(error["message"]))


def _holding(lock: threading.RLock, work: Callable[..., T], *args: object) -> T:
    """Call work under the lock. Before Python 3.10, an interrupt at the end of `with` skips the release."""
    try:
        with lock:
            return work(*args)
    except BaseException:
        with contextlib.suppress(RuntimeError):  # the lock was released after all
            lock.release()
        raise


class Child:
    def __init__(self, flags: list[str] | None) -> None:
        """With None for flags, the child searches for a database."""
        self.flags = flags
        self._process = Process(installed_database() if flags is None else flags)
        self._close_process = weakref.finalize(self, self._process.close)  # also runs at exit
        self._readable = select.poll()
        self._readable.register(self._process.output, select.POLLIN)
        self._ids = itertools.count(1)
        self._inboxes: dict[bytes, SimpleQueue[bytes]] = {}
        self._waiting: dict[bytes, SimpleQueue[bytes]] = {}  # the inboxes of callers who are in receive
        self._writing = threading.RLock()  # reentrant, as the garbage collector may close a table during a write
        self._mid_line = False  # a write has begun, and has not ended
        self._reader: dict[None, tuple[int, bytes]] = {}  # the thread and key of the caller who reads, if any
        self._unfinished: list[bytes] = []  # the pieces of a line
        self._sorting = False  # bytes have left the pipe, and are not yet in the inboxes
        self.error: Error | None = None  # why the child is out of use
        self.dismissed = False  # the child was stopped on purpose, so its requests are not to be sent again

    def greet(self) -> None:
        """Check that both sides speak one protocol."""
        key = self.new_key()
        self.open(key, b'"op":"hello","args":[%d]' % PROTOCOL)
        reply = json.loads(self.receive(key))
        self.close(key, answered=True)
        if "error" in reply:
            raise ServerError(reply["error"]["message"])

    def new_key(self) -> bytes:
        return b"%d" % next(self._ids)

    def open(self, key: bytes, members: bytes) -> None:
        """Send a request, given without its braces and id."""
        if len(members) > MAX_REQUEST_BYTES - 100:
            raise InputError(f"the arguments are too long: a request may have {MAX_REQUEST_BYTES} bytes")
        self._inboxes[key] = SimpleQueue()
        self.send(key, members)

    def send(self, key: bytes, members: bytes) -> None:
        """A failure is left for receive to report, with whatever the child said last."""
        if self.error is None:
            _holding(self._writing, self._write, b'{"id":%b,%b}\n' % (key, members))

    def _write(self, data: bytes) -> None:
        if self._mid_line:  # end the line that an interrupt cut short
            data = b"\n" + data
        self._mid_line = True
        try:
            while data:
                data = data[self._process.input.write(data):]
        except BrokenPipeError:
            pass
        self._mid_line = False

    def close(self, key: bytes, answered: bool) -> None:
        if not answered:
            self._waiting.pop(key, None)
            self._stop_reading(key)
            self._wake()  # in case _stop_reading was interrupted just before it woke the others
            self.send(key, b'"op":"cancel"')
        self._inboxes.pop(key, None)

    def receive(self, key: bytes) -> bytes:
        """Wait for the next reply to a request."""
        inbox = self._waiting[key] = self._inboxes[key]
        while True:
            if inbox.empty():
                if self.error:
                    raise type(self.error)(*self.error.args)
                self._read_for(key, inbox)
            line = inbox.get()
            if line != _WAKE:
                del self._waiting[key]
                return line

    def _read_for(self, key: bytes, inbox: SimpleQueue[bytes]) -> None:
        """Read until there is something in the inbox, unless another thread is reading."""
        thread = threading.get_ident()
        try:
            reading_thread, reading_key = self._reader.setdefault(None, (thread, key))  # claims and tests in one step
            if reading_key == key:
                while inbox.empty():
                    self._read()
            elif reading_thread == thread:  # an earlier call of this thread was interrupted again as it cleaned up
                self._stop_reading(reading_key)
        finally:
            self._stop_reading(key)

    def _stop_reading(self, key: bytes) -> None:
        reader = self._reader.get(None)
        if reader and reader[1] == key:
            if self._sorting:
                self.stop(ServerError(_LOST))
            del self._reader[None]
            self._wake()

    def _wake(self) -> None:
        for inbox in self._waiting.copy().values():
            if inbox.empty():
                inbox.put(_WAKE)

    def _read(self) -> None:
        self._readable.poll()  # an interrupt here loses nothing
        self._sorting = True
        data = self._process.output.read(1 << 16)
        *lines, rest = data.split(b"\n")
        if lines and self._unfinished:
            lines[0], self._unfinished = b"".join([*self._unfinished, lines[0]]), []
        if rest:
            self._unfinished.append(rest)
        for line in lines:
            key = line[6:line.find(b",")]  # after {"id":
            inbox = self._inboxes.get(key)
            if inbox:
                inbox.put(line)
            elif key == b"null":  # the database cannot be opened, or a request was cut short
                error = json.loads(line)["error"]
                self.stop(ServerError(_LOST) if error["kind"] == "input" else failure(error))
        if not data:
            self._process.ended(wait=True)
            self.stop(ServerError(f"query serve ended with status {self._process.status} before it had answered"))
        self._sorting = False

    def usable(self) -> bool:
        return self.error is None and not self._process.ended()

    def stop(self, error: Error) -> None:
        """End the process. The requests that are open fail with the error."""
        self.error = self.error or error
        self._process.kill()
        self._wake()

    def disown(self) -> None:
        """After fork: leave the process and its pipes to the parent."""
        self.error = ServerError("this was started before a fork, and belongs to the parent process")
        self.dismissed = True
        self._close_process()


class _Shared:
    """Starts the child when it is first needed, and again after it has ended."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._child: Child | None = None
        self._all: weakref.WeakSet[Child] = weakref.WeakSet()  # an open table may hold an earlier child
        # These methods are written in C, so no interrupt comes between the fork and the release.
        os.register_at_fork(before=self._lock.acquire, after_in_parent=self._lock.release, after_in_child=self._lock.release)
        os.register_at_fork(after_in_child=self._disown_all)

    def child(self) -> Child:
        child = self._child
        return child if child and child.usable() else _holding(self._lock, self._restart)

    def switch(self, flags: list[str] | None) -> None:
        """Use these flags from now on, if a child starts with them. The old child ends with its last request."""
        _holding(self._lock, self._start, flags)

    def close(self) -> None:
        _holding(self._lock, self._dismiss_all)

    def _restart(self) -> Child:
        child = self._child
        if child and child.usable():  # another thread was quicker
            return child
        return self._start(child.flags if child else None)

    def _start(self, flags: list[str] | None) -> Child:
        child = Child(flags)
        try:
            self._all.add(child)
            child.greet()
        except BaseException:
            child.stop(ServerError("query serve did not start"))
            raise
        self._child = child
        return child

    def _dismiss_all(self) -> None:
        for child in list(self._all):
            child.dismissed = True
            child.stop(ServerError("quadl.close() was called before this was answered"))

    def _disown_all(self) -> None:
        for child in list(self._all):
            child.disown()


shared = _Shared()
