"""A result as flat tables, for the workbook and for CSV files."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
import xarray as xr

from halieut.core.errors import InputError, dotted
from halieut.core.messages import _
from halieut.core.outputs import COMMON, unit_text
from halieut.core.result import Result
from halieut.reports.comparison import STATUS
from halieut.reports.wording import value_text, with_unit
from halieut.studies.catalogue import assumptions
from halieut.studies.ranking import Ranking

_MOST_CELLS = 500_000


def _by_dimensions(arrays: list[xr.DataArray]) -> Iterator[tuple[tuple[str, ...], xr.Dataset]]:
    """Put together the outputs that have the same dimensions of their own."""
    groups: dict[tuple[str, ...], list[xr.DataArray]] = {}
    for values in arrays:
        own = tuple(
            str(d) for d in values.dims if d not in ("variant", "replicate", "year", "step")
        )
        groups.setdefault(own, []).append(values)
    for own, group in groups.items():
        yield own, xr.Dataset({values.name: values for values in group})


def _rows(data: xr.Dataset) -> pd.DataFrame:
    dims = next(iter(data.values())).dims
    return data.to_dataframe(dim_order=list(dims)).dropna(how="all").reset_index()


def step_tables(result: Result) -> Iterator[tuple[str, pd.DataFrame]]:
    """The name of a file and its rows, for each set of dimensions."""
    arrays = [values for values in result.data.values() if "step" in values.dims]
    if not arrays:
        raise InputError(_('Nothing was recorded by step. Run with detail = "steps".'), ("steps",))
    for own, data in _by_dimensions(arrays):
        yield "-".join(("steps", "by", *own) if own else ("steps",)) + ".csv", _rows(data)


def _headings(result: Result) -> dict[str, str]:
    model, currency = result.scenario._model, result.scenario.currency
    return {
        "variant": _("Option"),
        "replicate": _("Replicate"),
        "year": _("Year"),
        "quota": with_unit(_("Quota"), "t"),
        "binding": _("Limit reached"),
        **{name: _(label) for name, label in (COMMON | dict(model.dimensions)).items()},
        **{n: with_unit(_(o.label), unit_text(o.unit, currency)) for n, o in model.results.items()},
    }


def _summary(ranking: Ranking, headings: dict[str, str]) -> pd.DataFrame:
    table = pd.DataFrame({_("Rank"): ranking.ranks.values(), _("Option"): list(ranking.ranks)})
    for criterion in ranking.criteria:
        for year in ranking.years:
            heading = _("{quantity}, year {year}", quantity=headings[criterion], year=year)
            table[heading] = ranking.in_year(year)[criterion].to_numpy()
    return table


def _assumptions(result: Result) -> pd.DataFrame:
    currency = result.scenario.currency
    rows = [
        (
            dotted(path),
            _(declared.label),
            value if type(value) in (int, float) else value_text(value)[:32_000],
            unit_text(declared.unit, currency),
            _(STATUS[status]),
            source,
        )
        for path, declared, value, status, source in assumptions(result.scenario)
    ]
    columns = [_("Key"), _("Parameter"), _("Value"), _("Unit"), _("Status"), _("Source")]
    return pd.DataFrame(rows, columns=columns)


def _years_across(data: xr.Dataset, own: tuple[str, ...], headings: dict[str, str]) -> pd.DataFrame:
    values = data.to_dataarray("output").transpose("output", "variant", *own, "year")
    index: list[Any] = [
        [headings[str(name)] for name in data],
        *(data[dim].values for dim in ("variant", *own)),
    ]
    names = [_("Output"), *(headings[dim] for dim in ("variant", *own))]
    rows = values.values.reshape(-1, data.sizes["year"])
    table = pd.DataFrame(rows, pd.MultiIndex.from_product(index, names=names), data["year"].values)
    return table.dropna(how="all").reset_index()


def sheets(ranking: Ranking) -> dict[str, pd.DataFrame]:
    """The workbook. Breakdowns are means over replicates; one too long for a sheet says so."""
    result, model = ranking.result, ranking.result.scenario._model
    headings = _headings(result)
    book = {
        _("Summary"): _summary(ranking, headings),
        _("By year"): result.annual.rename(columns=headings),
    }
    arrays = [
        result.yearly(name, by=output.dims).mean("replicate")
        for name, output in model.results.items()
        if name in result.data and (output.dims or name not in result.annual)
    ]
    for own, data in _by_dimensions(arrays):
        name = ", ".join(headings[dim].partition(" (")[0] for dim in own).capitalize() or _(
            "Other outputs"
        )
        if len(data) * next(iter(data.values())).size > _MOST_CELLS:
            book[name] = pd.DataFrame({_("Note"): [_("This table is too long: see results.nc.")]})
        else:
            book[name] = _years_across(data, own, headings)
    return book | {_("Assumptions"): _assumptions(result)}
