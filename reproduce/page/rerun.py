"""Whether the page that is being written is a rerun. The ledger knows, and captions must."""

from collections.abc import Callable

_is_rerun: Callable[[], bool] = bool


def follow(is_rerun: Callable[[], bool]) -> None:
    """From now on ask `is_rerun`. A kernel runs one notebook, so the last to call this wins."""
    global _is_rerun
    _is_rerun = is_rerun


def is_rerun() -> bool:
    return _is_rerun()
