"""A start that fails is tried again, a cell never is, and an idle worker is not waited for."""

import threading

import pytest

from reproduce.runner import execution, worker
from reproduce.runner.catalog import load_chapters, select

# Python finds this in the kernel's working folder before it finds the real launcher.
LAUNCHER = """\
import json, pathlib, socket, sys, time
with open({tries!r}, "a") as tries:
    first = tries.tell() == 0
    tries.write("x")
ports = json.loads(pathlib.Path(sys.argv[sys.argv.index("-f") + 1]).read_text())
{mishap}
from ipykernel.kernelapp import launch_new_instance
launch_new_instance()
"""


@pytest.fixture
def run(toy, tmp_path, monkeypatch):
    """Run these cells after a mishap at the kernel's start; give the result and the starts."""
    monkeypatch.setattr(execution, "_PATIENCE_AT_START", (2, 15, 15))
    monkeypatch.setattr(execution, "_PATIENCE_LATER", 2)

    def run(*cells, mishap=""):
        tries = tmp_path / "tries"
        launcher = LAUNCHER.format(tries=str(tries), mishap=mishap)
        (toy.chapter / "ipykernel_launcher.py").write_text(launcher, encoding="utf-8")
        toy.write("other", *cells)
        (notebook,) = select(load_chapters(), ["toy/other"])
        result = execution.execute(notebook, {}, tmp_path, 150, threading.Event())
        return result, len(tries.read_text())

    return run


def test_a_kernel_that_falls_silent_on_losing_its_port_is_started_again(run):
    taken = "if first: rival = socket.create_server((ports['ip'], ports['iopub_port']))"
    result, starts = run("import os; print(os.environ['VECLIB_MAXIMUM_THREADS'])", mishap=taken)
    assert (result.failure, starts) == ("", 2)
    assert result.notebook["cells"][1]["outputs"][0]["text"] == ["1\n"]


def test_a_kernel_that_never_starts_gets_one_message_with_its_own_reason(run):
    result, starts = run("1", mishap="raise OSError('no sockets')")
    assert result.failure == "the kernel did not start in 3 tries: OSError: no sockets"
    assert starts == 3


def test_a_busy_start_and_a_sleeping_cell_are_no_hang_and_a_cell_is_never_repeated(run):
    slow = "end = time.monotonic() + 3\nwhile time.monotonic() < end: pass"
    result, starts = run("import os, time; time.sleep(3); os._exit(3)", mishap=slow)
    assert (result.failure, starts) == ("the kernel died", 1)


def test_a_kernel_that_falls_silent_between_cells_is_noticed(run):
    deaf = "import time; get_ipython().events.register('post_run_cell', lambda _: time.sleep(999))"
    result, starts = run(deaf, "1")
    assert (result.failure, result.last_cell, starts) == ("the kernel stopped answering", 2, 1)


@pytest.mark.parametrize(("curve", "encryption"), [(True, "auto"), (False, "disabled")])
def test_messages_are_encrypted_if_libzmq_can(tmp_path, monkeypatch, curve, encryption):
    monkeypatch.setattr("zmq.has", lambda feature: curve)
    assert worker._kernel_manager(tmp_path).transport_encryption == encryption
