"""Whatever a release offered to programs is still there, and is called in the same way."""

import json
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import reproduce
from maintenance import interface
from maintenance.releases import RELEASES, ROOT
from reproduce.runner.catalog import load_chapters, select

# The insides of the runner and the publisher, which no `__all__`, notebook or doc used.
WITHDRAWN = {
    "reproduce.publish.execution:Execution",
    "reproduce.publish.execution:Execution.mishap",
    "reproduce.publish.reference:fill_in_reference",
    "reproduce.publish.reference:module_reference",
}


@pytest.fixture(params=RELEASES)
def released(request):
    return json.loads((Path(__file__).parent / request.param / "interface.json").read_bytes())


def test_every_released_name_keeps_its_parameters(released):
    assert not {name.rpartition(".")[0] for name in WITHDRAWN} & set(released["public"])
    assert not WITHDRAWN & set(released["public"])
    lost = []
    for name, old in released["names"].items():
        try:
            new = interface.parameters(interface.resolve(name))
        except (ImportError, AttributeError, KeyError):
            lost.append(f"{name} is gone")
        else:
            if old is not None and (new is None or not interface.accepts(new, old)):
                lost.append(f"{name} took {old}, and takes {new}")
    assert [line for line in lost if line.split()[0] not in WITHDRAWN] == []


@pytest.mark.parametrize(
    ("new", "accepted"),
    [
        ("a b=1 *c=2", True),
        ("a=0 b=1 c=2 d=3 *e=4", True),
        ("b=1 a *c=2", False),
        ("a b=2 *c=2", False),
        ("a b *c=2", False),
        ("a *b=1 *c=2", False),
        ("a b=1", False),
        ("a b=1 *c=2 *d", False),
        ("a", False),
    ],
)
def test_a_signature_may_grow_but_not_change(new, accepted):
    assert interface.accepts(new.split(), ["a", "b=1", "*c=2"]) == accepted


def test_every_released_command_keeps_its_flags(released):
    today = interface.commands()
    for command, flags in released["commands"].items():
        assert set(flags) <= set(today[command])


@pytest.mark.parametrize("flag", ["-p", "--parameter"])
def test_run_keeps_the_flags_that_it_parses_itself(toy, flag):
    assert "Parameter g must be" in toy.run("run", "toy/fall", flag, "g", "text").stderr


def test_every_released_notebook_keeps_its_name_parameters_and_exercises(released):
    today = interface.notebooks(ROOT)
    for name, then in released["notebooks"].items():
        assert then["parameters"].items() <= today[name]["parameters"].items(), name
        assert set(then["exercises"]) <= set(today[name]["exercises"]), name
        if then["exercises"]:
            key = import_module(f"reproduce.course.{name.partition('/')[0]}").exercises
            assert set(then["exercises"]) <= set(key.answers)


def test_todays_notebooks_are_of_an_edition_that_is_not_yet_released():
    for notebook in select(load_chapters()):
        for call in re.findall(r"Ledger\(.*", "\n".join(c["source"] for c in notebook.cells)):
            assert call.endswith(f"edition={len(RELEASES) + 1})"), notebook.name


def test_the_version_is_the_same_everywhere():
    said = subprocess.check_output([sys.executable, "-m", "reproduce", "--version"], text=True)
    assert said == f"reproduce {reproduce.__version__}\n"
    assert f"\nversion: {reproduce.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
