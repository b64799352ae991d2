import sys
from importlib import import_module

from hypothesis import given, settings
from hypothesis import strategies as st


def test_the_examples_do_not_depend_on_which_modules_are_loaded(tmp_path, monkeypatch):
    def drawn():
        values = []

        @given(st.floats(0, 1000))
        @settings(max_examples=300)
        def collect(value):
            values.append(value)

        collect()
        return values

    before = drawn()
    (tmp_path / "constants.py").write_text(f"VALUES = {[k + 0.123 for k in range(999)]}")
    monkeypatch.syspath_prepend(tmp_path)
    import_module("constants")
    assert drawn() == before
    del sys.modules["constants"]
