"""A real notebook, copied by `reproduce lab` and run in JupyterLab in a browser."""

import json
import os
import subprocess
import sys
import time

import psutil
import pytest

from tests.toy_book import ROOT


@pytest.fixture
def lab_address(tmp_path):
    settings = tmp_path / "config"
    (settings / "lab/user-settings/@jupyterlab/notebook-extension").mkdir(parents=True)
    tracker = "lab/user-settings/@jupyterlab/notebook-extension/tracker.jupyterlab-settings"
    (settings / tracker).write_text('{"windowingMode": "none"}')  # draw every cell, seen or not
    config = {
        "ServerApp": {"allow_root": True, "ip": "127.0.0.1", "port": 0},
        "LabApp": {
            "open_browser": False,
            "expose_app_in_browser": True,
            "news_url": None,
            "extension_manager": "readonly",
            "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        },
    }
    (settings / "jupyter_server_config.json").write_text(json.dumps(config))
    folders = {f"JUPYTER_{kind}_DIR": str(settings) for kind in ("CONFIG", "RUNTIME", "DATA")}
    command = [sys.executable, "-m", "reproduce", "lab", tmp_path / "lab"]
    with (tmp_path / "log").open("w") as log:
        process = subprocess.Popen(command, cwd=ROOT, env=os.environ | folders, stderr=log)
    try:
        deadline = time.monotonic() + 120
        while not list(settings.glob("jpserver-*-open.html")):
            assert process.poll() is None, (tmp_path / "log").read_text()
            assert time.monotonic() < deadline
            time.sleep(0.2)
        server = json.loads(next(settings.glob("jpserver-*.json")).read_text())
        yield f"{server['url']}lab/tree/bando/further.ipynb?token={server['token']}"
    finally:
        for child in psutil.Process(process.pid).children(recursive=True):
            child.kill()
        process.kill()
        process.wait()


def test_a_notebook_reads_well_in_jupyterlab(browser, lab_address, tmp_path):
    page = browser.new_page(viewport={"width": 1280, "height": 1400})
    page.set_default_timeout(180_000)
    page.goto(lab_address)
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
    )
    page.evaluate("async () => { await jupyterapp.commands.execute('notebook:run-all-cells') }")
    page.locator(".js-plotly-plot .slider-container").wait_for(state="attached")  # with no hover
    page.wait_for_function(
        "jupyterapp.shell.currentWidget.content.widgets.at(-2).model.executionCount"
    )
    fold = page.locator(".jp-RenderedMarkdown details").first
    assert fold.inner_text().startswith("✓") and "Tolerance" not in fold.inner_text()
    fold.locator("summary").click()
    assert "Tolerance" in fold.inner_text()
    page.locator(".jp-RenderedMarkdown details mjx-container").first.wait_for(state="attached")
    assert page.locator(".jp-RenderedMarkdown blockquote", has_text="Read first").count() == 1
    page.screenshot(path=tmp_path / "jupyterlab.png")
    prose = "\n".join(page.locator(".jp-RenderedMarkdown").all_inner_texts())
    assert "levels off at 31.34 m/s" in prose  # 8E(3/4)/5π of n·45 km
    assert not any(raw in prose for raw in ("}`", "```", "**"))
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
    page.close()
