"""`python -m maintenance.wheels` checks that the pins install from wheels on Windows and Macs.

Each is a dry run of uv, which reads the package index and installs nothing.
"""

import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

OLDEST_MACOS = "12.0"
PYTHONS = ("3.11", "3.12", "3.13", "3.14")
PLATFORMS = {
    "Windows x86-64": "x86_64-pc-windows-msvc",
    "macOS arm64": "aarch64-apple-darwin",
    "macOS x86-64": "x86_64-apple-darwin",
}


def obstacle(platform: str, python: str, project: Path = ROOT) -> str:
    """What uv says against installing `project` there from wheels alone; empty if nothing."""
    with tempfile.TemporaryDirectory() as target:
        result = subprocess.run(
            [
                *(sys.executable, "-m", "uv", "pip", "install", "--dry-run", "--quiet"),
                *("--target", target, "--python", sys.executable, "--only-binary", ":all:"),
                *("--python-platform", PLATFORMS[platform], "--python-version", python),
                *("-r", "pyproject.toml", "--extra", "lab", "--extra", "dask"),
                *("--constraints", "constraints.txt"),
            ],
            cwd=project,
            env=os.environ | {"MACOSX_DEPLOYMENT_TARGET": OLDEST_MACOS},
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
    return result.stderr.strip() or "uv failed" if result.returncode else ""


def main() -> int:
    cases = list(product(PLATFORMS, PYTHONS))
    with ThreadPoolExecutor(4) as pool:
        obstacles = list(pool.map(lambda case: obstacle(*case), cases))
    for (platform, python), found in zip(cases, obstacles, strict=True):
        verdict = f"FAILED\n{found}" if found else "all wheels"
        print(f"{platform}, Python {python}: {verdict}")
    return int(any(obstacles))


if __name__ == "__main__":
    sys.exit(main())
