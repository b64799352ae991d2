"""A Dask scheduler and workers, each a real process, that talk on loopback only."""

import subprocess
import sys
from contextlib import ExitStack

from tests.toy_book import ROOT

LOOPBACK = "127.0.0.1"

# Left to itself, Dask finds its own address by opening a socket towards a public one.
_SERVER = """\
import asyncio, sys, distributed
distributed.utils._get_ip = lambda *_, **__: "127.0.0.1"
{preparation}
async def serve():
    local = dict(host="127.0.0.1", dashboard=False, dashboard_address="127.0.0.1:0")
    async with distributed.{server}, **local) as server:
        print(server.address, flush=True)
        await server.finished()
asyncio.run(serve())
"""
WITHOUT_THE_PACKAGE = "sys.modules['reproduce'] = None"


class Cluster(ExitStack):
    """Starts with a scheduler alone, and kills every process at the end of its block."""

    def __enter__(self):
        self.scheduler, self.address = self._start("Scheduler(port=0", "")
        return self

    def add_worker(self, preparation=""):
        return self._start(f"Worker({self.address!r}, nthreads=1", preparation)[0]

    def _start(self, server, preparation):
        code = _SERVER.format(server=server, preparation=preparation)
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
        process = self.enter_context(
            subprocess.Popen([sys.executable, "-c", code], cwd=ROOT, **streams)
        )
        self.callback(process.kill)
        address = process.stdout.readline().strip()
        assert address.startswith(f"tcp://{LOOPBACK}:")
        return process, address
