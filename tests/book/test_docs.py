"""The manual's examples work as they are written."""

import json
import re
import subprocess
import sys

import pytest

from maintenance.plant_faults import copy_project
from reproduce.ledger.findings import heaviest_first, is_heavy, sentence
from reproduce.runner.catalog import load_chapters
from tests.flight.missions import SMALLEST
from tests.toy_book import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
PAPERS = [c for c in load_chapters() if (ROOT / "reproduce/papers" / c.name).is_dir()]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.M | re.S)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file(page):
    prose = re.sub("(?s)```.*?```|`[^`\n]+`", "code", page.read_text("utf-8"))
    for link in re.findall(r"\]\(([^)#:]+)[)#]", prose):
        assert (page.parent / link).is_file(), link


def test_the_readmes_program_finds_the_law_slower_than_the_optimum(capsys):
    exec(blocks("README.md", "python")[0], {})
    law, optimum = map(float, capsys.readouterr().out.split())
    assert law > optimum > 0


def test_a_sixth_paper_needs_one_folder_and_one_line(toy):
    page = "docs/new-paper.md"
    toy.chapter = toy.source / "notebooks" / "stone"
    toy.chapter.mkdir()
    toy.declare(blocks(page, "toml")[0])
    parameters, *cells = blocks(page, "python")[:3]
    toy.write("index", (parameters, "parameters"), *cells)
    with (toy.source / "_toc.yml").open("a") as contents:
        contents.write(blocks(page, "yaml")[0].lstrip())
    result = toy.run("build")
    assert result.returncode == 0, result.stderr
    assert "notebooks/stone/index.html" in (toy.out / "html/book/scorecard.html").read_text("utf-8")


def test_a_sixth_law_needs_one_module(tmp_path):
    laws = copy_project(tmp_path) / "reproduce/contest/laws"
    (laws / "spring.py").write_text(blocks("docs/new-paper.md", "python")[-1])
    (tmp_path / "mine.toml").write_text(f'laws = ["spring"]\n{SMALLEST}')
    command = [sys.executable, "-m", "reproduce", "fly", "mine.toml", "--json", "--jobs", "2"]
    (law,) = json.loads(subprocess.check_output(command, cwd=tmp_path))["laws"]
    assert (law["name"], law["outcome"]) == ("Spring", "settles")
    colours = "from reproduce.figures.flyoff import LAW_COLOURS as c; print(len({*c.values()}))"
    found = subprocess.check_output([sys.executable, "-c", colours], cwd=tmp_path)
    assert int(found) == len(list(laws.glob("[a-z]*.py")))


def test_the_manual_shows_the_real_layout():
    listed = set(
        re.findall(
            r"^\| `reproduce/(\w+)`", (ROOT / "docs/maintenance.md").read_text("utf-8"), re.M
        )
    )
    assert listed == {path.parent.name for path in ROOT.glob("reproduce/*/__init__.py")}


@pytest.mark.parametrize("chapter", PAPERS, ids=lambda chapter: chapter.name)
def test_the_readmes_table_says_what_the_chapter_says(chapter):
    declared = chapter.declared
    readme = (ROOT / "README.md").read_text("utf-8").splitlines()
    (row,) = (line for line in readme if line.startswith(f"| {declared.title} |"))
    holds, fails = (cell.strip() for cell in row.split("|")[2:4])
    heavy = [sentence(finding) for finding in heaviest_first(declared) if is_heavy(finding)]
    assert holds == " ".join(declared.holds.split())
    assert fails == (" ".join(heavy) or "–")


@pytest.mark.parametrize("chapter", PAPERS, ids=lambda chapter: chapter.name)
def test_every_disputed_claim_is_explained_by_a_written_finding(chapter):
    assert len(heaviest_first(chapter.declared)) == len(chapter.declared.finding)
