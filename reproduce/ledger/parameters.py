"""A notebook's parameters: their values in the printed case, and the values that make sense."""

import math
import numbers
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, model_validator

from reproduce.base.errors import InputError, unknown

_TRUTH = {"true": True, "false": False}


class Parameter(BaseModel):
    """One name of a `parameters` cell. The type of `default` is the parameter's type."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True)

    default: bool | int | float | str | list[float]
    min: float = -math.inf
    max: float = math.inf
    choices: list[str] = []
    other: bool | int | float | str | list[float] | None = None  # a second value worth trying

    @model_validator(mode="after")
    def _admits_its_default(self) -> Self:
        self.admit("default", self.default)
        if self.other is not None:
            self.admit("other", self.other)
        return self

    @property
    def expects(self) -> str:
        """The values that make sense, in words."""
        if isinstance(self.default, bool):
            return "true or false"
        if isinstance(self.default, str):
            return f"one of {', '.join(self.choices)}" if self.choices else "text"
        kind = "a whole number" if isinstance(self.default, int) else "a number"
        if isinstance(self.default, list):
            kind = f"a list of {len(self.default)} numbers"
        low = f" from {self.min:g}" if math.isfinite(self.min) else ""
        high = f" {'to' if low else 'up to'} {self.max:g}" if math.isfinite(self.max) else ""
        return kind + low + high

    def parse(self, name: str, text: str) -> Any:
        """The value that `text` spells on a command line: `1e1` is the number ten."""
        value: Any = text
        try:
            if isinstance(self.default, bool):
                value = _TRUTH.get(text.strip().lower(), text)
            elif isinstance(self.default, list):
                value = [float(item) for item in text.strip("[]() ").replace(",", " ").split()]
            elif not isinstance(self.default, str):
                value = float(text)
        except ValueError:
            pass  # `admit` refuses the text, and says what it expects
        return self.admit(name, value)

    def admit(self, name: str, value: Any) -> Any:
        """`value` in the parameter's type, or `InputError` if it makes no sense."""
        default = self.default
        if isinstance(default, bool):
            if isinstance(value, bool):
                return value
        elif isinstance(default, str):
            if isinstance(value, str):
                if self.choices and value not in self.choices:
                    raise InputError(unknown(f"value of parameter {name}", value, self.choices))
                return value
        elif isinstance(default, list):
            items = list(value) if hasattr(value, "__len__") else []
            if len(items) == len(default) and all(map(self._in_range, items)):
                return [float(item) for item in items]
        elif self._in_range(value) and (isinstance(default, float) or value == int(value)):
            return type(default)(value)
        raise InputError(f"Parameter {name} must be {self.expects}, not {value!r}.")

    def _in_range(self, value: Any) -> bool:
        real = isinstance(value, numbers.Real) and not isinstance(value, bool)
        return real and math.isfinite(value) and self.min <= float(value) <= self.max
