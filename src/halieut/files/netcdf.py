"""A result as one NetCDF file, which holds its scenario too."""

import io
import os
from contextlib import closing
from pathlib import Path

import xarray as xr
from xarray.backends import H5NetCDFStore

from halieut.core.errors import InputError, Origin, inside
from halieut.core.messages import _
from halieut.core.result import Result
from halieut.files.scenario_reader import load, parse_toml, require_format
from halieut.files.scenario_writer import to_toml
from halieut.files.scratch import recover

RESULT_FILE = "results.nc"


def write_netcdf(result: Result, path: Path) -> None:
    data = result.data.assign_attrs(scenario=to_toml(result.scenario))
    packed = {"compression": "gzip", "compression_opts": 1, "shuffle": True}
    encoding = {name: packed for name, values in data.items() if values.size > 100_000}
    # HDF5 crashes the process if a write fails, as on a full disk, so it only writes to memory.
    content = io.BytesIO()
    # `to_netcdf` would import all of Dask, where it is installed, only to ask for its locks.
    with closing(H5NetCDFStore.open(content, mode="w", lock=False)) as store:
        data.dump_to_store(store, encoding=encoding)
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
