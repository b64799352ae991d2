import csv
import json
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

from reproduce.base.errors import InputError
from reproduce.cli.fly import fly_scenario
from tests.flight.missions import SMALLEST
from tests.held_files import read_only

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
    root = Path(__file__).parents[2]
    return subprocess.run(words, capture_output=True, encoding="utf-8", cwd=root)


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


def test_a_dask_worker_in_another_process_gives_the_same(cluster, summary, tmp_path):
    proof = tmp_path / "imported"
    flew = "event == 'import' and what[0].startswith('reproduce.contest')"
    cluster.add_worker(
        f"sys.addaudithook(lambda event, what: {flew} and open({str(proof)!r}, 'w'))"
    )
    assert summary(scheduler=cluster.address) == summary()
    assert proof.exists()


def test_a_silent_scheduler_is_bad_input(summary, monkeypatch):
    def silent(*_, **__):
        raise OSError("timed out")

    monkeypatch.setattr(pytest.importorskip("distributed"), "Client", silent)
    with pytest.raises(InputError, match="No Dask scheduler answers at mock: timed out"):
        summary(scheduler="mock")


def test_without_dask_it_says_what_to_install(summary, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    monkeypatch.setattr(sys, "executable", r"C:\My Python\python.exe")
    with pytest.raises(InputError) as refusal:
        summary(scheduler="mock")
    assert str(refusal.value).endswith(r'"C:\My Python\python.exe" -m pip install distributed')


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


def test_an_open_result_is_refused_before_the_flight_and_costs_none_during_it(
    path, summary, monkeypatch, capsys
):
    monkeypatch.setattr("reproduce.runner.files._PAUSES", ())
    table = Path(summary()["csv"])
    before = table.read_bytes()
    path.write_text(QUICK.replace("runs = 3", "runs = 2"), encoding="utf-8")
    with read_only(table), pytest.raises(InputError, match="close this file"):
        summary()
    assert "Flying" not in capsys.readouterr().err

    with ExitStack() as held, pytest.raises(InputError, match="close this file"):
        monkeypatch.setattr(
            "reproduce.cli.fly.note", lambda _: held.enter_context(read_only(table))
        )
        summary()
    saved = Path(json.loads(capsys.readouterr().out)["csv"])
    assert (saved.name, len(saved.read_bytes().splitlines())) == ("my mission (2).csv", 5)
    assert table.read_bytes() == before


def test_bad_input_exits_2_without_a_traceback(path):
    path.write_text(SMALLEST.replace("6878137.0", "6878.137"))
    result = command(path)
    assert result.returncode == 2 and "Traceback" not in result.stderr
    assert "my mission.toml, chief.a" in result.stderr and "kilometres" in result.stderr
