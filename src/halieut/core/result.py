"""What a run or a comparison gives back."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from halieut.core.calendar import days_between
from halieut.core.errors import InputError, require_known
from halieut.core.messages import N_, _
from halieut.core.outputs import COMMON, Output, Ratio
from halieut.core.run import Run
from halieut.core.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

_INDEX = ("variant", "replicate", "year")


class Result:
    """The outputs of one or more options, and the scenario that gives them again."""

    def __init__(self, scenario: Scenario, source: "Sequence[Run] | xr.Dataset") -> None:
        self.scenario = scenario
        self._source = source

    @property
    def data(self) -> "xr.Dataset":
        """Every output, by variant, replicate, year, step (if so kept) and its own dimensions."""
        if isinstance(self._source, Sequence):
            from halieut.core.dataset import to_dataset

            self._source = to_dataset(self._source)
        return self._source

    @cached_property
    def annual(self) -> "pd.DataFrame":
        """A row for each option, replicate and year. `binding` names the limits reached."""
        import pandas as pd

        declared = self.scenario._model.results
        extra = [name for name, output in declared.items() if output.annual]
        index = pd.MultiIndex.from_product([self.data[dim].values for dim in _INDEX], names=_INDEX)
        table = pd.DataFrame(
            {
                name: self.yearly(name).values.ravel() if name in self.data else np.nan
                for name in (*COMMON, *extra)
            },
            index,
        )
        if "quota" in self.data:
            table["quota"] = self.data["quota"].sum("policy", min_count=1).values.ravel()
        simulated = table.notna().any(axis=1)
        return table.assign(binding=self._binding())[simulated].reset_index()

    def yearly(
        self,
        output: str,
        by: str | Sequence[str] = (),
        *,
        start: str | None = None,
        end: str | None = None,
    ) -> "xr.DataArray":
        """An output by variant, replicate and year, added up over its dimensions except `by`.

        Flows are totals and stocks are means. With `start` and `end` ("MM-DD", both included),
        only that window of each year counts.
        """
        from halieut.core.dataset import divide, total

        declared = self._declared(output)
        keep = (by,) if isinstance(by, str) else tuple(by)
        for dim in keep:
            require_known(dim, declared.dims, N_("The dimension"), ("by",))
        if isinstance(ratio := declared.over_year, Ratio):
            top, bottom = (
                self.yearly(
                    name, [d for d in keep if d in self.data[name].dims], start=start, end=end
                )
                for name in (ratio.numerator, ratio.denominator)
            )
            values = divide(top, bottom, ratio)
        else:
            keep = keep if declared.additive else declared.dims
            values = total(self.data[output], (*_INDEX, "step", *keep))
            if start is not None or end is not None:
                values = self._over_window(values, declared, start or "01-01", end or "12-31")
            elif "step" in values.dims:
                values = _over_steps(values, declared)
        return values.transpose(*_INDEX, *keep).rename(output).assign_attrs(self.data[output].attrs)

    def __repr__(self) -> str:
        return f"<Result {self.scenario.model}: {', '.join(self.scenario.variants)}>"

    def _declared(self, output: str) -> Output:
        declared = self.scenario._model.results
        require_known(output, declared, N_("The output"))
        if output not in self.data:
            raise InputError(_('{output} is recorded only with detail = "full".', output=output))
        return declared[output]

    def _over_window(
        self, values: "xr.DataArray", output: Output, start: str, end: str
    ) -> "xr.DataArray":
        import xarray as xr

        days = days_between(start, end)
        if "step" not in values.dims:
            cause = N_('{output} was recorded by year. For a window, run with detail = "full".')
            raise InputError(_(cause, output=output.name))
        shares = np.zeros((values.sizes["variant"], values.sizes["step"]))
        for row, option in zip(shares, self.scenario._options, strict=True):
            row[: option._calendar.steps_per_year] = option._calendar.share_of_steps(days)
        weights = xr.DataArray(shares, dims=("variant", "step"))
        values = values.where(weights > 0)
        if output.over_year == "mean":
            return values.weighted(weights).mean("step")
        return _over_steps(values * weights if output.over_year == "sum" else values, output)

    def _binding(self) -> list[str]:
        texts = []
        for option, flags in zip(self.scenario._options, self.data["binding"].values, strict=True):
            kinds = [policy.kind for policy in option._policies]
            names = [
                kind if kinds.count(kind) == 1 else f"{kind} (policies.{index + 1})"
                for index, kind in enumerate(kinds)
            ]
            for years in flags:
                texts += ["; ".join(names[i] for i in np.flatnonzero(row)) for row in years]
        return texts


def _over_steps(values: "xr.DataArray", output: Output) -> "xr.DataArray":
    if output.over_year == "sum":
        return values.sum("step", min_count=1)
    if output.over_year == "mean":
        return values.sum("step", min_count=1) / values.count("step")
    known = values.notnull()
    last = known & (known.cumsum("step") == known.sum("step"))
    return values.where(last).sum("step", min_count=1)
