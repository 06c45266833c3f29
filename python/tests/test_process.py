"""The life of the child: threads, fork, signals, and the progress that it reports."""
import doctest
import multiprocessing
import os
import pty
import select
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from fractions import Fraction

import pytest

import quadl
from helpers import ROOT, pages_with
from quadl._child import shared

ENDLESS = "quadl.L(10**17 + 13, 400, force=True, threads=1%s)"


def endless(progress):
    """A job of many minutes. It calls progress once it is running."""
    return quadl.L(10**17 + 13, 400, force=True, threads=1, progress=progress)


def child_id():
    return shared.child()._process.pid


@contextmanager
def python(script, **streams):
    with subprocess.Popen([sys.executable, "-W", "error", "-c", "import os, quadl\n" + script], start_new_session=True,
                          env={**os.environ, "PYTHONPATH": str(ROOT / "python")}, **streams) as process:
        try:
            yield process
        finally:
            process.kill()


def read_until(descriptor, wanted):
    text = b""
    while wanted not in text:
        assert select.select([descriptor], [], [], 60)[0], text
        data = os.read(descriptor, 4096)
        assert data, text
        text += data
    return text


def test_threads_share_one_child():
    rows, before = list(quadl.table(6, 1, 3000)), child_id()
    with ThreadPoolExecutor(100) as pool:
        tables = [pool.submit(lambda: list(quadl.table(6, 1, 3000))) for _ in range(10)]
        assert list(pool.map(lambda row: quadl.L(row.D, 6), rows)) == [row.value for row in rows]
        assert all(table.result() == rows for table in tables)
    assert child_id() == before


def test_a_long_call_does_not_hold_up_other_threads():
    running = threading.Event()
    with ThreadPoolExecutor() as pool:
        future = pool.submit(endless, lambda _: running.set())
        running.wait()
        assert quadl.L(8, 2) == -1
        quadl.close()
        assert isinstance(future.exception(), quadl.ServerError)
    assert quadl.L(8, 2) == -1


def test_calls_inside_a_table_that_is_left_early():
    before = child_id()
    for D, value in quadl.table(2, 1, 10**7):
        assert quadl.L(D, 2) == value
        if D > 100:
            break
    assert list(quadl.table(2, 8, 8)) == [(8, -1)]
    assert child_id() == before and not shared.child()._inboxes


def value_and_child(D):
    return quadl.L(D, 2), child_id()


def test_fork():
    rows = quadl.table(2, 5, 300000)
    assert next(rows).D == 5
    with multiprocessing.get_context("fork").Pool(2) as pool:
        values, children = zip(*pool.map(value_and_child, [5, 8, 12]))
    assert values == (Fraction(-2, 5), -1, -2) and child_id() not in children
    if (forked := os.fork()) == 0:
        try:
            list(rows)
        except quadl.ServerError:
            os._exit(0)
        finally:
            os._exit(1)
    assert os.waitpid(forked, 0)[1] == 0
    assert list(rows) == list(quadl.table(2, 8, 300000))


def test_a_child_killed_while_idle():
    for _ in range(20):
        os.kill(child_id(), signal.SIGKILL)
        assert quadl.L(8, 2) == -1


def test_a_child_killed_at_work():
    with pytest.raises(quadl.ServerError, match="status -9"):
        endless(lambda _: os.kill(child_id(), signal.SIGKILL))
    rows = quadl.table(2, 1, 10**7)
    next(rows)
    os.kill(child_id(), signal.SIGKILL)
    with pytest.raises(quadl.ServerError):
        list(rows)
    assert quadl.L(8, 2) == -1


def test_ctrl_c():
    script = f"""
from quadl._child import shared
child = shared.child()
try:
    {ENDLESS % ", progress=lambda _: print('running', flush=True)"}
except KeyboardInterrupt:
    print(quadl.L(5, 2), shared.child() is child, flush=True)
"""
    with python(script, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        read_until(process.stdout.fileno(), b"running\n")
        os.killpg(process.pid, signal.SIGINT)  # as a terminal does
        output, errors = process.communicate(timeout=60)
    assert output.endswith(b"-2/5 True\n") and errors == b""


@pytest.mark.parametrize("ending", ["raise SystemExit", "os._exit(0)", "os.kill(os.getpid(), 9)"])
def test_no_child_outlives_its_parent(ending):
    """The child inherits standard error, so that pipe ends only when it does. A fork that lives on must not keep it."""
    script = f"""
import sys
quadl.L(5, 2)
if os.fork() == 0:
    os.close(2)
    sys.stdin.read()
    os._exit(0)
def end(_):
    {ending}
{ENDLESS % ", progress=end"}
"""
    with python(script, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert select.select([process.stderr], [], [], 60)[0]
        assert process.stderr.read() == b""


def test_progress_shows_in_a_terminal_and_is_erased():
    screen, terminal = pty.openpty()
    with python(f"try: {ENDLESS % ''}\nexcept KeyboardInterrupt: os.write(2, b'done')", stderr=terminal) as process:
        read_until(screen, b"\rquadl L: ")
        process.send_signal(signal.SIGINT)
        assert read_until(screen, b"done").endswith(b" " * 20 + b"\rdone")
    os.close(screen)
    os.close(terminal)


def test_progress_shows_in_a_notebook():
    manager = pytest.importorskip("jupyter_client.manager")
    pytest.importorskip("ipykernel")
    kernel, client = manager.KernelManager(transport="ipc", ip="kernel"), None
    kernel.start_kernel(env={**os.environ, "PYTHONPATH": str(ROOT / "python")})
    try:
        client = kernel.client()
        client.start_channels()
        client.wait_for_ready(60)

        def wait_for(kind):
            while (message := client.get_iopub_msg(timeout=60))["msg_type"] != kind:
                pass
            return message["content"]

        client.execute("import quadl; " + ENDLESS % "", stop_on_error=False)
        assert wait_for("stream")["text"].startswith("\rquadl L: ")
        kernel.interrupt_kernel()
        assert wait_for("error")["ename"] == "KeyboardInterrupt"
        client.execute("quadl.L(5, 2)")
        assert wait_for("execute_result")["data"]["text/plain"] == "Fraction(-2, 5)"
    finally:
        if client:
            client.stop_channels()
        kernel.shutdown_kernel(now=True)


@pytest.mark.parametrize("body, cause", [
    (None, "cannot start"),
    ("exit 3", "status 3"),
    ("""read line; echo '{"id":1,"error":{"kind":"input","message":"speaks protocol 2"}}'""", "protocol 2"),
])
def test_a_command_that_does_not_serve(body, cause, tmp_path, monkeypatch):
    command = tmp_path / "query"
    if body:
        command.write_text(f"#!/bin/sh\n{body}\n")
        command.chmod(0o755)
    monkeypatch.setenv("QUADL_QUERY", str(command))
    quadl.close()
    with pytest.raises(quadl.ServerError, match=cause):
        quadl.L(5, 2)


def test_recipes_fail_when_query_does(monkeypatch):
    monkeypatch.setenv("QUADL_QUERY", "true")  # which says nothing, and succeeds
    quadl.close()
    examples = doctest.DocTestParser().get_examples(pages_with("pycon")["recipes.md"])
    recipes = [example.source for example in examples if example.want]
    assert recipes
    for recipe in recipes:
        with pytest.raises(quadl.ServerError):
            exec(recipe, {"quadl": quadl})
