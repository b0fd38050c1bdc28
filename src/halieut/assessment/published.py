"""Published assessments of the bundled series, set beside ours."""

from collections.abc import Iterator
from dataclasses import replace

from halieut.assessment.assessing import assess
from halieut.assessment.fit import QUANTITIES
from halieut.assessment.reading import example_series
from halieut.assessment.result import Assessment
from halieut.core.documents import Document
from halieut.core.figures import Figure, within
from halieut.core.messages import _, number

_TOLERANCE = 0.01


def _to_rounding(label: str, published: float, ours: float, decimals: int) -> Figure:
    half = 0.5 * 10.0**-decimals
    gap = number(ours - published, decimals=decimals + 1, signed=True)
    agrees = abs(ours - published) <= half * (1 + 1e-9)
    return Figure(label, published, ours, gap, f"±{number(half)}", agrees)


def _assessed(table: Document) -> Assessment:
    data = example_series()[table["data"]]
    return assess(data, bootstraps=0, **{"method": "equilibrium"} | table["options"])


def assessment_figures(published: Document) -> Iterator[Figure]:
    """The `smoothed_efforts` and `assessments` of an example's published.toml."""
    for table in published.get("smoothed_efforts", ()):
        annual = _assessed(table).annual
        name = table["options"]["smoothing"].capitalize()
        for year, theirs, ours in zip(
            annual["year"], table["values"], annual["smoothed_effort"], strict=True
        ):
            label = _("{name}'s effort, year {year}", name=name, year=year)
            yield _to_rounding(label, theirs, ours, 0)
    for table in published.get("assessments", ()):
        fit = _assessed(table)
        for name, theirs in table["values"].items():
            label = _("{place}: {cause}", place=fit.label, cause=_(QUANTITIES[name]))
            ours = fit._fit.values[name]
            if name == "correlation":
                required = not table.get("correlation_differs")
                yield replace(_to_rounding(label, theirs, ours, 2), required=required)
            else:
                yield within(label, theirs, ours, _TOLERANCE)
