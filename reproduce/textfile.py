"""Read the files that people write, however their editor saved them."""

import codecs
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError

from reproduce.errors import InputError, unknown

Model = TypeVar("Model", bound=BaseModel)

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if b"\0" in data[:2]:  # UTF-16 without its mark: every format here starts in ASCII
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return "utf-8"


def read_text(path: Path) -> str:
    """The text of a UTF-8, UTF-16 or UTF-32 file, with plain newlines and no byte-order mark."""
    try:
        data = path.read_bytes()
        text = data.decode(_encoding(data))
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}).") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: not Unicode text. Save it as UTF-8.") from None
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def read_toml(path: Path, model: type[Model]) -> Model:
    """A TOML file as `model`. A fault raises `InputError` with the file, key and cause."""
    try:
        content = tomllib.loads(read_text(path).replace("\u00a0", " "))  # as pasted from a page
        return model.model_validate(content)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: not valid TOML. {error}.") from None
    except ValidationError as error:
        # A misspelt key also shows up as a missing one; the misspelling is the cause.
        fault = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
        location = fault["loc"]
        if fault["type"] == "extra_forbidden":
            cause = unknown("key", str(location[-1]), _keys_at(model, location[:-1]))
            location = location[:-1]
        elif fault["type"] == "missing":
            cause = "This key is missing."
        else:
            cause = fault["msg"].removeprefix("Value error, ").rstrip(".") + "."
        place = ", ".join([str(path), *([_spell(location, content)] if location else [])])
        raise InputError(f"{place}: {cause}") from None


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)


def _keys_at(model: type[BaseModel], location: tuple[int | str, ...]) -> list[str]:
    for step in location:
        if isinstance(step, str) and step in model.model_fields:
            model = next(_models_in(model.model_fields[step].annotation), model)
    return list(model.model_fields)


def _spell(location: tuple[int | str, ...], content: Any) -> str:
    """A key as its author would look for it: an item of a list by its id, or counted from one."""
    text = ""
    for step in location:
        if isinstance(step, int) and isinstance(content, list):
            content = content[step] if step < len(content) else None
            text += f"[{content.get('id', step + 1) if isinstance(content, dict) else step + 1}]"
        elif isinstance(content, dict):
            content = content.get(step)
            text += f".{step}"
    return text.removeprefix(".")
