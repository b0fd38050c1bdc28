"""Who joins and who leaves: reinvestment, and licence caps."""

from typing import Any

import numpy as np

from halieut.core.arrays import Flags, Floats
from halieut.core.jit import substep
from halieut.core.rules import Ledger, Rules
from halieut.models.mobility import dice
from halieut.models.mobility.arrays import ENTRY, EXIT, Fleet, Rows, Work, World
from halieut.models.mobility.fishers import row_of, type_of

_MOST_CANDIDATES = 1e15  # still counted exactly


@substep
def headcount(world: World) -> int:
    count = 0
    for fishers in world.fishers:
        count += fishers
    return count


@substep
def _sum(values: Any, covered: Flags) -> float:
    total = 0.0
    for kind in range(covered.size):
        total += values[kind] if covered[kind] else 0.0
    return total


@substep
def _share_out(
    places: float, claims: Any, covered: Flags, parts: Floats, work: Work, process: int
) -> None:
    """Cut fewer `places` than claims into whole `parts`, in proportion. Luck does the rounding."""
    total, offset = _sum(claims, covered), dice.uniform(work, process)
    claimed = given = 0.0
    for kind in range(covered.size):
        if covered[kind]:
            claimed += claims[kind]
            parts[kind] = min(np.floor(claimed / total * places + offset), places) - given
            given += parts[kind]


@substep
def dismiss(rows: Rows, world: World, work: Work) -> None:
    """Take `work.leaving` fishers of each type out, at random."""
    wanted = 0.0
    for kind in range(world.fishers.size):
        wanted += work.leaving[kind]
        work.parts[kind] = world.fishers[kind]  # those yet to be looked at
    staying = 0
    for fisher in range(headcount(world) if wanted > 0.0 else 0):
        kind = type_of(rows[fisher])
        if dice.uniform(work, EXIT) * work.parts[kind] < work.leaving[kind]:
            work.leaving[kind] -= 1.0
            world.fishers[kind] -= 1
        else:
            rows[staying] = rows[fisher]
            staying += 1
        work.parts[kind] -= 1.0


@substep
def withdraw_licences(
    rows: Rows,
    world: World,
    work: Work,
    rules: Rules,
    ledger: Ledger,
    year: int,
    exits: Floats,
) -> None:
    """Bring the fleet down to each cap, by lot."""
    for policy in rules.licence_caps:
        covered = rules.covers_fleet[policy]
        excess = _sum(world.fishers, covered) - np.floor(rules.limit[policy])
        if excess > 0.0:
            ledger.binding[year, policy] = True
            _share_out(excess, world.fishers, covered, work.leaving, work, EXIT)
            for kind in range(covered.size):
                exits[kind] += work.leaving[kind]
            dismiss(rows, world, work)


@substep
def reinvest(world: World, work: Work, fleet: Fleet) -> None:
    """Gains bring fishers in, and losses drive them out (eq. 6), each type on its own."""
    for kind in range(world.fishers.size):
        invested = 0.0 if fleet.is_fixed else fleet.reinvestment_rate[kind] * work.gain[kind]
        joining = np.rint(max(invested, 0.0) / fleet.trip_cost[kind])
        leaving = np.rint(max(-invested, 0.0) / (fleet.trip_cost[kind] + fleet.exit_cost[kind]))
        work.joining[kind] = min(joining, _MOST_CANDIDATES)
        work.leaving[kind] = min(leaving, world.fishers[kind])
        work.departed[kind] += work.leaving[kind]


@substep
def ration_licences(world: World, work: Work, rules: Rules, ledger: Ledger, year: int) -> None:
    """Share the places left under each cap among those who would join. The others do not queue."""
    for policy in rules.licence_caps:
        covered = rules.covers_fleet[policy]
        places = np.floor(rules.limit[policy]) - _sum(world.fishers, covered)
        if _sum(work.joining, covered) > places:
            ledger.binding[year, policy] = True
            _share_out(places, work.joining, covered, work.joining, work, ENTRY)


@substep
def lacks_room(rows: Rows, world: World, work: Work, most: int) -> bool:
    count = float(headcount(world))
    for joining in work.joining:
        count += joining
    return count > min(len(rows), most)


@substep
def admit(rows: Rows, world: World, work: Work, fleet: Fleet) -> None:
    fisher = headcount(world)
    for kind in range(world.fishers.size):
        for _newcomer in range(int(work.joining[kind])):
            home = dice.below(work, ENTRY, fleet.home_count[kind])
            rows[fisher] = row_of(fleet.home_sites[kind, home], kind, 0)
            fisher += 1
        world.fishers[kind] += int(work.joining[kind])
