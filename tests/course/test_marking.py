import pytest

from reproduce.course.marking import Answer, Exercises

KEY = Exercises(
    {
        1: Answer(lambda: 1234.5, "Think again."),
        2: Answer(lambda x: x**2, "Square it.", trials=[(2.0,), (3.0,)]),
    }
)


@pytest.mark.parametrize(
    ("exercise", "answer", "reply"),
    [
        (1, 1234, "That is right"),
        (1, 1300, "Think again."),
        (1, -1234.5, "Check the sign."),
        (1, 1.2345, "Check the units."),
        (1, float("nan"), "Not yet"),
        (1, [1, 2], "shape"),
        (1, "words", "could not be evaluated"),
        (2, lambda x: x * x, "That is right"),
        (2, lambda x: 2 * x, "Square it."),  # right on the first trial only
        (2, 4, "should be a function"),
    ],
)
def test_a_student_gets_a_hint_and_never_the_answer(displayed, exercise, answer, reply):
    KEY.check(exercise, answer)
    text = displayed[0][0]["text/markdown"]
    assert reply in text
    assert "1234" not in text


def test_a_wrong_worked_solution_fails_the_notebook():
    with pytest.raises(AssertionError, match="exercise 1"):
        KEY.verify(1, 1200)
