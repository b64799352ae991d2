"""Which case a notebook is running: the printed one, one that we tried, or the reader's own."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from reproduce.ledger.parameters import Parameter, spelt
from reproduce.page.markdown import escape


@dataclass(frozen=True)
class Case:
    """The values that differ from their defaults, and a warning for each beyond its range."""

    changed: Mapping[str, Any]
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, parameters: Mapping[str, Parameter], values: Mapping[str, Any]) -> Self:
        """Raises `InputError` for a value that makes no sense."""
        admitted = {name: parameters[name].admit(name, value) for name, value in values.items()}
        changed = {n: value for n, value in admitted.items() if value != parameters[n].default}
        warnings = tuple(
            f"{name} = {spelt(value)} is outside the range that we tried, {parameters[name].range}."
            for name, value in changed.items()
            if not parameters[name].in_range(value)
        )
        return cls(changed, warnings)

    @property
    def vouched(self) -> bool:
        """Whether the book answers for this case. Ranges are tried one parameter at a time."""
        return len(self.changed) <= 1 and not self.warnings

    @property
    def settings(self) -> str:
        return ", ".join(f"{name} = {spelt(value)}" for name, value in self.changed.items())

    @property
    def notice(self) -> str:
        """What a reader should know before reading a rerun, in Markdown."""
        text = (
            f"This is a rerun with {escape(self.settings)}. The figures and the computed numbers "
            "follow your values. Statements about the paper, and pencil examples, stay as they are."
        )
        if self.warnings:
            text += (
                f"\n\n**Warning:** {escape(' '.join(self.warnings))} The page carries on, but its "
                "explanations were not written for such values, so trust the figures first."
            )
        return text
