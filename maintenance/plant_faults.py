"""`python -m maintenance.plant_faults [LIST...]` shows that the book's checks can fail.

Each fault of `faults/LIST.toml` is planted by itself in a copy of the project, and
`reproduce check` must then exit 1. To save time only the notebook that the fault names is checked;
whatever fails that notebook fails the whole book. `LIST:N` plants just the Nth fault of a list.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from pydantic import BaseModel, ConfigDict

from reproduce.base.tomlfile import read_toml

ROOT = Path(__file__).resolve().parent.parent
LISTS = Path(__file__).with_name("faults")


class Fault(BaseModel):
    """Replace `old`, which stands exactly once in `file`, by `new`."""

    model_config = ConfigDict(extra="forbid")

    what: str
    file: str
    old: str
    new: str
    notebook: str

    def planted_in(self, text: str) -> str:
        if text.count(self.old) != 1:
            raise ValueError(f"{self.file} holds {self.old!r} {text.count(self.old)} times")
        return text.replace(self.old, self.new)


class _Faults(BaseModel):
    fault: list[Fault]


def load_faults(names: list[str]) -> list[Fault]:
    faults: list[Fault] = []
    for name in names or sorted(path.stem for path in LISTS.glob("*.toml")):
        stem, _, index = name.partition(":")
        listed = read_toml(LISTS / f"{stem}.toml", _Faults).fault
        faults += [listed[int(index) - 1]] if index else listed
    return faults


def copy_project(to: Path) -> Path:
    """A copy that `python -m reproduce` uses when it is run from there."""
    for name in ("reproduce", "notebooks", "book", "docs"):
        shutil.copytree(ROOT / name, to / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("_config.yml", "_toc.yml"):
        shutil.copyfile(ROOT / name, to / name)
    return to


def check_in(copy: Path, *arguments: str) -> subprocess.CompletedProcess[str]:
    # Bytecode is dated to the second, so a stale file could hide a fault.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1", "REPRODUCE_SOURCE": str(copy)}
    command = [sys.executable, "-m", "reproduce", "check", *arguments]
    return subprocess.run(command, cwd=copy, env=environment, capture_output=True, encoding="utf-8")


def plant(fault: Fault, copy: Path) -> tuple[bool, str]:
    """Whether the check failed, and on what."""
    path = copy / fault.file
    sound = path.read_text(encoding="utf-8")
    path.write_text(fault.planted_in(sound), encoding="utf-8")
    try:
        result = check_in(copy, fault.notebook)
    finally:
        path.write_text(sound, encoding="utf-8")
    claims = re.findall(r", claim ([\w.-]+):", result.stderr)
    cause = ", ".join(claims[:4]) or "no claim; " + result.stderr.partition("\n")[0][-150:]
    return result.returncode == 1, cause


def main(names: list[str]) -> int:
    faults, caught = load_faults(names), 0
    with tempfile.TemporaryDirectory() as scratch:
        copy = copy_project(Path(scratch))
        # This also warms the cache, which each fault must then get past.
        sound = check_in(copy, *{fault.notebook for fault in faults})
        if sound.returncode:
            print(f"The check fails with no fault planted:\n{sound.stderr}", file=sys.stderr)
            return 1
        for fault in faults:
            failed, cause = plant(fault, copy)
            caught += failed
            verdict = f"caught by {fault.notebook}: {cause}" if failed else "SURVIVED"
            print(f"{fault.what}: {verdict}", flush=True)
    print(f"{caught} of {len(faults)} faults were caught.")
    return int(caught < len(faults))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
