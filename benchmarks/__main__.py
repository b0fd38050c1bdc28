"""Run the benchmarks: `python -m benchmarks`, or `python -m benchmarks cohort` for one file."""

import sys
from importlib import import_module
from pathlib import Path

if __name__ == "__main__":
    names = sys.argv[1:] or sorted(
        p.stem.removeprefix("bench_") for p in Path(__file__).parent.glob("bench_*.py")
    )
    print("| measure | median | range | target | |\n|---|---|---|---|---|")
    missed = 0
    for name in names:
        for measure in import_module(f"benchmarks.bench_{name}").measures():
            print(measure, flush=True)
            missed += not measure.is_met
    sys.exit(1 if missed else 0)
