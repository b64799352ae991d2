"""Compile inner loops with numba, behind a cache that cannot go stale.

numba's own cache looks only at the file that defines a function, so it keeps serving old machine
code after a callee in another file has changed. Here each module's cache lives in a folder named
after everything that the module imports, and never inside the installed package.
"""

import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import config
from platformdirs import user_cache_path

from reproduce.base.imports import fingerprint

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def _cache_folder(module: str) -> Path | None:
    base = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("formation-flying-reproduced")
    folder = Path(base, f"{module}-{fingerprint([module])[:16]}")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    return folder if os.access(folder, os.W_OK) else None


def compiled(function: Function) -> Function:
    """Decorate a function of plain numbers and arrays so that it runs as machine code.

    Division by zero gives infinity or NaN, as in numpy, so the caller must check the result.
    """
    folder = _cache_folder(function.__module__)
    settings: Any = config
    previous, settings.CACHE_DIR = settings.CACHE_DIR, str(folder or "")
    try:
        compiler = numba.njit(cache=folder is not None, error_model="numpy", nogil=True)
        return cast(Function, compiler(function))
    finally:
        settings.CACHE_DIR = previous


def specialised(function: Function, *example: Any) -> Function:
    """A compiled function for arguments of the same types as `example`, which it never checks.

    At each ordinary call numba works out the types, and for a named tuple that takes microseconds.
    """
    dispatcher: Any = function
    if not hasattr(dispatcher, "compile"):  # NUMBA_DISABLE_JIT is set
        return function
    return cast(Function, dispatcher.compile(tuple(map(numba.typeof, example))))
