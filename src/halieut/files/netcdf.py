"""A result as one NetCDF file, which holds its scenario too."""

import io
import os
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import xarray as xr

from halieut.core.errors import InputError, Origin, inside
from halieut.core.messages import _
from halieut.core.result import Result
from halieut.files.scenario_reader import load, parse_toml, require_format
from halieut.files.scenario_writer import to_toml
from halieut.files.scratch import recover

RESULT_FILE = "results.nc"
_WORTH_PACKING = 100_000  # values


def _add_variable(file: h5py.File, name: str, variable: xr.Variable) -> h5py.Dataset:
    values, attributes = variable.values, dict(variable.attrs)
    options: dict[str, Any] = {"track_order": True}
    if values.dtype.kind in "OUT":
        values, options["dtype"] = values.astype(object), h5py.string_dtype()
    elif values.dtype.kind == "b":  # NetCDF has no such type; xarray restores it from this mark
        values, attributes["dtype"] = values.astype(np.int8), "bool"
    elif values.dtype.kind == "f":
        options["fillvalue"], attributes["_FillValue"] = np.nan, np.array([np.nan])
    if values.size > _WORTH_PACKING:
        options |= {"compression": "gzip", "compression_opts": 1, "shuffle": True}
    elif not values.size:  # only an unlimited dimension can be empty
        options["maxshape"] = tuple(length or None for length in values.shape)
    dataset = file.create_dataset(name, data=values, **options)
    dataset.attrs.update(attributes)
    return dataset


def write_netcdf(result: Result, path: Path) -> None:
    """NetCDF-4 is HDF5 with a scale on each axis. `to_netcdf` takes four times as long."""
    # HDF5 crashes the process if a write fails, as on a full disk, so it only writes to memory.
    content, data = io.BytesIO(), result.data
    with h5py.File(content, "w", track_order=True) as file:
        file.attrs.update(data.attrs | {"scenario": to_toml(result.scenario)})
        axes = {dim: _add_variable(file, str(dim), data[dim].variable) for dim in data.coords}
        for dim, axis in axes.items():
            axis.make_scale(dim)
        for name, values in data.data_vars.items():
            dataset = _add_variable(file, str(name), values.variable)
            for place, dim in enumerate(values.dims):
                dataset.dims[place].attach_scale(axes[dim])
    path.write_bytes(content.getbuffer())


def open_result(folder: str | os.PathLike[str]) -> Result:
    """Read back a folder of results, or its `results.nc`."""
    path = Path(folder)
    path = path if path.suffix == ".nc" and not path.is_dir() else path / RESULT_FILE
    recover(path.parent)
    if not path.is_file():
        raise InputError(_("There is no such file."), source=str(path))
    try:
        data = xr.load_dataset(path, engine="h5netcdf", decode_timedelta=False)
        text, version = data.attrs.pop("scenario"), int(data.attrs["format"])
    except (OSError, ValueError, KeyError, RuntimeError):
        raise InputError(
            _("This is not a result of Halieut, or it is damaged."), source=str(path)
        ) from None
    with inside(origin=Origin(str(path))):
        require_format(version)
        return Result(load(parse_toml(text, str(path))), data)
