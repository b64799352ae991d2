"""`python -m maintenance.record_release` records what the newest release promised.

The tests then hold every later version to `tests/release/COMMIT/interface.json`, and the ledger
recognises copies of that release's notebooks by `reproduce/ledger/editions/N.json`.
"""

import json
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from maintenance import interface
from maintenance.releases import RELEASES, ROOT, export, python_in
from reproduce.base.tomlfile import read_toml
from reproduce.ledger.claims import Claims
from reproduce.ledger.editions import digests, edition_file


def _write(path: Path, sections: Mapping[str, Any]) -> None:
    """JSON with a line for each entry of each section, so that it can be read and searched."""

    def section(content: Any) -> str:
        if isinstance(content, list):
            return json.dumps(content, indent=1)
        lines = (f"\n {json.dumps(key)}: {json.dumps(value)}" for key, value in content.items())
        return "{" + ",".join(lines) + "}"

    body = ",\n".join(f"{json.dumps(name)}: {section(part)}" for name, part in sections.items())
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"{{\n{body}\n}}\n", encoding="utf-8")
    print(f"Wrote {path}")


def main() -> None:
    commit = RELEASES[-1]
    with tempfile.TemporaryDirectory() as scratch:
        copy = export(commit, Path(scratch))
        described = json.loads(python_in(copy, interface.__file__))
        chapters = {p.parent.name: read_toml(p, Claims) for p in copy.glob("notebooks/*/*.toml")}
    _write(ROOT / "tests" / "release" / commit / "interface.json", described)
    claims = {
        f"{chapter}/{notebook}": digests(declared.of(notebook))
        for chapter, declared in sorted(chapters.items())
        for notebook in declared.notebooks
    }
    _write(edition_file(len(RELEASES)), claims)


if __name__ == "__main__":
    main()
