"""Parameters that are one number, or points [year, value] joined by straight lines."""

from collections.abc import Iterator, Mapping

import numpy as np

from halieut.core.arrays import Floats
from halieut.core.messages import _
from halieut.core.settings import Settings

Yearly = float | list[tuple[float, float]] | None


def at_moments(value: Yearly, moments: Floats) -> Floats:
    """Moments are in years. A value that is not in use counts as 0."""
    years, values = zip(*value if isinstance(value, list) else [(0.0, value or 0.0)], strict=True)
    return np.asarray(np.interp(moments, years, values))


def by_year(value: Yearly, settings: Settings) -> Floats:
    return at_moments(value, np.arange(settings.first_year, settings.last_year + 1.0))


def outside_the_run(series: Mapping[str, Yearly], settings: Settings) -> Iterator[str]:
    """A warning for each series whose years miss those of the run."""
    first, last = settings.first_year, settings.last_year
    for name, points in series.items():
        if isinstance(points, list) and (points[-1][0] < first or points[0][0] >= last + 1):
            yield _(
                "No point of {name} falls in years {first} to {last}, so it stays level. Check"
                " first_year.",
                name=name,
                first=first,
                last=last,
            )
