"""Each mistake gets an error that names its place and its cause."""

import pytest

import halieut
from halieut import InputError
from halieut.models.mobility import geography

JANUARY = {"start": "01-01", "end": "01-31"}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"open_zones": ["c"]}, 'open_zones: The zone "c" does not exist. The choices are: a, b'),
        ({"home_zones": {"all": ["c"]}}, 'home_zones.all: The zone "c"'),
        ({"changes": [{"year": 1, "set": {"open_zones": ["c"]}}]}, "changes.1.set.open_zones"),
        ({"changes": [{"year": 1, "set": {"initial_price": 1}}]}, "cannot change"),
        ({"policies": [{"kind": "closure", "areas": ["c"]}]}, 'The area "c" does not exist'),
        ({"policies": [{"kind": "min_size", "cm": 3}]}, "min_size has no meaning"),
        ({"sites": {1: {"name": "s0"}}}, "sites.2.name: The same entry"),
        ({"sites": {1: {"name": "a"}}}, "sites.2.name: A zone has this name too"),
        ({"sites": {1: {"carrying_capacity": None}}}, "needed when capacity_field is left out"),
        ({"sites": {0: {"longitude": 1, "latitude": 1}}}, "sites.2.longitude: Give both"),
        ({"sites": {0: {"surcharge": {"x": 1}}}}, 'The type of fisher "x"'),
        ({"links": [{"site": "s0", "neighbour": "s9"}]}, 'links.1.neighbour: The site "s9"'),
        ({"links": [{"site": "s0", "neighbour": "s0"}]}, "two different sites"),
        ({"fisher_types": ["x", "y"]}, "initial_fishers: Give a number for each type"),
        ({"catchability": {"x": 0.1}}, 'catchability.x: The type of fisher "x"'),
        ({"initial_fishers": 5_000_001}, "at most 5,000,000"),
        (
            {"fish_movement": [{"site": "s0", "to": {"s0": 0.6, "s1": 0.5}}]},
            'fish_movement.1.to: The shares that leave "s0" add up to 1.1, more than 1',
        ),
        ({"larval_connectivity": [{"site": "s0", "to": {"s1": 1.5}}]}, "at most 1"),
        ({"larval_connectivity": [{"site": "s0", "to": {"s1": -0.1}}]}, "at least 0"),
        ({"fish_movement": [{"site": "s0", "to": {"x": 0.1}}]}, 'to.x: The site "x"'),
        ({"fish_movement": [{"site": "s0", "to": {}, "end": "01-01"}]}, "Give both start and end"),
        (
            {"fish_movement": [{"site": "s0", "to": {"s1": 0.6}} | x for x in ({}, JANUARY)]},
            "fish_movement.2: An earlier row",
        ),
        (
            {"capacity_field": {"times": [1], "sites": ["s0"], "values": [[1]]}},
            "carrying_capacity: This value would",
        ),
    ],
)
def test_a_mistake_is_named(coast, keys, message):
    with pytest.raises(InputError) as error:
        coast("ab", **keys)
    assert message in str(error.value)


def test_a_runaway_fleet_stops_the_run(command):
    status, _out, errors = command("run", "senegal-thiof", "--set", "trip_cost=0.01")
    assert status == 2
    assert "parameters.reinvestment_rate: In year 1 the fleet grows past the limit" in errors


def test_a_stopped_run_stays_stopped(coast):
    simulation = halieut.Simulation(coast(reinvestment_rate=1e15))
    with pytest.raises(InputError, match="5,000,000 fishers"):
        simulation.advance(1)
    simulation.change(set={"reinvestment_rate": 0})
    with pytest.raises(InputError, match="5,000,000 fishers"):
        simulation.advance(1)


def test_too_wide_a_search_is_refused(coast, monkeypatch):
    monkeypatch.setattr(geography, "MAX_MOVES", 100)
    with pytest.raises(InputError, match=r"search_radius: .* 110 different moves"):
        halieut.run(coast("a" * 11, search_radius=77))


def test_a_site_with_no_link_is_pointed_out(coast):
    assert "such as s2" in coast("aaa", links=[{"site": "s0", "neighbour": "s1"}]).warnings[0]


def test_a_table_of_sites_replaces_the_example_s(here):
    (here / "sites.csv").write_bytes(
        "name;zone;carrying_capacity\nSt. Louis;senegal;1 500,5\nGuéréo;senegal;peu\n".encode(
            "cp1252"
        )
    )
    keys = {"extends": "senegal-thiof", "changes": [], "parameters": {"sites": "sites.csv"}}
    with pytest.raises(InputError, match=r'sites.csv, line 3, column "carrying_capacity"'):
        halieut.load(keys)
    (here / "sites.csv").write_bytes((here / "sites.csv").read_bytes().replace(b"peu", b"20"))
    sites = halieut.load(keys).parameters["sites"]
    assert [(s["name"], s["carrying_capacity"]) for s in sites] == [
        ("St. Louis", 1500.5),
        ("Guéréo", 20),
    ]


def test_a_matrix_from_a_table_is_blamed_on_its_line(coast, here):
    (here / "moves.csv").write_text("site,to.s0,to.s1\ns0,,0.2\ns1,0.7,0.4\n")
    with pytest.raises(InputError, match=r"moves.csv, line 3: .* create fish"):
        coast("ab", fish_movement="moves.csv")


def test_a_share_marked_as_missing_is_not_taken_for_zero(coast, here):
    (here / "moves.csv").write_text("site,to.s0,to.s1\ns1,0.1,\ns0,,NaN\n")
    with pytest.raises(InputError, match=r'line 3, column "to.s1": This value is missing'):
        coast("ab", fish_movement="moves.csv")
