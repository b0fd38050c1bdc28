"""The cost of a unit of work, and time and memory at ten times the usual size."""

import tracemalloc
from collections.abc import Iterator

import halieut
from benchmarks.measuring import Measure, ratios, seconds

# Ten times the work, with a margin for the noise of a clock and the size of a processor's cache.
AT_MOST = 12


def _peak(scenario: halieut.Scenario) -> int:
    """Bytes of arrays and objects; the interpreter and its libraries would hide their growth."""
    tracemalloc.start()
    halieut.run(scenario, workers=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def _tenfold(name: str, usual: halieut.Scenario, large: halieut.Scenario) -> Iterator[Measure]:
    times = ratios(lambda: halieut.run(large, workers=1), lambda: halieut.run(usual, workers=1), 5)
    yield Measure(f"{name}: time", times, "×", at_most=AT_MOST)
    yield Measure(f"{name}: memory", [_peak(large) / _peak(usual)], "×", at_most=AT_MOST)


def _unit_cost(name: str, scenario: halieut.Scenario, units: float) -> Measure:
    return Measure(
        f"one {name}", [1e9 * time / units for time in seconds(lambda: halieut.run(scenario))], "ns"
    )


def _more_gears(crab: halieut.Scenario) -> halieut.Scenario:
    gears = crab.parameters["gears"]
    copies = {f"{name}{copy}": gear for name, gear in gears.items() for copy in range(9)}
    return crab.edit(parameters={"gears": copies, "fisher_multiplier": 0.1})


def _more_sites(thiof: halieut.Scenario) -> halieut.Scenario:
    """A coast ten times as long, for the same market."""
    sites = [
        site | {"name": f"{site['name']}-{copy}"}
        for site in thiof.parameters["sites"]
        for copy in range(10)
    ]
    sites = [site | {"carrying_capacity": site["carrying_capacity"] / 10} for site in sites]
    return thiof.edit(
        parameters={"sites": sites, "catchability": 10 * thiof.parameters["catchability"]}
    )


def measures() -> Iterator[Measure]:
    names = (
        "boeny-crab:status-quo",
        "senegal-thiof:open-border",
        "niger-delta:unfished",
        "grande-cote:baseline",
    )
    crab, thiof, delta, coast = (halieut.load(name).edit(detail="steps") for name in names)
    cohorts = halieut.run(crab.edit(detail="full")).data["biomass_by_cohort"]
    yield _unit_cost("cohort-day (one sex, five gears)", crab, float((cohorts > 0).sum()))
    yield _unit_cost("fisher-step", thiof, 24 * halieut.run(thiof).annual["fishers"].sum())
    counted = delta.edit(years=60, parameters={"unfished_years": 0})
    yield _unit_cost("group-week", counted, 52 * float(halieut.run(counted).yearly("groups").sum()))
    for name, usual in (
        ("crab", crab),
        ("thiof", thiof),
        ("delta", counted.edit(years=30)),
        ("Grande Côte", coast),
    ):
        yield from _tenfold(
            f"ten times the years, {name}", usual, usual.edit(years=10 * usual.years)
        )
    yield from _tenfold("ten times the gears, crab", crab, _more_gears(crab))
    yield from _tenfold("ten times the sites, thiof", thiof, _more_sites(thiof))
    yield from _tenfold("ten times the replicates, crab", crab, crab.edit(replicates=10))
