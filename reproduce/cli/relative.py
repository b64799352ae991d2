"""What `reproduce relative` does."""

import io
import json
import re
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path

from reproduce.figures.relative import MODELS, relative_figure
from reproduce.figures.still import DPI
from reproduce.flight.orbit_files import load_pair, relative_motion
from reproduce.flight.orbit_files.tracks import parse_time
from reproduce.publish.folder import OutputFolder

_AXES = ("radial", "along_track", "normal")


def _note(message: str) -> None:
    print(message, file=sys.stderr)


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
    with warnings.catch_warnings(action="ignore"):  # a name may hold glyphs that the font lacks
        relative_figure(motion, title).savefig(picture, format="png", dpi=DPI)
    names = re.sub(r"[^a-z0-9]+", "-", f"{pair.chief_name[:30]} {pair.deputy_name[:30]}".lower())
    name = f"relative/{names.strip('-') or 'pair'}-{pair.epoch:%Y%m%d-%H%M%S}.png"
    out = OutputFolder(path)
    with out.locked(_note):
        out.publish({name: picture.getvalue()})

    ranges = {a: [v.min(), v.max()] for a, v in zip(_AXES, motion.actual.T, strict=True)}
    errors = {model: motion.error(model).max() for model in MODELS}
    for warning in motion.warnings:
        _note(f"Warning: {warning}")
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
    print(f"{title}, for {motion.times[-1]:.0f} s\n\n{'Offset (m)':<20}{'least':>14}{'most':>14}")
    for axis, (least, most) in ranges.items():
        print(f"{axis.replace('_', '-'):<20}{least:>14.1f}{most:>14.1f}")
    print(f"\n{'Model':<20}{'largest error (m)':>28}")
    for model, label in MODELS.items():
        print(f"{label:<20}{errors[model]:>28.1f}")
    print(f"\nThe figure is at {out.path / name}")
