"""Wait for work that runs elsewhere, in a way that Ctrl-C can interrupt."""

from collections.abc import Collection, Iterator
from concurrent.futures import Future
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import TypeVar

Result = TypeVar("Result")


def as_they_end(futures: Collection[Future[Result]]) -> Iterator[Future[Result]]:
    """Like `as_completed`, which on Windows is deaf to Ctrl-C until the next future ends."""
    ended: SimpleQueue[Future[Result]] = SimpleQueue()
    for future in futures:
        future.add_done_callback(ended.put)
    for _ in futures:
        found = None
        while found is None:
            with suppress(Empty):
                found = ended.get(timeout=0.2)
        yield found
