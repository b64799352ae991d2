"""Describe what a copy of the project offers to programs, and find what another copy has lost.

Run as a script in the copy's folder, it prints the description as JSON. So that it can describe
any release, it imports nothing from the project by name but the command line.
"""

import ast
import inspect
import json
import re
import sys
import tomllib
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any


def resolve(name: str) -> Any:
    """The object `module:attribute.attribute`, found as `from module import attribute` finds it."""
    module, _, path = name.partition(":")
    first, *rest = path.split(".")
    thing = getattr(__import__(module, fromlist=[first]), first)
    for member in rest:
        thing = getattr(thing, member) if hasattr(thing, member) else _fields(thing)[member]
    return thing


def _fields(cls: type) -> dict[str, None]:
    bases = [base for base in cls.__mro__ if base.__module__.startswith("reproduce")]
    return {name: None for base in bases for name in inspect.get_annotations(base)}


def parameters(thing: Any) -> list[str] | None:
    """Each as `name` or `name=default`, with `*` before those that must be named."""
    thing = getattr(thing, "py_func", thing)
    if not callable(thing) or not str(getattr(thing, "__module__", "")).startswith("reproduce"):
        return None
    try:
        signature = inspect.signature(thing)
    except ValueError:  # an exception without a constructor of its own
        return None
    described = []
    for p in signature.parameters.values():
        star = {p.KEYWORD_ONLY: "*", p.VAR_POSITIONAL: "**", p.VAR_KEYWORD: "***"}
        plain = isinstance(p.default, int | float | str | None)
        default = "" if p.default is p.empty else f"={p.default!r}" if plain else "=..."
        described.append(f"{star.get(p.kind, '')}{p.name}{default}")  # type: ignore[call-overload]
    return described


def accepts(new: list[str], old: list[str]) -> bool:
    """Whether every call that suits the `old` parameters means the same under the `new` ones."""
    positional = [p for p in old if not p.startswith("*")]
    same = [a in (b, b.partition("=")[0]) for a, b in zip(positional, new, strict=False)]
    rest = new[len(positional) :]
    named = [p for p in old if p.startswith("*")]
    kept = all(p in rest or p[1:] in rest for p in named)
    optional = all("=" in p or p.startswith("**") or p in named for p in rest)
    return len(same) == len(positional) and all(same) and kept and optional


def _defined(source: str) -> Iterator[str]:
    for node in ast.parse(source).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            target = node.targets[0] if isinstance(node, ast.Assign) else node.target
            names = (part for part in ast.walk(target) if isinstance(part, ast.Name))
            yield from (name.id for name in names if isinstance(name.ctx, ast.Store))


def used_names(code: str) -> set[str]:
    """What `code` imports from the package, and reads from the modules that it so imports."""
    nodes = list(ast.walk(ast.parse(code)))
    bound = {
        alias.asname or alias.name: f"{node.module}:{alias.name}"
        for node in nodes
        if isinstance(node, ast.ImportFrom) and str(node.module).startswith("reproduce")
        for alias in node.names
    }
    modules = {key: name for key, name in bound.items() if isinstance(resolve(name), ModuleType)}
    read = {
        f"{modules[node.value.id].replace(':', '.')}:{node.attr}"
        for node in nodes
        if isinstance(node, ast.Attribute)
        and isinstance(node.value, ast.Name)
        and node.value.id in modules
    }
    return set(bound.values()) - set(modules.values()) | read


def _sources(notebook: Path, kind: str) -> str:
    cells = json.loads(notebook.read_bytes())["cells"]
    return "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == kind)


def _names(root: Path) -> tuple[set[str], set[str]]:
    """Every name without an underscore, and those that an `__all__`, a notebook or a doc uses."""
    defined, used = set(), set()
    for path in root.glob("reproduce/**/*.py"):
        module = ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
        defined |= {f"{module}:{n}" for n in _defined(path.read_text("utf-8")) if n[0] != "_"}
        used |= {f"{module}:{name}" for name in getattr(import_module(module), "__all__", [])}
    for path in root.glob("notebooks/*/*.ipynb"):
        used |= used_names(_sources(path, "code"))
    for path in [root / "README.md", *root.glob("docs/*.md"), *root.glob("book/*.md")]:
        for block in re.findall(r"^```python\n(.*?)^```", path.read_text("utf-8"), re.M | re.S):
            used |= used_names(block)
    return defined | used, used


def _with_members(name: str) -> Iterator[str]:
    yield name
    thing = resolve(name)
    if inspect.isclass(thing) and thing.__module__.startswith("reproduce"):
        members = {*vars(thing), *_fields(thing)}
        yield from (f"{name}.{m}" for m in sorted(members) if not m.startswith(("_", "model_")))


def commands() -> dict[str, list[str]]:
    """Each command's flags."""
    from typer.main import get_command

    from reproduce.cli.app import app

    group: Any = get_command(app)
    return {
        name: [flag for p in command.params for flag in p.opts + p.secondary_opts if flag[0] == "-"]
        for name, command in group.commands.items()
    }


def notebooks(root: Path) -> dict[str, dict[str, Any]]:
    """Each notebook's parameters with their defaults, and its exercises' numbers."""
    found = {}
    for path in sorted(root.glob("notebooks/*/*.ipynb")):
        declared = tomllib.loads(path.with_name("claims.toml").read_text("utf-8"))["notebooks"]
        numbers = re.findall(r"^#+ Exercise (\d+)", _sources(path, "markdown"), re.M)
        found[f"{path.parent.name}/{path.stem}"] = {
            "parameters": {name: p["default"] for name, p in declared[path.stem].items()},
            "exercises": list(map(int, numbers)),
        }
    return found


def describe(root: Path) -> dict[str, Any]:
    everything, used = _names(root)
    names = (member for name in sorted(everything) for member in _with_members(name))
    return {
        "names": {name: parameters(resolve(name)) for name in names},
        "public": sorted(used),
        "commands": commands(),
        "notebooks": notebooks(root),
    }


if __name__ == "__main__":
    sys.path[0] = str(Path.cwd())
    print(json.dumps(describe(Path.cwd())))
