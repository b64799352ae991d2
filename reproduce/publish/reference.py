"""The library reference, written from the docstrings of the modules that a page names."""

import inspect
import re
from importlib import import_module
from typing import Any

from reproduce.page.markdown import escape
from reproduce.publish.pages import directive


def _text(prose: str) -> str:
    """Paragraphs in which only `code` is markup."""
    paragraphs = (re.split(r"(`[^`]+`)", " ".join(p.split())) for p in prose.split("\n\n"))
    return "\n\n".join(
        "".join(
            piece if index % 2 else re.sub(r"\S+", lambda word: escape(word[0]), piece)
            for index, piece in enumerate(pieces)
        )
        for pieces in paragraphs
    )


def _section(title: str, body: str) -> str:
    if title == "Examples":
        return directive("code-block", "pycon", body.strip())
    items = []
    for entry in re.split(r"\n(?=\S)", body.strip()):
        parts = re.fullmatch(r"([\w, *]+?)(?: : |\n\s+)(.*)", entry, re.DOTALL)
        items.append(f"- `{parts[1]}`: {_text(parts[2])}" if parts else f"- {_text(entry)}")
    return f"**{title}**\n\n" + "\n".join(items)


def _docstring(thing: Any) -> str:
    summary, *rest = re.split(r"^(\w+)\n-{3,}\n", inspect.getdoc(thing) or "", flags=re.MULTILINE)
    return "\n\n".join([_text(summary), *map(_section, rest[::2], rest[1::2])])


def _signature(name: str, function: Any, constants: dict[int, str]) -> str:
    """Without annotations, and with a default such as `EARTH` under its name."""
    shown = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind is parameter.KEYWORD_ONLY and "*" not in shown:
            shown.append("*")
        default = constants.get(id(parameter.default), repr(parameter.default))
        if parameter.default is parameter.empty:
            shown.append(parameter.name)
        else:
            shown.append(f"{parameter.name}={default if len(default) < 20 else '...'}")
    return f"{name}({', '.join(word for word in shown if word != 'self')})"


def _entry(module: str, name: str, thing: Any) -> str:
    scope = vars(inspect.getmodule(thing))
    constants = {
        id(value): key
        for key, value in scope.items()
        if key.isupper() and not isinstance(value, int | float | str | None)
    }
    body = _docstring(thing)
    if not inspect.isclass(thing):
        return directive("py:function", _signature(name, thing, constants), body, module=module)
    if issubclass(thing, Exception):
        return directive("py:exception", name, body, module=module)
    for key, member in vars(thing).items():
        if inspect.isfunction(member) and not key.startswith("_") and member.__doc__:
            signature = _signature(key, member, constants)
            body += "\n\n" + directive("py:method", signature, _docstring(member))
    return directive("py:class", _signature(name, thing, constants), body, module=module)


def module_reference(name: str) -> str:
    """The module's docstring, and an entry for each function and class that it exports."""
    module = import_module(name)
    exported = {key: getattr(module, key) for key in module.__all__}
    things = {key: getattr(thing, "py_func", thing) for key, thing in exported.items()}
    functions = [key for key, thing in things.items() if inspect.isfunction(thing)]
    classes = [key for key, thing in things.items() if inspect.isclass(thing)]
    entries = (_entry(name, key, things[key]) for key in functions + classes)
    return "\n\n".join([_docstring(module), *entries])


def fill_in_reference(page: str) -> str:
    """Replace each `<!-- reference: MODULE -->` in a prose page."""
    return re.sub(r"<!-- reference: ([\w.]+) -->", lambda match: module_reference(match[1]), page)
