"""`python -m maintenance.benchmark [NAME...]` prints speed and memory as a Markdown table."""

import importlib
import os
import pkgutil
import sys

from maintenance import benchmarks
from reproduce.base.errors import unknown
from reproduce.base.text import number


def main(names: list[str]) -> int:
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):  # idle threads would count as work
        os.environ[variable] = "1"
    known = [module.name for module in pkgutil.iter_modules(benchmarks.__path__)]
    if strangers := [name for name in names if name not in known]:
        print(unknown("benchmark", strangers[0], known), file=sys.stderr)
        return 2
    print("| What | Measured | Goal | Detail |\n|---|---|---|---|")
    missed = 0
    for name in names or known:
        for row in importlib.import_module(f"maintenance.benchmarks.{name}").measure():
            bounds = {"≥": row.at_least, "≤": row.at_most}
            goal = ", ".join(f"{sign} {b:g}" for sign, b in bounds.items() if b is not None)
            goal += "" if row.met else " **missed**"
            value = f"{number(row.value, 3)} {row.unit}"
            print(f"| {row.name} | {value} | {goal} | {row.detail} |", flush=True)
            missed += not row.met
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
