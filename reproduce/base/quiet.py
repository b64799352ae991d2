"""Silence a library's warnings in one thread, where we judge its result for ourselves.

`warnings.catch_warnings` swaps the whole process's filters, so two threads can leave each other's
behind. Here one filter is shared by all who need it, and it matches only in their threads.
"""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

_lock = threading.Lock()
_threads: list[int] = []


class _InQuietThread(type):
    def __subclasscheck__(cls, subclass: type) -> bool:
        return threading.get_ident() in _threads


class _Silenced(Warning, metaclass=_InQuietThread):
    """Every warning counts as one of these while its thread is inside `quiet`."""


_FILTER = ("ignore", None, _Silenced, None, 0)


@contextmanager
def quiet() -> Iterator[None]:
    """Ignore the warnings that this thread raises within the block."""
    filters: Any = warnings.filters
    with _lock:
        _threads.append(threading.get_ident())
        if filters[:1] != [_FILTER]:
            filters.insert(0, _FILTER)
    try:
        yield
    finally:
        with _lock:
            _threads.remove(threading.get_ident())
            with suppress(ValueError):
                while not _threads:
                    filters.remove(_FILTER)
