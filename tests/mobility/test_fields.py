"""Carrying capacity from NetCDF files."""

import numpy as np
import pytest
import xarray as xr

import halieut
from halieut import InputError
from halieut.core.calendar import MONTH_LENGTHS, MONTH_STARTS
from halieut.files.linked_tables import Linker
from halieut.models import model_named

MIDDLES = MONTH_STARTS + MONTH_LENGTHS / 2
EDGES = np.column_stack([MONTH_STARTS, MONTH_STARTS + MONTH_LENGTHS])
VALUES = 1000.0 + 10 * np.arange(12)[:, None] + [0, 500]


def monthly(values=VALUES, times=MIDDLES, bounds=EDGES, sites=("s0", "s1"), time=(), **attributes):
    """A field for 2025, with its numbers as they lie in the file."""
    axis = {"units": "days since 2025-01-01"} | ({} if bounds is None else {"bounds": "edges"})
    data = xr.Dataset(
        {"K": (("time", "site"), values, {"units": "t"} | attributes)},
        {"time": ("time", times, axis | dict(time)), "site": list(sites)},
    )
    return data if bounds is None else data.assign(edges=(("time", "two"), bounds))


@pytest.fixture
def load(coast, here):
    def with_field(data, link="k.nc", engine="h5netcdf", **keys):
        floats = [n for n, v in data.variables.items() if "_FillValue" not in v.attrs]
        data.to_netcdf("k.nc", engine=engine, encoding={n: {"_FillValue": None} for n in floats})
        document = coast("ab", growth_rate=1, initial_fishers=0).to_dict()
        for site in document["parameters"]["sites"]:
            del site["carrying_capacity"]
        document["parameters"]["capacity_field"] = link
        return halieut.load(document | {"first_year": 2025} | keys)

    return with_field


def capacities(scenario):
    """K by [step, site], from what each step's growth shows, as r = 1."""
    after = halieut.run(scenario).data["biomass_by_site"].values.reshape(-1, 2)
    before = np.vstack([after[:1], after[:-1]])
    return before**2 / (2 * before - after)


BY_MONTH = np.repeat(VALUES, 2, axis=0)


@pytest.mark.parametrize("engine", ["h5netcdf", "scipy"])
def test_values_with_bounds_hold_over_their_month(load, engine):
    np.testing.assert_allclose(capacities(load(monthly(), engine=engine)), BY_MONTH)


def test_values_at_instants_are_joined_by_lines(load):
    scenario = load(monthly(VALUES[[0, 10]], [0, 365], None))
    expected = VALUES[0] + 100 * (np.arange(24)[:, None] + 0.5) / 24
    np.testing.assert_allclose(capacities(scenario), expected)


def test_the_order_of_sites_times_and_dimensions_does_not_matter(load):
    data = monthly().isel(site=[1, 0], time=slice(None, None, -1))
    data["K"] = data["K"].T.expand_dims("depth")
    np.testing.assert_allclose(capacities(load(data)), BY_MONTH)


@pytest.mark.parametrize(
    ("units", "calendar", "edges"),
    [
        ("hours since 2024-12-31 12:00:00", "gregorian", EDGES * 24 + 12),
        ("seconds since 2025-01-01T02:00:00+02:00", "proleptic_gregorian", EDGES * 86_400),
        ("days since 2020-01-01", "standard", EDGES + 5 * 365 + 2),
        ("days since 2020-01-01", "noleap", EDGES + 5 * 365),
        ("days since 0001-01-01", "365_day", EDGES + 2024 * 365),
        ("days since 2020-01-01", "360_day", 1800 + 30 * (np.arange(12)[:, None] + [0, 1])),
        ("months since 2025-01-01", "360_day", np.arange(12)[:, None] + [0, 1]),
        ("days since 2025-01-01", "all_leap", EDGES + (EDGES >= 59)),
    ],
)
def test_time_axes_are_read_in_their_calendar(load, units, calendar, edges):
    time = {"units": units, "calendar": calendar}
    field = load(monthly(VALUES, edges.mean(axis=1), edges, time=time)).parameters["capacity_field"]
    np.testing.assert_allclose(field["times"], 2025 + np.append(MONTH_STARTS, 365) / 365, 0, 1e-9)


def test_a_climatology_serves_every_year(load):
    time = {"units": "days since 1991-01-01", "calendar": "noleap", "climatology": "span"}
    data = monthly(bounds=None, time=time).assign(
        span=(("time", "two"), EDGES + np.array([0, 29 * 365]))
    )
    np.testing.assert_allclose(capacities(load(data, years=2)), np.tile(BY_MONTH, (2, 1)))


def test_a_year_may_be_told_to_repeat(load):
    link = {"file": "k.nc", "variable": "K", "repeats": True}
    scenario = load(monthly().assign(other=lambda d: d["K"]), link, first_year=1, years=2)
    np.testing.assert_allclose(capacities(scenario), np.tile(BY_MONTH, (2, 1)))


def test_repeating_instants_join_across_the_new_year(load):
    data = monthly(VALUES[[0, 10]], [365 / 4, 365 * 3 / 4], None)
    found = capacities(load(data, {"file": "k.nc", "repeats": True}))[:, 0]
    np.testing.assert_allclose(found[[0, -1]], [1050 - 100 / 24, 1050 + 100 / 24])


def test_a_field_with_no_time_is_constant(load):
    scenario = load(monthly(bounds=None).isel(time=0, drop=True), years=2)
    np.testing.assert_allclose(capacities(scenario), np.tile(VALUES[0], (48, 1)))


def test_sites_may_be_named_by_a_variable(load):
    data = monthly().drop_vars("site")
    data["station"] = ("site", np.array([b"s0", b"s1"]), {"cf_role": "timeseries_id"})
    data["lat"] = ("site", [14.0, 15.0], {"units": "degrees_north"})
    assert load(data, engine="scipy") == load(data) == load(monthly())


def test_packed_values_are_unpacked(load):
    packed = ((VALUES - 1000) * 2).astype("i2")
    data = monthly(packed, scale_factor=0.5, add_offset=1000.0, _FillValue=np.int16(-1))
    assert load(data) == load(monthly())


def holed(value, dtype="f8"):
    values = VALUES.astype(dtype)
    values[2, 1] = value
    return values


GAP = 'K: There is a gap: the value for "s1", 2025-03-16 is missing'
NO_APRIL = np.delete(np.arange(12), 3)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (monthly(holed(np.nan)), GAP),
        (monthly(holed(9999), _FillValue=9999.0), GAP),
        (monthly(holed(7), missing_value=[5.0, 7.0]), GAP),
        (monthly(holed(9.969209968386869e36, "f4")), GAP),
        (monthly(holed(-32767, "i2")), GAP),
        (monthly(holed(3000, "i2"), scale_factor=0.1, valid_range=[0, 2000]), GAP),
        (monthly(holed(5), valid_min=10.0), GAP),
        (monthly(holed(-5)), "is negative"),
        (monthly().isel(time=NO_APRIL), "gap in time between 2025-03-16 and 2025-05-16"),
        (monthly(bounds=None).isel(time=NO_APRIL), "gap in time between 2025-03-16"),
        (monthly(bounds=None).isel(time=[0, 1, 1, 2]), "are the same, or overlap"),
        (monthly().isel(time=slice(11)), "does not cover the run"),
        (monthly(bounds=None).isel(time=slice(11)), "does not cover the run"),
        (monthly(time={"units": "days since 2026-01-01"}), "runs from 2026.00 to 2027.00"),
        (monthly(time={"units": "months since 2025-01-01"}), "no fixed length"),
        (monthly(time={"calendar": "lunar"}), '"lunar", cannot be read'),
        (monthly(units="kg"), 'The units are "kg", and must be "t"'),
        (monthly(units="mg"), 'The units are "mg"'),
        (monthly(units=""), "no units attribute"),
        (monthly(sites=["s0", "s2"]), 'The site "s2" does not exist'),
        (monthly(sites=["s0", "s0"]), "given twice"),
        (monthly().isel(site=[0]), 'lacks the site "s1"'),
        (monthly().drop_vars("site"), "needs a coordinate that names the sites"),
        (monthly().assign(L=lambda d: d["K"]), "several variables: K, L"),
        (monthly().assign(K=lambda d: d["K"].expand_dims(lon=3)), "Add up a grid"),
        (monthly(np.ones((400_001, 2)), np.arange(400_001), None), "the limit is 800,000"),
    ],
)
def test_a_faulty_field_is_refused(load, data, message):
    with pytest.raises(InputError) as error:
        load(data)
    assert str(error.value).startswith("k.nc: ")
    assert message in str(error.value)


@pytest.mark.parametrize(
    ("link", "message"),
    [
        ("absent.nc", "There is no file"),
        ({"file": "k.nc", "varaible": "K"}, 'Did you mean "variable"'),
        ({"file": "k.nc", "variable": "k"}, 'Did you mean "K"'),
        ({"file": "k.nc", "repeats": "yes"}, "true or false"),
        ({"file": 3}, "A text in quotes"),
    ],
)
def test_a_faulty_link_is_refused(load, link, message):
    with pytest.raises(InputError, match=message):
        load(monthly(), link)


@pytest.mark.parametrize("engine", ["h5netcdf", "scipy"])
def test_a_damaged_file_is_refused(load, here, engine):
    load(monthly(), engine=engine)
    whole = (here / "k.nc").read_bytes()
    for content in (b"", b"site,K\n", whole[:40], whole[: len(whole) // 2]):
        (here / "cut.nc").write_bytes(content)
        with pytest.raises(InputError, match="not a NetCDF file, or it is damaged"):
            load(monthly(), "cut.nc")


def test_an_inherited_field_does_not_fill_the_holes_of_a_new_one(load):
    monthly().isel(site=[0]).to_netcdf("half.nc", engine="h5netcdf")
    with pytest.raises(InputError, match=r'half.nc: .*lacks the site "s1"'):
        load(monthly(), variants={"half": {"parameters": {"capacity_field": "half.nc"}}})


def test_a_field_in_a_variant_is_saved_with_the_results(coast, here):
    monthly().to_netcdf("k.nc", engine="h5netcdf")
    variants = {"ocean": {"parameters": {"capacity_field": "k.nc"}}}
    result = halieut.compare(coast("ab").to_dict() | {"first_year": 2025, "variants": variants})
    halieut.save(result, "out")
    (here / "k.nc").unlink()
    xr.testing.assert_identical(halieut.compare("out").data, result.data)
    assert result.annual["biomass"].nunique() == 2


@pytest.mark.parametrize("values", [{"capacity_field": "k.nc"}, {"sites": "sites.csv"}])
def test_an_upload_reads_no_file(values):
    with pytest.raises(InputError, match="cannot use other files"):
        Linker(None).parameters(values, model_named("mobility").shape, ())
