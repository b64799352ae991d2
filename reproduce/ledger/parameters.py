"""A notebook's parameters: the printed case, the range that was tried, and what makes sense."""

import math
import numbers
import re
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, model_validator

from reproduce.base.errors import InputError, unknown

Value = bool | int | float | str | list[float]

_TRUTH = {"true": True, "false": False}


def spelt(value: Any) -> str:
    """A value as one would type it, and as briefly: 0.2, 2000, 4e7, 1e-6."""
    if isinstance(value, list):
        return f"[{', '.join(map(spelt, value))}]"
    if isinstance(value, float) and value and not 1e-4 <= abs(value) < 1e5:
        return re.sub(r"\.?0*e\+?(-?)0*(?=\d)", r"e\1", f"{value:.11e}")
    return f"{value:.12g}" if isinstance(value, float) else str(value)


class Parameter(BaseModel):
    """One name of a `parameters` cell. `docs/claims.md` describes each key."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True)

    default: Value
    min: float = -math.inf
    max: float = math.inf
    choices: list[str] = []
    other: Value | None = None
    instructive: list[Value] = []
    above: float | None = None
    at_least: float | None = None
    below: float | None = None
    at_most: float | None = None
    moves: str | None = None

    @model_validator(mode="after")
    def _admits_its_own_values(self) -> Self:
        for name, value in (("default", self.default), ("other", self.other)):
            if value is not None and not self.in_range(self.admit(name, value)):
                raise ValueError(f"Parameter {name} must be {self.range}, not {value!r}")
        for value in self.instructive:
            self.admit("instructive", value)
        return self

    @property
    def range(self) -> str:
        """The values that were tried, as the parameter's comment gives them; empty if any goes."""
        low, high = (spelt(end) if math.isfinite(end) else "" for end in (self.min, self.max))
        if low and high:
            return f"{low} to {high}"
        return f"{low} or more" if low else f"{high} or less" if high else ", ".join(self.choices)

    @property
    def ends(self) -> list[Any]:
        """Both ends of the range, or every choice, in the parameter's type."""
        if isinstance(self.default, bool):
            return [False, True]
        if isinstance(self.default, str):
            return list(self.choices)
        ends = [end for end in (self.min, self.max) if math.isfinite(end)]
        if isinstance(self.default, list):
            return [[end] * len(self.default) for end in ends]
        return [type(self.default)(end) for end in ends]

    @property
    def _limits(self) -> dict[str, float]:
        """Where sense ends. Unless a lower limit is declared, a value keeps its range's sign."""
        limits = {"above": self.above, "at least": self.at_least}
        if self.above is None and self.at_least is None and self.min >= 0:
            limits = {"above" if self.min else "at least": 0.0}
        limits |= {"below": self.below, "at most": self.at_most}
        return {k: v for k, v in limits.items() if v is not None and math.isfinite(v)}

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
        limits = " and ".join(f"{side} {spelt(limit)}" for side, limit in self._limits.items())
        return f"{kind}{' of' if limits.startswith('at ') else ''} {limits}".rstrip()

    def parse(self, name: str, text: str) -> Any:
        """The value that `text` spells on a command line: `1e1` is the number ten."""
        value: Any = text
        text = text.replace("−", "-")  # as the book's pages print it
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
            if len(items) == len(default) and all(map(self._makes_sense, items)):
                return [float(item) for item in items]
        elif self._makes_sense(value) and (isinstance(default, float) or value == int(value)):
            return type(default)(value)
        given = spelt(value) if isinstance(value, float) else repr(value)
        comma = re.fullmatch(r"'-?\d+,\d+'|\(-?\d+, \d+\)", given)
        advice = " Write a decimal point, and no commas." if comma else ""
        raise InputError(f"Parameter {name} must be {self.expects}, not {given}.{advice}")

    def in_range(self, value: Any) -> bool:
        """Whether an admitted value lies in the range that was tried."""
        if isinstance(value, bool | str):
            return True
        items = value if isinstance(value, list) else [value]
        return all(self.min <= item <= self.max for item in items)

    def _makes_sense(self, value: Any) -> bool:
        if isinstance(value, bool) or not isinstance(value, numbers.Real):
            return False
        limits, number = self._limits, float(value)
        inside = limits.get("above", -math.inf) < number < limits.get("below", math.inf)
        return inside and limits.get("at least", number) <= number <= limits.get("at most", number)
