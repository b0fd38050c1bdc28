"""The fish: growth at each site, and what larvae and adults carry between sites."""

from typing import Any

from halieut.core.arrays import Floats
from halieut.core.jit import substep
from halieut.models.mobility.arrays import Sea, Work, World
from halieut.models.mobility.geography import Capacity, Matrix


@substep
def logistic_growth(biomass: float, rate: float, capacity: float) -> float:
    """Tonnes in a step (eq. 1). A site far above its capacity loses at most all that it has."""
    if rate == 0.0 or biomass == 0.0:
        return 0.0
    return max(rate * biomass * (1.0 - biomass / capacity), -biomass)


@substep
def _capacity_at(capacity: Capacity, step: int, site: int) -> float:
    if capacity.row.size == 0:
        return float(capacity.values[0, site])
    before = capacity.values[capacity.row[step], site]
    after = capacity.values[capacity.row[step] + 1, site]
    return float(before + capacity.weight[step] * (after - before))


@substep
def _spread(matrix: Matrix, tonnes: Floats, shift: Floats, date: int) -> float:
    """Move all sites' shares at once, and return what is lost. A decline is not passed on."""
    if matrix.origin.size == 0:
        return 0.0
    shift.fill(0.0)
    lost = 0.0
    for row in range(matrix.origin.size):
        origin = matrix.origin[row]
        moving = matrix.in_season[matrix.season[row], date] * max(tonnes[origin], 0.0)
        shift[origin] -= moving * matrix.leaving[row]
        kept = 0.0
        for entry in range(matrix.first[row], matrix.first[row + 1]):
            shift[matrix.destination[entry]] += moving * matrix.share[entry]
            kept += matrix.share[entry]
        lost += moving * max(matrix.leaving[row] - kept, 0.0)
    for site in range(tonnes.size):
        # Shares that add up to 1 may round to a hair more.
        tonnes[site] = max(tonnes[site] + shift[site], min(tonnes[site], 0.0))
    return lost


@substep
def grow_and_move(world: World, work: Work, sea: Sea, records: Any, step: int, main: int) -> None:
    date, grown = step % sea.steps_per_year, 0.0
    for site in range(world.biomass.size):
        capacity = _capacity_at(sea.capacity, step, site)
        work.growth[site] = logistic_growth(world.biomass[site], sea.growth_rate, capacity)
        grown += work.growth[site]
    lost = _spread(sea.larvae, work.growth, work.shift, date)
    for site in range(world.biomass.size):
        world.biomass[site] += work.growth[site]
    lost += _spread(sea.movement, world.biomass, work.shift, date)
    records.production[main] += grown
    records.fish_lost[main] += lost
