"""Fewer examples for a slow property, in a way that the thorough profile can still multiply."""

from hypothesis import settings


def examples(count):
    scale = settings().max_examples // settings.get_profile("seeded").max_examples
    return settings(max_examples=count * max(scale, 1))
