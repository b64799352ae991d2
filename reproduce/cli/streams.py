"""Prepare standard output and standard error."""

import io
import sys


def keep_every_character() -> None:
    """For a file or a pipe, Windows would choose a code page that has no minus sign."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="replace", line_buffering=True)
