"""Commands for maintainers. They are too slow for every change, and are not installed."""
