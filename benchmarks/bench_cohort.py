"""The cohort model."""

import tempfile
from collections.abc import Iterator

import halieut
from benchmarks.measuring import Measure, peak_megabytes, ratios, seconds


def measures() -> Iterator[Measure]:
    crab = halieut.load("boeny-crab")
    century = crab.edit(years=100)
    yield Measure(
        "crab: eight strategies, to the annual table",
        seconds(lambda: halieut.compare(crab).annual),
        "s",
        at_most=0.2,
    )
    yield Measure(
        "crab: 100 years over 10 years",
        ratios(lambda: halieut.run(century), lambda: halieut.run(crab)),
        "×",
        at_most=12,
    )
    with tempfile.TemporaryDirectory() as folder:
        line = ["compare", "boeny-crab", "--quiet", "--force", "--out", f"{folder}/out"]
        code = f"import os; os.environ['HALIEUT_CACHE'] = {folder!r}\n"
        code += f"from halieut.cli.main import main; main({line})"
        for run in ("first", "second"):
            yield Measure(
                f"crab: memory of the {run} `compare`", [peak_megabytes(code)], "MB", at_most=500
            )
