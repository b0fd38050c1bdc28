"""What a user waits for: whole commands, in a new process."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import Measure, once, peak_megabytes, seconds


def measures() -> Iterator[Measure]:
    with tempfile.TemporaryDirectory() as folder:
        compare = ["compare", "boeny-crab", "--quiet", "--force", "--out", f"{folder}/out"]

        def command(*line: str) -> None:
            environment = os.environ | {"HALIEUT_CACHE": f"{folder}/cache"}
            subprocess.run(
                [sys.executable, "-m", "halieut", *line],
                env=environment,
                check=True,
                capture_output=True,
            )

        yield Measure("`--help`", seconds(lambda: command("--help")), "s", at_most=0.3)
        yield Measure(
            "the first `compare boeny-crab`", [once(lambda: command(*compare))], "s", at_most=25
        )
        compiled = {
            path.name.partition("-")[0] for path in Path(folder, "cache", "kernels").iterdir()
        }
        assert compiled == {"cohort"}, compiled
        yield Measure("the second", seconds(lambda: command(*compare), 5), "s", at_most=4)
        code = f"import os, sys; os.environ['HALIEUT_CACHE'] = {folder + '/other'!r}\n"
        code += f"from halieut.cli.main import program; sys.argv[1:] = {compare}; program()"
        for run in ("first", "second"):
            yield Measure(f"memory for the {run}", [peak_megabytes(code)], "MB", at_most=500)
