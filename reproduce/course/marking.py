"""Mark a student's answer with a hint, never with the answer."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from reproduce.base.errors import unknown
from reproduce.page.markdown import escape
from reproduce.page.output import emit_markdown

__all__ = ["Answer", "Exercises"]

_SLIPS = {
    -1.0: "Check the sign.",
    2.0: "Look for a factor of two.",
    0.5: "Look for a factor of two.",
    1e3: "Check the units.",
    1e-3: "Check the units.",
}


@dataclass(frozen=True)
class Answer:
    """The key to one exercise.

    Parameters
    ----------
    expected : computes the answer, by another route than the worked solution takes.
    hint : what to think about after a wrong answer.
    trials : if the answer is a function, the arguments on which it must agree with `expected`.
    tolerance : relative to the largest entry of the answer.
    """

    expected: Callable[..., Any]
    hint: str
    trials: Sequence[tuple[Any, ...]] = field(default_factory=list)
    tolerance: float = 5e-3

    def fault(self, answer: Any) -> str:
        """What is wrong with `answer`, or nothing if it is right."""
        if bool(self.trials) != (callable(answer) and not hasattr(answer, "free_symbols")):
            return f"The answer should be {'a function' if self.trials else 'a value'}."
        for arguments in self.trials or [()]:
            expected = np.asarray(self.expected(*arguments), dtype=float)
            try:
                found = np.asarray(answer(*arguments) if self.trials else answer, dtype=float)
            except Exception as error:
                return f"It could not be evaluated: {escape(f'{type(error).__name__}: {error}')}."
            if found.squeeze().shape != expected.squeeze().shape:
                return f"It should have shape {expected.shape}, and has {found.shape}."
            found = found.reshape(expected.shape)
            if not self._close(found, expected):
                slips = (s for k, s in _SLIPS.items() if self._close(found, k * expected))
                return f"{next(slips, '')} {self.hint}".strip()
        return ""

    def _close(self, found: Any, expected: Any) -> bool:
        allowed = self.tolerance * (np.abs(expected).max() or 1.0)
        return bool(np.all(np.abs(found - expected) <= allowed))


class Exercises:
    """A chapter's answer key, by the number of each exercise."""

    def __init__(self, answers: Mapping[int, Answer]) -> None:
        self.answers = dict(answers)

    def _fault(self, exercise: int, answer: Any) -> str:
        if exercise not in self.answers:
            raise ValueError(unknown("exercise", str(exercise), map(str, self.answers)))
        return self.answers[exercise].fault(answer)

    def check(self, exercise: int, answer: Any) -> None:
        """Tell a student whether an answer is right. `None` stands for no answer yet."""
        if answer is None:
            return
        fault = self._fault(exercise, answer)
        emit_markdown(f"**Not yet.** {fault}" if fault else "**That is right.**")

    def verify(self, exercise: int, answer: Any) -> None:
        """Fail the notebook unless a worked solution agrees with the key."""
        if fault := self._fault(exercise, answer):
            raise AssertionError(f"The solution of exercise {exercise} is wrong. {fault}")
