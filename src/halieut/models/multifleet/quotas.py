"""Quotas: a met quota closes the tactics that catch its stocks, for the fleets that it covers.

Catch is not in proportion to effort, since fishing thins the stock within the step and units that
are turned away fish something else. So the moment of closing is found by trial.
"""

from typing import NamedTuple

from halieut.core.jit import kernel, substep
from halieut.core.rules import Ledger, Rules
from halieut.models.multifleet.arrays import Fleets, Links, Memory, Search, Step, Stocks, Tactics
from halieut.models.multifleet.fleets import apply_closures, choose
from halieut.models.multifleet.stocks import catch_per_trip, deplete

_PRECISION = 1e-13  # of a quota
_TRIALS = 200
_ROUNDS = 100


class Fishery(NamedTuple):
    """All that a trial reads."""

    memory: Memory
    now: Step
    stocks: Stocks
    links: Links
    tactics: Tactics
    fleets: Fleets
    rules: Rules
    search: Search
    season: int


@kernel
def _try(fishery: Fishery) -> None:
    """Fish the step with each quota closing when `search` says, and count what each takes."""
    memory, now, stocks, links, tactics, fleets, rules, search, season = fishery
    apply_closures(now, tactics, fleets, rules, season)
    for quota, policy in enumerate(rules.quotas):
        for fleet in range(now.units.size):
            if search.closing[quota] < 1 and rules.covers_fleet[policy, fleet]:
                for choice in range(fleets.first_choice[fleet], fleets.first_choice[fleet + 1]):
                    if search.stops[quota, fleets.tactic[choice]]:
                        now.open_share[choice] = min(now.open_share[choice], search.closing[quota])
    choose(memory, now, tactics, fleets)
    deplete(memory, now, stocks, links, season)
    for quota, policy in enumerate(rules.quotas):
        search.taken[quota] = 0.0
        for tactic in range(search.counted.size):
            search.counted[tactic] = 0.0
        for link in range(links.stock.size):
            if rules.covers_stock[policy, links.stock[link]]:
                search.counted[links.tactic[link]] += catch_per_trip(now, links, season, link)
        for fleet in range(now.units.size):
            if rules.covers_fleet[policy, fleet]:
                for choice in range(fleets.first_choice[fleet], fleets.first_choice[fleet + 1]):
                    per_trip = search.counted[fleets.tactic[choice]]
                    search.taken[quota] += now.effort[choice] * per_trip


@substep
def _close_in_time(fishery: Fishery, quota: int, left: float, slack: float) -> None:
    """Find when one quota is met, by false position (the Illinois form)."""
    search = fishery.search
    early, short, late, over, side = 0.0, -left, 1.0, 0.0, 0
    search.closing[quota] = 1.0
    for trial in range(_TRIALS):
        _try(fishery)
        excess = search.taken[quota] - left
        if abs(excess) <= slack or (trial == 0 and excess < 0) or trial == _TRIALS - 1:
            break
        if excess > 0:
            short *= 0.5 if side > 0 else 1.0
            late, over, side = search.closing[quota], excess, 1
        else:
            over *= 0.5 if side < 0 else 1.0
            early, short, side = search.closing[quota], excess, -1
        search.closing[quota] = early + (late - early) * short / (short - over)


@kernel
def fish_within_quotas(fishery: Fishery, ledger: Ledger, year: int) -> None:
    """Take the step so that no quota is passed, and none closes before it is met."""
    rules, search = fishery.rules, fishery.search
    for quota, policy in enumerate(rules.quotas):
        search.closing[quota] = 1.0 if ledger.used[year, policy] < rules.limit[policy] else 0.0
    _try(fishery)
    # One quota's closing moves the others' catch, so go round until none moves. If that drags
    # on, only quotas that are passed are looked at again.
    for turn in range(_ROUNDS):
        settled = True
        for quota, policy in enumerate(rules.quotas):
            left = rules.limit[policy] - ledger.used[year, policy]
            excess, slack = search.taken[quota] - left, _PRECISION * rules.limit[policy]
            too_early = search.closing[quota] < 1 and excess < -slack and turn < _ROUNDS // 2
            if excess > slack or too_early:
                _close_in_time(fishery, quota, left, slack)
                settled = False
        if settled:
            break
    for quota, policy in enumerate(rules.quotas):
        ledger.used[year, policy] += search.taken[quota]
        full = ledger.used[year, policy] >= rules.limit[policy] * (1 - 2 * _PRECISION)
        if full or search.closing[quota] < 1:
            # Rounding must not leave a crumb of quota that reopens the fishery.
            ledger.used[year, policy] = rules.limit[policy]
            ledger.binding[year, policy] = True
