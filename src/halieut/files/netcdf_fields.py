"""Read a NetCDF variable by site and time, as the CF conventions define it.

The outcome is plain values, so that a saved scenario needs no other file: `times` in years,
their `timing`, whether the field `repeats`, its `sites`, and the `values` of each.
"""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import cftime
import numpy as np
import xarray as xr

from halieut.core.arrays import Floats
from halieut.core.calendar import DAYS, MONTH_LENGTHS, MONTH_STARTS
from halieut.core.documents import Document
from halieut.core.errors import InputError, Origin, inside, require_known, shown
from halieut.core.messages import N_, _, number
from halieut.files.text import read_bytes

# Written out in a saved scenario, these stay under the limit on a file's size.
MAX_VALUES = 800_000
# What NetCDF puts where nothing was written, if a variable names no fill value of its own.
_DEFAULT_FILLS = {
    "f4": 9.969209968386869e36,
    "f8": 9.969209968386869e36,
    "i2": -32767,
    "i4": -2147483647,
    "i8": -9223372036854775806,
    "u2": 65535,
    "u4": 4294967295,
    "u8": 18446744073709551614,
}
_AN_HOUR = 1 / (24 * DAYS)


def read_field(
    path: Path, units: tuple[str, ...], variable: str | None = None, repeats: bool = False
) -> Document:
    """`variable` may be left out if only one could be meant. A climatology always repeats."""
    with inside(origin=Origin(str(path))), _opened(path) as data:
        name = _chosen(data, variable)
        field = data[name]
        with inside(name):
            _require_units(field, units)
            time, site = _axes(data, field)
            if field.size > MAX_VALUES:
                cause = _(
                    "The field has {count} values; the limit is {most}. Keep fewer times.",
                    count=number(field.size),
                    most=number(MAX_VALUES),
                )
                raise InputError(cause)
            if not field.size:
                raise InputError(_("The field has no values."))
        names = _site_names(data, site)
        values = _decoded(field.transpose(site, ...)).reshape(len(names), -1)
        if time is None:
            axis: Document = {"times": [0.0], "timing": "instants", "repeats": True}
            dates = [""]
        else:
            with inside(time):
                axis, order, dates = _time_axis(data, time, repeats)
            values = values[:, order]
        with inside(name):
            _require_whole(values, names, dates)
        return axis | {"sites": names, "values": values.tolist()}


@contextmanager
def _opened(path: Path) -> Iterator[xr.Dataset]:
    content = read_bytes(path)
    options: dict[str, Any] = {"decode_cf": False, "create_default_indexes": False}
    if content.startswith(b"CDF"):
        options["engine"] = "scipy"
    else:
        options |= {"engine": "h5netcdf", "phony_dims": "sort"}
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of attributes that are handled, or refused, here
            with xr.open_dataset(io.BytesIO(content), **options) as data:
                yield data
    except InputError:
        raise
    except (OSError, ValueError, TypeError, LookupError, RuntimeError, OverflowError):
        raise InputError(_("This is not a NetCDF file, or it is damaged.")) from None


def _attribute(variable: xr.DataArray, name: str) -> str:
    return str(variable.attrs.get(name, "")).strip()


def _is_time(variable: xr.DataArray) -> bool:
    return (
        " since " in _attribute(variable, "units")
        or _attribute(variable, "axis") == "T"
        or "time" in (variable.name, _attribute(variable, "standard_name"))
    )


def _chosen(data: xr.Dataset, variable: str | None) -> str:
    helpers = {
        name
        for one in data.variables.values()
        for key in ("bounds", "climatology", "coordinates")
        for name in str(one.attrs.get(key, "")).split()
    }
    names = [
        str(name)
        for name, one in data.data_vars.items()
        if one.dtype.kind in "fiu" and one.ndim and name not in helpers
        if "cf_role" not in one.attrs and not _attribute(one, "units").startswith("degree")
    ]
    if variable is not None:
        require_known(variable, names, N_("The variable"))
        return variable
    if not names:
        raise InputError(_("The field has no values."))
    if len(names) > 1:
        cause = _(
            "The file has several variables: {names}. Choose one, as in {example}.",
            names=", ".join(names[:20]),
            example=f'{{ file = "...", variable = "{names[0]}" }}',
        )
        raise InputError(cause)
    return names[0]


def _require_units(field: xr.DataArray, units: tuple[str, ...]) -> None:
    given = _attribute(field, "units")
    if not given:
        cause = _("This variable has no units attribute. It must be {unit}.", unit=shown(units[0]))
        raise InputError(cause)
    if given not in units and given.lower() not in units:
        cause = _(
            "The units are {given}, and must be {unit}. Convert the values first.",
            given=shown(given),
            unit=shown(units[0]),
        )
        raise InputError(cause)


def _axes(data: xr.Dataset, field: xr.DataArray) -> tuple[str | None, str]:
    """The dimensions of time, if any, and of sites."""
    times = [str(dim) for dim in field.dims if _is_time(data[dim])]
    others = [str(dim) for dim in field.dims if dim not in times]
    if len(others) > 1:  # a depth of length 1, say, says nothing
        others = [dim for dim in others if field.sizes[dim] != 1]
    if len(times) > 1 or len(others) != 1:
        cause = _(
            "The dimensions are {names}; one for sites and one for time are needed. Add up a grid"
            " over each site first.",
            names=", ".join(map(str, field.dims)),
        )
        raise InputError(cause)
    return next(iter(times), None), others[0]


def _site_names(data: xr.Dataset, dim: str) -> list[str]:
    """From the variable that CF marks as naming the sites, else the coordinate, else their text."""
    along = [data[name] for name, one in data.variables.items() if one.dims[:1] == (dim,)]
    texts = [one for one in along if one.dtype.kind in "OSU"]
    candidates = [
        *(one for one in along if _attribute(one, "cf_role") == "timeseries_id"),
        *(one for one in along if one.name == dim),
        *(texts if len(texts) == 1 else ()),
    ]
    if not candidates or candidates[0].size > 100 * MAX_VALUES:
        raise InputError(_("This dimension needs a coordinate that names the sites."), (dim,))
    labels = candidates[0].values
    if labels.ndim == 2:  # older files keep text as rows of characters
        labels = np.array([b"".join(row) for row in labels])
    names: dict[str, None] = {}
    for label in labels.tolist():
        if isinstance(label, bytes):
            label = label.decode(_attribute(candidates[0], "_Encoding") or "utf-8")
        name = str(label).removesuffix(".0") if isinstance(label, float) else str(label).strip()
        if name in names:
            raise InputError(_("The same entry is given twice."), (dim, name))
        names[name] = None
    return list(names)


def _decoded(variable: xr.DataArray) -> Floats:
    """Unpacked values, with NaN for all that CF calls missing."""
    raw, attributes = variable.values, variable.attrs
    alone = xr.Dataset({"values": (variable.dims, raw, attributes)})
    values = xr.decode_cf(alone, decode_times=False, decode_coords=False)["values"].values
    # Through its shortest text, a single-precision 0.1 becomes 0.1 and not 0.10000000149.
    values = (values.astype(str) if values.dtype == np.float32 else values).astype(np.float64)
    # xarray leaves the valid range and the default fill alone. Both apply to the packed values.
    limits = [attributes.get("valid_min", -np.inf), attributes.get("valid_max", np.inf)]
    low, high = attributes.get("valid_range", limits)
    if _attribute(variable, "_Unsigned").lower() == "true" and raw.dtype.kind == "i":
        unsigned = 2 ** (8 * raw.dtype.itemsize)
        raw = raw.astype(f"u{raw.dtype.itemsize}")
        low, high = (int(x) % unsigned if np.isfinite(x) else x for x in (low, high))
    missing = (raw < low) | (raw > high)
    if "_FillValue" not in attributes and raw.dtype.str[1:] in _DEFAULT_FILLS:
        missing |= raw == raw.dtype.type(_DEFAULT_FILLS[raw.dtype.str[1:]])
    return np.where(missing, np.nan, values)


def _require_whole(values: Floats, sites: list[str], dates: list[str]) -> None:
    for faulty, message in (
        (~np.isfinite(values), N_("There is a gap: the value for {place} is missing.")),
        (values < 0, N_("The value for {place} is negative.")),
    ):
        if faulty.any():
            site, time = np.argwhere(faulty)[0]
            place = ", ".join(filter(None, (shown(sites[site]), dates[time])))
            raise InputError(_(message, place=place))


def _dates(numbers: xr.DataArray, axis: xr.DataArray) -> Any:
    units, calendar = _attribute(axis, "units"), _attribute(axis, "calendar") or "standard"
    values = _decoded(numbers)
    if not np.isfinite(values).all():
        raise InputError(_("There is a gap: a time is missing."))
    try:
        return cftime.num2date(values, units, calendar.lower())
    except (ValueError, OverflowError, TypeError):
        cause = _(
            "Times in {units}, with the calendar {calendar}, cannot be read. Give them as CF does:"
            ' "days since 2000-01-01". Months and years have no fixed length.',
            units=shown(units),
            calendar=shown(calendar),
        )
        raise InputError(cause) from None


def _in_years(date: Any) -> float:
    """A month of any calendar falls on that month of ours, so leap days cause no drift."""
    days = date.day - 1 + (date.hour + date.minute / 60 + date.second / 3600) / 24
    month = date.month - 1
    length = 30 if date.calendar == "360_day" else date.daysinmonth
    return float(date.year + (MONTH_STARTS[month] + days / length * MONTH_LENGTHS[month]) / DAYS)


def _time_axis(data: xr.Dataset, dim: str, repeats: bool) -> tuple[Document, Any, list[str]]:
    """The keys that describe the times, the records in order of time, and their dates."""
    axis, in_years = data[dim], np.vectorize(_in_years)
    dates = _dates(axis, axis)
    starts = ends = in_years(dates)
    bounds = _attribute(axis, "climatology") or _attribute(axis, "bounds")
    # Tools that cut a variable out of a file often leave the attribute and drop the bounds.
    has_bounds = bounds in data.variables
    if has_bounds:
        if data[bounds].shape != (axis.size, 2):
            raise InputError(_("The bounds must give a start and an end for each time."))
        starts, ends = np.sort(in_years(_dates(data[bounds], axis)), axis=1).T
    if "climatology" in axis.attrs:
        # Its bounds run from a season's start in the first year to that season's end in the last.
        repeats, lengths = True, 1 - (starts - ends) % 1
        starts = starts % 1
        ends = starts + lengths if has_bounds else starts
    order = np.argsort(starts, kind="stable")
    starts, ends = starts[order], ends[order]
    written = [f"{date.year:04}-{date.month:02}-{date.day:02}" for date in dates[order]]
    steps = np.diff(starts)
    if has_bounds:
        # The end may be written as the last day or second of the interval.
        slack = np.minimum(1.1 / DAYS + _AN_HOUR, steps / 2 - 1e-9)
        overlaps, gaps = ends[:-1] > starts[1:] + 1e-6, starts[1:] - ends[:-1] > slack
    else:
        overlaps, gaps = steps <= 0, steps > 1.5 * steps.min(initial=np.inf)
    for faulty, message in (
        (overlaps | (steps <= 0), N_("The times {first} and {second} are the same, or overlap.")),
        (gaps, N_("There is a gap in time between {first} and {second}.")),
    ):
        if faulty.any():
            place = int(np.argmax(faulty))
            raise InputError(_(message, first=written[place], second=written[place + 1]))
    times = starts.tolist()
    if has_bounds:
        is_a_year = abs(ends[-1] - starts[0] - 1) <= 1.1 / DAYS
        times.append(times[0] + 1 if is_a_year else float(ends[-1]))
    elif repeats and steps.size and starts[0] + 1 - starts[-1] > 1.5 * steps.min():
        cause = N_("There is a gap in time between {first} and {second}.")
        raise InputError(_(cause, first=written[-1], second=written[0]))
    timing = "intervals" if has_bounds else "instants"
    return {"times": times, "timing": timing, "repeats": repeats}, order, written
