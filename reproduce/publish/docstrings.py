"""The Sphinx extension that documents a module by autodoc: a list of its names, then each one."""

import inspect
import re
import sys
from collections.abc import Iterator
from importlib import import_module
from types import ModuleType
from typing import Any

from docutils import nodes
from docutils.statemachine import StringList
from sphinx.application import Sphinx
from sphinx.pycode import ModuleAnalyzer
from sphinx.util.docutils import SphinxDirective

_LONGEST_VALUE = 70


def _kind(thing: Any) -> str:
    if inspect.isclass(thing):
        return "exception" if issubclass(thing, Exception) else "class"
    return "function" if inspect.isfunction(inspect.unwrap(thing)) else "data"


def _constant(module: ModuleType, name: str) -> Iterator[str]:
    """With its value and its `#:` comment. autodoc passes over a constant that was imported."""
    thing = getattr(module, name)
    yield f".. py:data:: {name}"
    value = repr(thing.tolist() if hasattr(thing, "tolist") else thing)
    if len(value) <= _LONGEST_VALUE and "<" not in value:
        yield f"   :value: {value}"
    yield ""
    for home in [loaded for loaded in sys.modules if loaded.startswith(module.__name__)]:
        comments = ModuleAnalyzer.for_module(home).find_attr_docs()
        if ("", name) in comments and getattr(sys.modules[home], name) is thing:
            yield from (f"   {_escaped(line)}" for line in comments["", name])
            return


def _entries(module: ModuleType) -> Iterator[str]:
    kinds = {name: _kind(getattr(module, name)) for name in module.__all__}
    groups = {
        "Functions": [name for name in kinds if kinds[name] == "function"],
        "Classes": [name for name in kinds if kinds[name] in ("class", "exception")],
    }
    yield f".. automodule:: {module.__name__}"
    for title, names in groups.items():
        if names:
            yield from ("", f".. rubric:: {title}", "", ".. autosummary::", "   :nosignatures:", "")
            yield from (f"   {name}" for name in names)
    if described := groups["Functions"] + groups["Classes"]:
        yield from ("", ".. rubric:: In detail")
    for name in described:
        yield from ("", f".. auto{kinds[name]}:: {name}")
        if kinds[name] == "class":
            yield "   :members:"
    if constants := [name for name in kinds if kinds[name] == "data"]:
        yield from ("", ".. rubric:: Constants")
    for name in constants:
        yield from ("", *_constant(module, name))


class Library(SphinxDirective):
    """`.. library:: MODULE` documents what the module's `__all__` names."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        name, holder = self.arguments[0], nodes.container(classes=["library"])
        self.state.nested_parse(StringList(list(_entries(import_module(name))), name), 0, holder)
        return [holder]


def _escaped(line: str) -> str:
    """Outside `code`, a bar is an absolute value and a star is a symbol."""
    return re.sub(r"(`[^`]+`)|([|*])", lambda m: m[1] or f"\\{m[2]}", line)


def _as_numpy_style(
    app: Sphinx, what: str, name: str, thing: Any, _: Any, lines: list[str]
) -> None:
    """We write `name : meaning`, where napoleon expects a type and the meaning below it."""
    converted: list[str] = []
    section = ""
    for line, following in zip(lines, [*lines[1:], ""], strict=False):
        section = line if following.startswith("---") else section
        line = line if section == "Examples" else _escaped(line)
        entry = section in ("Parameters", "Attributes") and re.match(r"(\w[\w, ]*) : (.*)", line)
        converted += [entry[1], f"    {entry[2]}"] if entry else [line]
    lines[:] = converted


def _skip_fields(app: Sphinx, what: str, name: str, thing: Any, *_: Any) -> bool | None:
    """The class's docstring describes a named tuple's fields."""
    return str(getattr(thing, "__doc__", "")).startswith("Alias for field") or None


def setup(app: Sphinx) -> dict[str, Any]:
    for extension in ("autodoc", "autosummary", "napoleon"):
        app.setup_extension(f"sphinx.ext.{extension}")
    app.add_directive("library", Library)
    app.connect("autodoc-process-docstring", _as_numpy_style, priority=100)  # before napoleon
    app.connect("autodoc-skip-member", _skip_fields)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
