import csv
import json
import subprocess
import sys
from pathlib import Path

import pytest

from reproduce.base.errors import InputError
from reproduce.cli.fly import fly_scenario
from tests.flight.missions import SMALLEST

NAME = "=1+1 <script>alert(1)</script> $x^$"
QUICK = (
    f'name = "{NAME}\\u001b"\nlaws = ["bando", "wang"]\nruns = 3\n'
    + SMALLEST.replace("= 1.0", "= 20.0")
    + "[errors]\nposition_noise = 0.01\n"
)


@pytest.fixture
def path(tmp_path):
    (tmp_path / "my mission.toml").write_text(QUICK, encoding="utf-8")
    return tmp_path / "my mission.toml"


@pytest.fixture
def summary(path, capsys):
    def fly(jobs=1, scheduler=None):
        fly_scenario(path, path.parent / "out", True, jobs, scheduler)
        return json.loads(capsys.readouterr().out)

    return fly


def command(path, *options):
    words = [sys.executable, "-m", "reproduce", "fly", path, "--out", path.parent / "out", *options]
    return subprocess.run(words, capture_output=True, text=True, cwd=Path(__file__).parents[2])


def test_the_table_and_the_progress_are_printed(path, capsys):
    fly_scenario(path, path.parent / "out", False, 1, None)
    out, err = capsys.readouterr()
    assert "To save fuel choose" in out and "Fuel" in out and "\x1b" not in out + err
    assert "2 of 2 laws" in err and "6 of 6 runs" in err


def test_the_files_agree_with_the_json_and_keep_names_as_text(summary):
    found = summary()
    with Path(found["csv"]).open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert {row["scenario"] for row in rows} == {f"'{NAME}"}
    for law in found["laws"]:
        fuel = sorted(float(row["delta_v"]) for row in rows if row["law"] == law["name"])
        assert fuel == list(law["delta_v"].values())
        assert fuel[0] > found["least_fuel"]
    page = Path(found["report"]).read_text(encoding="utf-8")
    assert "<script" not in page and "&lt;script&gt;" in page
    assert "http" not in page.split('src="data:')[0] and page.count("src=") == 1


def test_two_processes_give_the_same_as_one(path, summary):
    result = command(path, "--json", "--jobs", "2")
    assert result.returncode == 0, result.stderr
    assert json.loads(result.stdout) == summary()


def test_a_local_dask_cluster_gives_the_same(summary, monkeypatch):
    distributed = pytest.importorskip("distributed")
    # Dask finds its own address by opening a socket towards a public one.
    monkeypatch.setattr("distributed.utils._get_ip", lambda *_, **__: "127.0.0.1")
    local = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, processes=False, scheduler_port=0, **local
    ) as cluster:
        assert summary(scheduler=cluster.scheduler_address) == summary()
        assert sum(worker.state.executed_count for worker in cluster.workers.values()) == 4


def test_a_silent_scheduler_is_bad_input(summary, monkeypatch):
    def silent(*_, **__):
        raise OSError("timed out")

    monkeypatch.setattr(pytest.importorskip("distributed"), "Client", silent)
    with pytest.raises(InputError, match="No Dask scheduler answers at mock: timed out"):
        summary(scheduler="mock")


def test_without_dask_it_says_what_to_install(summary, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"pip install .*\[dask\]"):
        summary(scheduler="mock")


def test_a_flight_too_long_for_yardsticks_is_still_reported(path, summary):
    text = SMALLEST.replace("5677.0", "6e5").replace("= 1.0", "= 600.0")
    path.write_text('laws = ["bando"]\n' + text)
    found = summary()
    assert found["least_fuel"] is None and "no yardsticks" in found["warnings"][0]


def test_a_file_of_the_users_is_not_overwritten(path, summary):
    theirs = path.parent / "out/fly/my mission.csv"
    theirs.parent.mkdir(parents=True)
    theirs.write_text("mine")
    with pytest.raises(InputError, match="in the way"):
        summary()
    assert theirs.read_text() == "mine"


def test_bad_input_exits_2_without_a_traceback(path):
    path.write_text(SMALLEST.replace("6878137.0", "6878.137"))
    result = command(path)
    assert result.returncode == 2 and "Traceback" not in result.stderr
    assert "my mission.toml, chief.a" in result.stderr and "kilometres" in result.stderr
