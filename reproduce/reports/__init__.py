"""The result of a fly-off, as a page of its own or as a part of a notebook's."""
