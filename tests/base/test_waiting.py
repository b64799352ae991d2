import _thread
import signal
import threading
from concurrent.futures import Future

import pytest

from reproduce.base.waiting import as_they_end


def test_a_wait_hears_an_interrupt_that_wakes_no_lock():
    """`interrupt_main` only sets a flag, which is all that Ctrl-C does to a wait on Windows."""
    future = Future()
    rescue = threading.Timer(20, future.set_result, [None])
    rescue.start()
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            threading.Timer(0.1, _thread.interrupt_main).start()
            next(as_they_end([future]))
    finally:
        signal.signal(signal.SIGINT, before)
        rescue.cancel()
    assert not future.done()
