"""The fleets' part of a step: how many units there are, and which tactics they pick."""

import math

from halieut.core.jit import substep
from halieut.core.rules import Ledger, Rules
from halieut.models.multifleet.arrays import Fleets, Links, Memory, Step, Tactics


@substep
def count_units(now: Step, fleets: Fleets, step: int) -> None:
    """Read each fleet's table of sizes."""
    for fleet in range(now.units.size):
        low, high = fleets.first_point[fleet], fleets.first_point[fleet + 1] - 1
        while high - low > 1:
            middle = (low + high) // 2
            if fleets.point_step[middle] <= step:
                low = middle
            else:
                high = middle
        units = fleets.point_units[low]
        if step >= fleets.point_step[high]:
            units = fleets.point_units[high]
        elif step > fleets.point_step[low]:
            way = (step - fleets.point_step[low]) / (
                fleets.point_step[high] - fleets.point_step[low]
            )
            units += way * (fleets.point_units[high] - units)
        now.units[fleet] = units


@substep
def ration_licences(now: Step, rules: Rules, ledger: Ledger, year: int) -> None:
    """The fleets under a cap shrink in proportion."""
    for policy in rules.licence_caps:
        wanting = 0.0
        for fleet in range(now.units.size):
            wanting += now.units[fleet] * rules.covers_fleet[policy, fleet]
        if wanting > rules.limit[policy]:
            ledger.binding[year, policy] = True
            for fleet in range(now.units.size):
                if rules.covers_fleet[policy, fleet]:
                    now.units[fleet] *= rules.limit[policy] / wanting


@substep
def expect(
    memory: Memory,
    now: Step,
    links: Links,
    tactics: Tactics,
    fleets: Fleets,
    rules: Rules,
    season: int,
) -> None:
    """The income of a unit, if trips catch what they did a step ago and a year ago."""
    before, recency = (season if season else len(memory.yields)) - 1, links.recency_weight
    for tactic in range(now.value.size):
        now.tonnes[tactic] = now.value[tactic] = 0.0
    for link in range(links.tactic.size):
        tonnes = recency * memory.yields[before, link] + (1 - recency) * memory.yields[season, link]
        now.tonnes[links.tactic[link]] += tonnes
        now.value[links.tactic[link]] += tonnes * links.price[link]
    for fleet in range(now.units.size):
        tax = rules.landing_tax[fleet]
        for choice in range(fleets.first_choice[fleet], fleets.first_choice[fleet + 1]):
            own = fleets.tactic[choice]
            margin = now.value[own] - tax * now.tonnes[own] - tactics.trip_cost[own]
            now.expected_income[choice] = (
                tactics.opportunity_income[own] + tactics.trips[own] * margin
            )


@substep
def apply_closures(now: Step, tactics: Tactics, fleets: Fleets, rules: Rules, season: int) -> None:
    for fleet in range(now.units.size):
        for choice in range(fleets.first_choice[fleet], fleets.first_choice[fleet + 1]):
            area = tactics.area[fleets.tactic[choice]]
            now.open_share[choice] = 1.0 if area < 0 else rules.open_share[season, fleet, area]


@substep
def _weigh(now: Step, first: int, end: int, sensitivity: float, time: float) -> float:
    """The logit's weights of the choices still open at this time of the step, and their sum."""
    best, total = -math.inf, 0.0
    for choice in range(first, end):
        if now.open_share[choice] > time:
            best = max(best, now.expected_income[choice])
    for choice in range(first, end):
        weight = 0.0
        if now.open_share[choice] > time:
            utility = sensitivity * (now.expected_income[choice] - best)
            weight = math.exp(utility) if utility else 1.0
        now.weight[choice] = weight
        total += weight
    return total


@substep
def form_habits(memory: Memory, now: Step, fleets: Fleets) -> None:
    """Before the first step, habits are what the units would pick with everything open."""
    for fleet in range(now.units.size):
        first, end = fleets.first_choice[fleet], fleets.first_choice[fleet + 1]
        total = _weigh(now, first, end, fleets.sensitivity[fleet], -1.0)
        for choice in range(first, end):
            memory.habits[choice] = now.weight[choice] / total


@substep
def choose(memory: Memory, now: Step, tactics: Tactics, fleets: Fleets) -> None:
    """Share each fleet's time among its tactics, and count the trips.

    A step is cut wherever a tactic closes. In each part, the units that choose again and those
    whose usual tactic is closed spread over the open ones. With none open, they stay ashore.
    """
    for tactic in range(now.trips.size):
        now.trips[tactic] = 0.0
    for fleet in range(now.units.size):
        first, end = fleets.first_choice[fleet], fleets.first_choice[fleet + 1]
        inertia, time = fleets.inertia[fleet], 0.0
        for choice in range(first, end):
            now.shares[choice] = 0.0
        while time < 1:
            total = _weigh(now, first, end, fleets.sensitivity[fleet], time)
            if total == 0:
                break
            until, choosing = 1.0, 1.0 - inertia
            for choice in range(first, end):
                if now.open_share[choice] > time:
                    until = min(until, now.open_share[choice])
                else:
                    choosing += inertia * memory.habits[choice]
            staying, per_weight = (until - time) * inertia, (until - time) * choosing / total
            for choice in range(first, end):
                if now.open_share[choice] > time:
                    now.shares[choice] += (
                        staying * memory.habits[choice] + per_weight * now.weight[choice]
                    )
            time = until
        for choice in range(first, end):
            own = fleets.tactic[choice]
            now.habits[choice] = now.shares[choice] + (1 - time) * memory.habits[choice]
            effort = now.units[fleet] * now.shares[choice] * tactics.trips[own]
            now.effort[choice] = effort
            now.trips[own] += effort
