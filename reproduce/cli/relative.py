"""What `reproduce relative` does."""

import io
import json
import re
from collections.abc import Sequence
from pathlib import Path

from reproduce.base.quiet import quiet
from reproduce.cli.messages import note, print_table
from reproduce.figures.relative import MODELS, relative_figure
from reproduce.figures.still import DPI
from reproduce.orbit_files import load_pair, relative_motion
from reproduce.orbit_files.tracks import parse_time
from reproduce.runner.folder import OutputFolder

_AXES = ("radial", "along_track", "normal")


def show_relative(
    files: Sequence[Path],
    path: Path,
    as_json: bool,
    chief: str | None,
    deputy: str | None,
    epoch: str | None,
    orbits: float,
) -> None:
    pair = load_pair(files, chief, deputy, parse_time(epoch) if epoch else None)
    motion = relative_motion(pair, orbits)
    identity = pair.chief.identity
    title = (
        f"{pair.deputy_name} seen from {pair.chief_name}, "
        f"{pair.epoch:%Y-%m-%d %H:%M:%S} {identity.time_system}"
    )
    picture = io.BytesIO()
    with quiet():  # a name may hold glyphs that the font lacks
        relative_figure(motion, title).savefig(picture, format="png", dpi=DPI)
    names = re.sub(r"[^a-z0-9]+", "-", f"{pair.chief_name[:30]} {pair.deputy_name[:30]}".lower())
    name = f"relative/{names.strip('-') or 'pair'}-{pair.epoch:%Y%m%d-%H%M%S}.png"
    out = OutputFolder(path)
    with out.locked(note):
        out.require_free(name)
        out.publish({name: picture.getvalue()})

    ranges = {a: [v.min(), v.max()] for a, v in zip(_AXES, motion.actual.T, strict=True)}
    errors = {model: motion.error(model).max() for model in MODELS}
    for warning in motion.warnings:
        note(f"Warning: {warning}")
    if as_json:
        summary = {
            "chief": pair.chief_name,
            "deputy": pair.deputy_name,
            "epoch": pair.epoch.isoformat(),
            "time_system": identity.time_system,
            "frame": identity.frame,
            "duration": motion.times[-1],
            **ranges,
            "prediction_error": errors,
            "warnings": motion.warnings,
            "figure": str(out.path / name),
        }
        print(json.dumps(summary, indent=1))
        return
    print(f"{title}, for {motion.times[-1]:.0f} s\n")
    offsets = [[a.replace("_", "-"), *(f"{v:.1f}" for v in ends)] for a, ends in ranges.items()]
    print_table(["Offset (m)", "least", "most"], offsets, numeric=True)
    print()
    misses = [[label, f"{errors[model]:.1f}"] for model, label in MODELS.items()]
    print_table(["Model", "largest error (m)"], misses, numeric=True)
    print(f"\nThe figure is at {out.path / name}")
