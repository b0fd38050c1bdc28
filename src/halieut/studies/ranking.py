"""The figures that options are judged by: now, and in the long run."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from halieut.core.result import Result

CRITERIA = ("biomass", "catch", "profit", "fishers")


@dataclass(frozen=True)
class Ranking:
    """Means over replicates.

    "Now" is the first year in which the options differ; the long run is the last that all reach.
    """

    result: Result
    _by_year: dict[int, pd.DataFrame] = field(default_factory=dict, compare=False)

    @property
    def baseline(self) -> str:
        return self.result.scenario.name

    @cached_property
    def years(self) -> tuple[int, int]:
        annual = self.result.annual
        first, last = int(annual["year"].min()), int(annual.groupby("variant")["year"].max().min())
        apart = (self._means.groupby("year").nunique() > 1).any(axis=1)
        return min(min(apart.index[apart], default=first), last), last

    @cached_property
    def criteria(self) -> tuple[str, ...]:
        """Those that every option has. Money that is zero throughout was never priced."""
        annual = self.result.annual
        priced = annual[["revenue", "cost"]].fillna(0).to_numpy().any()
        return tuple(n for n in CRITERIA if annual[n].notna().all() and (priced or n != "profit"))

    @property
    def ranked_by(self) -> str:
        return "profit" if "profit" in self.criteria else "catch"

    @cached_property
    def _means(self) -> pd.DataFrame:
        return self.result.annual.groupby(["year", "variant"], sort=False)[
            list(self.criteria)
        ].mean()

    def in_year(self, year: int) -> pd.DataFrame:
        """The criteria of each option, the best in the long run first."""
        if year not in self._by_year:
            last = pd.DataFrame(self._means.xs(self.years[1]))
            order = last.sort_values(self.ranked_by, ascending=False, kind="stable").index
            self._by_year[year] = pd.DataFrame(self._means.xs(year)).loc[order]
        return self._by_year[year]

    def over_all_years(self) -> pd.DataFrame:
        years = self._means.index.get_level_values("year")
        return self._means[years <= self.years[1]].groupby("variant", sort=False).mean()

    @property
    def ranks(self) -> dict[str, int]:
        values = self.in_year(self.years[1])[self.ranked_by]
        return dict(zip(map(str, values.index), ranks_of(values.tolist()), strict=True))

    def leaders(self, criterion: str, year: int) -> list[str]:
        values = self.in_year(year)[criterion]
        return [str(name) for name, value in values.items() if same(value, values.max())]

    @cached_property
    def by_fleet(self) -> pd.DataFrame | None:
        """What each fleet makes in the long run, by [option, fleet], if the model tells."""
        model = self.result.scenario._model
        fleet = model.fleet_dimension
        if fleet is None or fleet not in model.results[self.ranked_by].dims:
            return None
        values = (
            self.result.yearly(self.ranked_by, by=fleet).sel(year=self.years[1]).mean("replicate")
        )
        return pd.DataFrame(values.to_pandas()).loc[list(self.ranks)]


def ranks_of(values: Sequence[float]) -> list[int]:
    """The largest is first. Values that tie share a rank."""
    return [1 + sum(v > value and not same(v, value) for v in values) for value in values]


def same(one: float, other: float) -> bool:
    """Equal but for rounding."""
    return abs(one - other) <= 1e-9 * max(abs(one), abs(other))
