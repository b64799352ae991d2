import pytest

from tests.cli.dask_cluster import LOOPBACK, Cluster


@pytest.fixture
def cluster(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("distributed.utils._get_ip", lambda *_, **__: LOOPBACK)
    with Cluster() as started:
        yield started
