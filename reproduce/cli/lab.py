"""What `reproduce lab` does."""

import subprocess
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

import typer

from reproduce.base.errors import InputError
from reproduce.cli.messages import install_command
from reproduce.runner.catalog import load_chapters
from reproduce.runner.execution import child_environment
from reproduce.runner.lab import copy_notebooks
from reproduce.runner.lab_pages import START


def open_lab(folder: Path, student: bool, launch: bool) -> None:
    chapters = load_chapters()
    kept = copy_notebooks(chapters, folder, student)
    for name in kept:
        claims = f"{name.partition('/')[0]}/claims.toml"
        both = f" and {claims}" if claims in kept and name.endswith(".ipynb") else ""
        print(f"Kept your {name}; delete it{both} to get a fresh copy.")
    if any(name.endswith("claims.toml") for name in kept):
        print("An edited claims.toml from an earlier edition holds back its chapter's notebooks.")
    if student and any(name.endswith("exercises.ipynb") for name in kept):
        print("An exercise notebook that was kept may still hold its solutions.")
    print(f"The notebooks are in {folder.resolve()}")
    print(f"Start with {START}, which lists them in reading order.")
    if not launch:
        return
    if find_spec("jupyterlab") is None:
        remedy = install_command("jupyterlab")
        raise InputError(f"JupyterLab is not installed. Install it with: {remedy}")
    command = [sys.executable, "-m", "jupyterlab", f"--LabApp.default_url=/lab/tree/{START}"]
    with subprocess.Popen(command, cwd=folder, env=child_environment()) as server:
        while server.poll() is None:
            with suppress(KeyboardInterrupt):  # JupyterLab hears Ctrl-C too, and asks what to do
                server.wait()
    raise typer.Exit(1 if server.returncode else 0)
