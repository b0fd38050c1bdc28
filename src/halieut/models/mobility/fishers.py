"""Each fisher's turn: fish, move, wait or leave."""

from typing import Any

import numpy as np

from halieut.core.enforcement import quota_is_spent
from halieut.core.jit import substep
from halieut.core.rules import Ledger, Rules
from halieut.core.splitmix import nth
from halieut.models.mobility import dice
from halieut.models.mobility.arrays import (
    BORDER,
    COUNT_BIT,
    MOVES,
    ORDER,
    TYPE_BIT,
    Choices,
    Fleet,
    Rows,
    Sea,
    Work,
    World,
)


@substep
def row_of(site: int, kind: int, fruitless: int) -> int:
    return site | kind << TYPE_BIT | fruitless << COUNT_BIT


@substep
def site_of(row: int) -> int:
    return row & 0xFFFF


@substep
def type_of(row: int) -> int:
    return row >> TYPE_BIT & 0xFFFF


@substep
def open_sites(work: Work, fleet: Fleet, rules: Rules, date: int) -> bool:
    """Set the step's open shares, and say whether any site has opened or closed."""
    types, sites = work.open_share.shape
    changed = False
    for kind in range(types):
        for site in range(sites):
            share = rules.open_share[date, kind, site] * fleet.zone_is_open[site]
            changed |= (share > 0.0) != (work.open_share[kind, site] > 0.0)
            work.open_share[kind, site] = share
            work.catch[kind, site] = work.trips[kind, site] = 0.0
    return changed


@substep
def list_choices(choices: Choices, work: Work, sea: Sea, fleet: Fleet) -> None:
    types, sites = work.open_share.shape
    listed = 0
    for kind in range(types):
        for site in range(sites):
            for over_border in range(2):
                choices.bounds[kind, site, over_border] = listed
                for place in range(fleet.reach.first[site], fleet.reach.end[kind, site]):
                    other = fleet.reach.sites[place]
                    crosses = sea.zone[other] != sea.zone[site] and not fleet.is_home[kind, other]
                    if crosses == over_border and work.open_share[kind, other] > 0.0:
                        choices.sites[listed] = other
                        listed += 1
            choices.bounds[kind, site, 2] = listed


@substep
def shuffle(rows: Rows, count: int, work: Work) -> None:
    """Fisher and Yates. Drawing a batch ahead lets a large fleet's reads from memory overlap."""
    seed, picks = work.dice[ORDER], work.picks
    for first in range(0, count, picks.size):
        batch = min(picks.size, count - first)
        for place in range(batch):
            picks[place] = dice.index(nth(seed, first + place), first + place + 1)
        for place in range(batch):
            one, other = np.uint64(first + place), picks[place]
            rows[one], rows[other] = rows[other], rows[one]


@substep
def _within_quotas(rules: Rules, ledger: Ledger, year: int, kind: int, wanted: float) -> float:
    """Book as much of a catch as the quotas allow. The trip that meets one is cut short."""
    tonnes = wanted
    for policy in rules.quotas:
        if rules.covers_fleet[policy, kind]:
            tonnes = min(tonnes, rules.limit[policy] - ledger.used[year, policy])
    for policy in rules.quotas:
        if rules.covers_fleet[policy, kind]:
            if tonnes >= rules.limit[policy] - ledger.used[year, policy]:
                ledger.used[year, policy], ledger.binding[year, policy] = rules.limit[policy], True
            else:
                ledger.used[year, policy] += tonnes
    return tonnes


@substep
def _destination(choices: Choices, work: Work, kind: int, site: int, chance: float) -> int:
    """A site drawn evenly among the other open ones in reach, or `site` if there is none."""
    may_cross = chance >= 1.0 or dice.uniform(work, BORDER) < chance
    first, end = choices.bounds[kind, site, 0], choices.bounds[kind, site, 2 if may_cross else 1]
    if first == end:
        return site
    return site_of(choices.sites[np.uint64(first + dice.below(work, MOVES, end - first))])


@substep
def _gives_up(fleet: Fleet, kind: int, fruitless: int) -> bool:
    """Each move beyond `max_moves` is valued at a trip's cost, against the cost of leaving."""
    overdue = fruitless - fleet.max_moves
    return not fleet.is_fixed and bool(overdue * fleet.trip_cost[kind] >= fleet.exit_cost[kind])


@substep
def take_turns(
    rows: Rows,
    count: int,
    world: World,
    work: Work,
    choices: Choices,
    sea: Sea,
    fleet: Fleet,
    rules: Rules,
    ledger: Ledger,
    records: Any,
    step: int,
    main: int,
) -> None:
    """Let the fishers act one after the other, and close the ranks behind those who leave."""
    year, chance, price = step // sea.steps_per_year, fleet.crossing_chance[step], world.price[0]
    has_quotas, step_length = rules.quotas.size > 0, 1.0 / sea.steps_per_year
    staying = moves = 0
    for fisher in range(count):
        row = rows[fisher]
        site, kind, fruitless = site_of(row), type_of(row), row >> COUNT_BIT
        takings = price - rules.landing_tax[kind]
        fee = rules.licence_fee[kind] * step_length
        stays, may_move = True, True
        acts = not (has_quotas and quota_is_spent(rules, ledger, year, kind, 0))
        while acts:
            trip = work.open_share[kind, site]
            tonnes = fleet.catchability[kind] * world.biomass[site]
            gain = takings * tonnes - fleet.site_cost[kind, site] - fee  # eqs. 4 and 5
            if trip > 0.0 and gain >= fleet.profit_threshold[kind]:
                caught = trip * tonnes
                if has_quotas and caught > 0.0:
                    caught = _within_quotas(rules, ledger, year, kind, caught)
                    trip = min(trip, caught / tonnes)
                world.biomass[site] -= caught  # eqs. 2 and 3
                work.catch[kind, site] += caught
                work.trips[kind, site] += trip
                fruitless = 0
                break
            if not may_move:
                break
            other = _destination(choices, work, kind, site, chance)
            if other == site and trip == 0.0:
                break  # kept ashore by a rule
            if _gives_up(fleet, kind, fruitless):
                stays = False
                break
            moves += other != site
            acts = fleet.retries and other != site
            may_move = fruitless < fleet.max_moves  # one who holds on moves once a step
            site, fruitless = other, fruitless + 1
        if stays:
            rows[staying] = row_of(site, kind, fruitless)
            staying += 1
        else:
            world.fishers[kind] -= 1
            work.departed[kind] += 1.0
    records.moves[main] += moves
