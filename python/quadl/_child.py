"""The one child process, `query serve`, that all threads share.

Go is not loaded into Python, because its runtime does not survive fork and its signal handlers
clash with PARI's. Nor is there a thread for reading: whichever caller waits first reads the pipe,
and sorts the lines into an inbox for each request.

The child has its own session, so Ctrl-C reaches only Python. It ends when its pipes close.
"""
from __future__ import annotations

import itertools
import json
import os
import re
import select
import shutil
import subprocess
import sys
import threading
import weakref
from queue import SimpleQueue
from typing import Any

from .errors import CheckError, DatabaseError, Error, InputError, ServerError, TooLongError

PROTOCOL = 1
MAX_REQUEST_BYTES = 1 << 20
SWITCHES = ("field", "imprimitive", "primitive", "bernoulli", "double_check", "force")
_KINDS = {"input": InputError, "too_long": TooLongError, "database": DatabaseError, "check": CheckError}
_WAKE = b""  # in an inbox: there is no reply yet, but look again

Json = Any  # its shape depends on the op; see docs/serve.md


def respell(message: str) -> str:
    """Put options.force, as the server writes it, in the terms of a Python call."""
    message = re.sub(r"from = (\S+) to =", r"start = \1, stop =", message)
    message = re.sub(r"options\.method (?=\w+(?: serves|$))(\w+)", r'method="\1"', message)
    return re.sub(r"options\.(\w+)", lambda m: m[1] + "=True" if m[1] in SWITCHES else m[1], message)


def failure(error: dict[str, str]) -> Error:
    return _KINDS.get(error["kind"], ServerError)(respell(error["message"]))


class Child:
    def __init__(self, flags: list[str]) -> None:
        command = [executable(), "serve", *flags]
        try:
            self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                             bufsize=0, start_new_session=True)
        except OSError as error:
            raise ServerError(f"cannot start {command[0]}: {error.strerror}") from error
        assert self._process.stdin and self._process.stdout
        self._input, self._output = self._process.stdin, self._process.stdout
        self._reap = weakref.finalize(self, _reap, self._process)  # also at exit
        self._readable = select.poll()
        self._readable.register(self._output, select.POLLIN)
        self._ids = itertools.count(1)
        self._inboxes: dict[bytes, SimpleQueue[bytes]] = {}
        self._writing = threading.RLock()  # the collector may close a table in the midst of a write
        self._reader: dict[None, bytes] = {}  # the id whose caller reads; see _read_for
        self._waiting: dict[bytes, SimpleQueue[bytes]] = {}  # the inboxes of callers who are in receive
        self._unfinished: list[bytes] = []  # the pieces of a line
        self._sorting = False
        self.error: Error | None = None  # why it is out of use
        self.dismissed = False  # on purpose, so its requests are not to be sent again

    def greet(self) -> None:
        """Check that both sides speak one protocol."""
        key = self.open(b'"op":"hello","args":[%d]' % PROTOCOL)
        reply = json.loads(self.receive(key))
        self.close(key, answered=True)
        if "error" in reply:
            raise ServerError(reply["error"]["message"])

    def open(self, members: bytes) -> bytes:
        """Send a request, given without its braces and id, and return the id."""
        if len(members) > MAX_REQUEST_BYTES - 100:
            raise InputError(f"the arguments are too long: a request may have {MAX_REQUEST_BYTES} bytes")
        key = b"%d" % next(self._ids)
        self._inboxes[key] = SimpleQueue()
        self.send(key, members)
        return key

    def send(self, key: bytes, members: bytes) -> None:
        """A failure is left for receive to report, with whatever the child said last."""
        line = b'{"id":%b,%b}\n' % (key, members)
        if self.error is None:
            with self._writing:
                try:
                    while line:
                        line = line[self._input.write(line):]
                except BrokenPipeError:
                    pass

    def close(self, key: bytes, answered: bool) -> None:
        self._inboxes.pop(key, None)
        if not answered:
            self._waiting.pop(key, None)
            self._stop_reading(key)
            self.send(key, b'"op":"cancel"')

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
        """Read until there is something in the inbox, unless another caller is reading."""
        try:
            # Unlike a lock, this shows who holds it, wherever KeyboardInterrupt strikes.
            if self._reader.setdefault(None, key) == key:
                while inbox.empty():
                    self._read()
        finally:
            self._stop_reading(key)

    def _stop_reading(self, key: bytes) -> None:
        if self._reader.get(None) == key:
            if self._sorting:
                self.stop(ServerError("another call was interrupted, and replies were lost: call again"))
            del self._reader[None]
            self._wake()

    def _wake(self) -> None:
        for inbox in self._waiting.copy().values():
            if inbox.empty():
                inbox.put(_WAKE)

    def _read(self) -> None:
        self._readable.poll()  # an interrupt here loses nothing
        self._sorting = True
        data = self._output.read(1 << 16)
        *lines, rest = data.split(b"\n")
        if lines and self._unfinished:
            lines[0], self._unfinished = b"".join([*self._unfinished, lines[0]]), []
        if rest:
            self._unfinished.append(rest)
        for line in lines:
            key = line[6:line.find(b",")]  # after {"id":
            if inbox := self._inboxes.get(key):
                inbox.put(line)
            elif key == b"null":
                self.stop(failure(json.loads(line)["error"]))
        if not data:
            self.stop(ServerError(f"query serve ended with status {self._process.wait()} before it had answered"))
        self._sorting = False

    def usable(self) -> bool:
        return self.error is None and self._process.poll() is None

    def stop(self, error: Error) -> None:
        """End the process. The requests that are open fail with the error."""
        self.error = self.error or error
        self._process.kill()
        self._process.wait()
        self._wake()

    def disown(self) -> None:
        """After fork: leave the process and its pipes to the parent."""
        self.error = ServerError("this was started before a fork, and belongs to the parent process")
        self.dismissed = True
        self._process.returncode = 0  # so that it is neither killed nor waited for
        self._reap()


def _reap(process: subprocess.Popen[bytes]) -> None:
    with process:  # which closes the pipes and waits
        process.kill()


def executable() -> str:
    packed = os.path.join(os.path.dirname(os.path.abspath(__file__)), "bin", "query")
    path = os.environ.get("QUADL_QUERY") or (packed if os.path.exists(packed) else shutil.which("query"))
    if not path:
        raise ServerError("cannot find the command query: install quadl's wheel, or set QUADL_QUERY to its path")
    return path


def installed_database() -> list[str]:
    """The flag for a database in a prefix where the wheel's query, which lies elsewhere, would not look."""
    prefixes = [sys.prefix, "/usr/local", "/usr"]
    if command := shutil.which("query"):
        prefixes.insert(0, os.path.dirname(os.path.dirname(os.path.realpath(command))))
    paths = (os.path.join(prefix, "share", "quadl", "coeffs.db") for prefix in prefixes)
    return next((["--fallback-db", path] for path in paths if os.path.exists(path)), [])


class _Shared:
    """Starts the child when it is first needed, and again after it has ended."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._child: Child | None = None
        self._all: weakref.WeakSet[Child] = weakref.WeakSet()  # an open table may hold an earlier one
        self._flags: list[str] | None = None
        os.register_at_fork(before=lambda: self._lock.acquire(), after_in_parent=lambda: self._lock.release(),
                            after_in_child=self._forked)

    def child(self) -> Child:
        child = self._child
        if child and child.usable():
            return child
        with self._lock:
            if not (self._child and self._child.usable()):
                self._child = self._start(self._flags)
            return self._child

    def _start(self, flags: list[str] | None) -> Child:
        child = Child(installed_database() if flags is None else flags)
        self._all.add(child)
        try:
            child.greet()
        except BaseException:
            child.stop(ServerError("query serve did not start"))
            raise
        return child

    def switch(self, flags: list[str] | None) -> None:
        """Use these flags from now on, if a child starts with them. The last child ends with its last request."""
        with self._lock:
            self._child, self._flags = self._start(flags), flags

    def close(self) -> None:
        with self._lock:
            for child in list(self._all):
                child.dismissed = True
                child.stop(ServerError("quadl.close() was called before this was answered"))

    def _forked(self) -> None:
        self._lock = threading.RLock()
        for child in list(self._all):
            child.disown()


shared = _Shared()
