"""Whatever befalls a worker, `reproduce fly` has one message for it."""

import os
import subprocess
import sys
import time

import psutil
import pytest

from reproduce.base.errors import InputError
from reproduce.base.text import number
from reproduce.cli import executors
from reproduce.cli.executors import executor_for
from reproduce.runner.processes import alive, kill
from tests.cli.dask_cluster import WITHOUT_THE_PACKAGE
from tests.toy_book import ROOT


def test_a_dead_worker_of_the_pool_is_one_message():
    with pytest.raises(InputError, match="worker process died"), executor_for(2, None) as pool:
        pool.submit(os._exit, 1).result()


def test_a_pool_on_windows_has_no_more_workers_than_windows_allows(monkeypatch):
    monkeypatch.setattr(executors, "sys", type("Windows", (), {"platform": "win32"}))
    with executor_for(64, None) as pool:
        assert pool._max_workers == 61


def test_a_pool_does_not_outlive_a_killed_parent():
    code = (
        "import os, time\nfrom reproduce.cli.executors import executor_for\n"
        "with executor_for(2, None) as pool:\n"
        "    print(os.getpid(), pool.submit(os.getpid).result(), flush=True); time.sleep(999)"
    )
    with subprocess.Popen([sys.executable, "-c", code], cwd=ROOT, stdout=subprocess.PIPE) as run:
        parent, worker = (psutil.Process(int(pid)) for pid in run.stdout.readline().split())
        parent.kill()
    deadline = time.monotonic() + 30
    while alive(worker) and time.monotonic() < deadline:
        time.sleep(0.1)
    if alive(worker):
        kill([worker])
        pytest.fail("the worker is still there")


def test_each_mishap_of_a_cluster_is_one_message(cluster, monkeypatch, caplog):
    monkeypatch.setattr(executors, "_DESERTED", 1)
    monkeypatch.setattr(executors, "_CONNECTION_TIMEOUT", 3)

    def meets(message, task, argument, mishap=lambda: None):
        with pytest.raises(InputError, match=message), executor_for(1, cluster.address) as executor:
            future = executor.submit(task, argument)
            mishap()
            future.result(timeout=120)

    lacking = cluster.add_worker(WITHOUT_THE_PACKAGE)
    meets("need the package reproduce", number, 1.0)
    assert lacking.poll() is None
    lacking.kill()
    cluster.add_worker()
    meets("has lost its workers", os._exit, 1)
    meets("has lost its scheduler", time.sleep, 999, cluster.scheduler.kill)
    assert not caplog.records
