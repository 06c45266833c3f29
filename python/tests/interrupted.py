"""Interrupts calls at random moments, and exits with a failing status if a later call hangs or is wrong.

    interrupted.py SCENE COUNT
"""
import faulthandler
import random
import signal
import sys
import traceback
from concurrent.futures import ThreadPoolExecutor

import quadl

PATIENCE_SECONDS = 60
KNOWN = {(8, 2): -1, (-23, 3): -48, (5, 4): 2}
LONG_EIGHT = "8" + " " * 200000  # more than a pipe holds, so an interrupt can cut the request short
delays = []  # before each interrupt that is still to come


def interrupt(_, frame):
    if delays and any(caller.f_code is forever.__code__ for caller, _ in traceback.walk_stack(frame)):
        delays.pop()
        if delays:
            signal.setitimer(signal.ITIMER_REAL, delays[-1])
        raise KeyboardInterrupt


def press_again(ignored):
    """Python ignores an interrupt that lands in a finalizer."""
    assert ignored.exc_type is KeyboardInterrupt
    delays.append(1e-3)
    signal.setitimer(signal.ITIMER_REAL, delays[-1])


def small_calls():
    assert {pair: quadl.L(*pair) for pair in KNOWN} == KNOWN


def streams():
    assert list(quadl.many(list(KNOWN) * 10)) == list(KNOWN.values()) * 10
    assert list(quadl.table(2, 8, 12)) == [(8, -1), (12, -2)]


def long_request():
    assert quadl.L(LONG_EIGHT, 2) == -1


def restart():
    quadl.close()
    small_calls()


def bystander():
    """Calls in another thread may be told that their replies were lost, but must not hang."""
    try:
        small_calls()
    except quadl.ServerError as error:
        assert "call again" in str(error)


def forever(work):
    signal.setitimer(signal.ITIMER_REAL, delays[-1])
    while True:
        work()


def loop_until_interrupted(work, pauses):
    delays[:] = reversed(pauses)
    try:
        forever(work)
    except KeyboardInterrupt:
        signal.setitimer(signal.ITIMER_REAL, 0)


def main(scene, count):
    work, longest_delay = {"streams": (streams, 2e-3), "long": (long_request, 2e-3), "restart": (restart, 1e-2)}.get(
        scene, (small_calls, 4e-4))
    signal.signal(signal.SIGALRM, interrupt)
    sys.unraisablehook = press_again
    chance = random.Random(1)
    with ThreadPoolExecutor(2) as pool:
        for _ in range(count):
            faulthandler.dump_traceback_later(PATIENCE_SECONDS, exit=True)
            others = [pool.submit(bystander) for _ in range(2 if scene == "threads" else 0)]
            # In a burst, further interrupts land in the code that cleans up after the first.
            further = [chance.uniform(1e-6, 2e-5) for _ in range(3 if scene == "bursts" else 0)]
            loop_until_interrupted(work, [chance.uniform(1e-6, longest_delay), *further])
            for other in others:
                other.result()
            if scene == "bursts":
                small_calls()
            else:
                pool.submit(bystander if others else small_calls).result()  # a lock that the main thread kept would stop this
    restart()


main(sys.argv[1], int(sys.argv[2]))
