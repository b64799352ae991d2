"""Compile inner loops with numba, behind a cache that cannot go stale.

numba's own cache looks only at the file that defines a function, so it keeps serving old machine
code after a callee in another file has changed. Here each module's cache lives in a folder named
after everything that the module imports, and never inside the installed package.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core import caching

from reproduce.base.compiled_folders import folder_for
from reproduce.base.imports import PACKAGE

Function = TypeVar("Function", bound=Callable[..., Any])


class _Locator(caching.InTreeCacheLocator):
    """Uses the module's folder as it is. numba would add one of some fifty characters below it."""

    def __init__(self, function: Callable[..., Any], file: str) -> None:
        super().__init__(function, file)
        self._folder = folder_for(function.__module__)

    def get_cache_path(self) -> str:
        return str(self._folder)

    def ensure_cache_path(self) -> None:
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)


class _Storage(caching.CompileResultCacheImpl):
    _locator_classes = [_Locator]  # noqa: RUF012


class _Cache(caching.FunctionCache):
    """A full disk, a path that is too long or a locked file costs a compilation, and no more."""

    _impl_class = _Storage

    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(OSError):
            return super().load_overload(signature, context)

    def save_overload(self, signature: Any, result: Any) -> None:
        with suppress(OSError):
            super().save_overload(signature, result)


def compiled(function: Function) -> Function:
    """Decorate a function of plain numbers and arrays so that it runs as machine code.

    Division by zero gives infinity or NaN, as in numpy, so the caller must check the result.
    """
    dispatcher: Any = numba.njit(error_model="numpy", nogil=True)(function)
    ours = function.__module__.partition(".")[0] == PACKAGE.name  # no other's imports are followed
    if ours and dispatcher is not function:  # under NUMBA_DISABLE_JIT it is the function
        dispatcher._cache = _Cache(function)  # as `cache=True` does, with numba's own class
    return cast(Function, dispatcher)


def specialised(function: Function, *example: Any) -> Function:
    """A compiled function for arguments of the same types as `example`, which it never checks.

    At each ordinary call numba works out the types, and for a named tuple that takes microseconds.
    """
    dispatcher: Any = function
    if not hasattr(dispatcher, "compile"):  # NUMBA_DISABLE_JIT is set
        return function
    return cast(Function, dispatcher.compile(tuple(map(numba.typeof, example))))
