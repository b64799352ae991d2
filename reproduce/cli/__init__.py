"""The command line. Each command imports what it needs when it runs, so that help is instant."""

import signal
import sys

from reproduce.base.errors import InputError
from reproduce.cli.app import app
from reproduce.cli.streams import keep_every_character

_OWN_FLAGS = ("-h", "--help", "--version")  # any other is meant for `build`


def main() -> None:
    """Run `reproduce`: exit 0 if all held, 1 if something failed, 2 on bad input."""
    keep_every_character()
    for name in ("SIGTERM", "SIGBREAK"):  # tidy up as after Ctrl-C
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.default_int_handler)
    arguments = sys.argv[1:]
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in _OWN_FLAGS):
        arguments = ["build", *arguments]
    try:
        app(arguments, prog_name="reproduce")
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
