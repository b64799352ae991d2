"""Start Jupyter's tools sooner."""

import sys


def skip_unused_parser() -> None:
    """Keep jsonschema from loading a parser that JupyterLab installs and notebooks never use.

    Loading it takes two seconds. Call this before anything imports jsonschema.
    """
    sys.modules["rfc3987_syntax"] = None  # type: ignore[assignment]
