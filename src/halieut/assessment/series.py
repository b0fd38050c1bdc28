"""A fishery's history as plain arrays, and the cautions that go with it."""

from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from halieut.core.arrays import Floats, Integers
from halieut.core.messages import _, listed, number


class Caution:
    """A warning, put in the user's language when it is shown. A grave one makes trust low.

    A float is written to three digits, and a function is called.
    """

    def __init__(self, message: str, *, grave: bool = False, **values: Any) -> None:
        self.message = message
        self.grave = grave
        self._values = values

    def __str__(self) -> str:
        values = {
            name: number(value)
            if isinstance(value, float)
            else value()
            if callable(value)
            else value
            for name, value in self._values.items()
        }
        return _(self.message, **values)


def year_list(years: ArrayLike) -> str:
    """Such as "1970 and 1982–1985"."""
    runs = [
        [year for _index, year in run]
        for _key, run in groupby(enumerate(np.ravel(years)), lambda pair: pair[1] - pair[0])
    ]
    return listed(str(run[0]) if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in runs)


def fitted_name(name: str) -> str:
    known = {"catch": _("Catch"), "effort": _("Effort"), "cpue": _("CPUE"), "index": _("Index")}
    return known.get(name, name)


def per_unit(top: Floats, bottom: Floats) -> Floats:
    """A ratio, and NaN where there is nothing to divide by."""
    return top / np.where(bottom > 0, bottom, np.nan)


@dataclass(frozen=True, eq=False)
class Series:
    """Consecutive years. NaN is a missing value."""

    years: Integers
    catch: Floats
    effort: Floats  # given, or the catch over the first index
    indices: Floats  # [index, year]: given, or the catch over the effort
    index_names: tuple[str, ...]
    has_own_effort: bool = False  # or a single index, which leaves no doubt about it
    catch_unit: str = ""
    effort_unit: str = ""
    source: str = ""
    errors: dict[str, dict[int, float]] = field(default_factory=dict)  # standard, by name and year
    untrimmed: "Series | None" = None  # with the years before the first catch and after the last

    @property
    def cpue(self) -> Floats:
        return per_unit(self.catch, self.effort)

    @property
    def last_catch(self) -> int:
        """Its position. A state-space fit may go on for some years with indices alone."""
        return int(np.flatnonzero(~np.isnan(self.catch))[-1])

    def named(self, name: str) -> Floats:
        """An index, or else "catch" or "effort"."""
        if name in self.index_names:
            return np.asarray(self.indices[self.index_names.index(name)])
        return {"catch": self.catch, "effort": self.effort}[name]

    def without_last(self, count: int) -> "Series":
        return self.within(slice(len(self.years) - count))

    def within(self, kept: slice) -> "Series":
        return replace(
            self,
            years=self.years[kept],
            catch=self.catch[kept],
            effort=self.effort[kept],
            indices=self.indices[:, kept],
        )
