"""Wherever KeyboardInterrupt strikes, the next call is right, and nothing hangs or is left running."""
import itertools
import os
import subprocess
import sys
import threading

import pytest

import quadl
from helpers import ROOT
from quadl._child import Child, shared


@pytest.mark.parametrize("scene, count", [
    ("calls", 3000), ("bursts", 1000), ("threads", 1000), ("streams", 300), ("long", 100), ("restart", 100),
])
def test_interrupts_at_random_moments(scene, count):
    subprocess.run([sys.executable, ROOT / "python/tests/interrupted.py", scene, str(count)], check=True, timeout=600,
                   env={**os.environ, "PYTHONPATH": str(ROOT / "python")})


def interrupted_at(count, call):
    """Whether the call reached its count-th line, the standard library's included, and was interrupted there."""
    def trace(frame, event, _):
        nonlocal count
        count -= event == "line"
        if count == 0:
            raise KeyboardInterrupt
        return trace

    sys.settrace(trace)
    try:
        call()
    except KeyboardInterrupt:
        pass
    finally:
        sys.settrace(None)
    return count <= 0


def in_another_thread(call):
    results = []
    thread = threading.Thread(target=lambda: results.append(call()), daemon=True)
    thread.start()
    thread.join(60)
    return results


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("call", [lambda: quadl.L(5, 2), lambda: list(quadl.table(2, 5, 5)), lambda: list(quadl.many([(5, 2)]))])
def test_an_interrupt_at_any_line(call, monkeypatch):
    running = set()
    send, receive = Child.send, Child.receive

    def noting_send(child, key, members):
        """Notes the requests that were sent, and neither cancelled nor answered."""
        if b'"cancel"' in members:
            running.discard((child, key))
        elif b'"more"' not in members:
            running.add((child, key))
        send(child, key, members)

    def noting_receive(child, key):
        line = receive(child, key)
        if b'"result"' in line:
            running.discard((child, key))
        return line

    monkeypatch.setattr(Child, "send", noting_send)
    monkeypatch.setattr(Child, "receive", noting_receive)
    shared.child()
    for count in itertools.count(1):
        if not interrupted_at(count, call):
            break
        assert in_another_thread(lambda: quadl.L(-23, 3)) == [-48]
        assert not running
    assert count > 50
    assert in_another_thread(quadl.close) == [None]
