"""The multi-fleet model's step."""

from typing import Any

import numpy as np

from halieut.core.jit import main_kernel
from halieut.core.model import Span
from halieut.core.rules import Ledger, Rules
from halieut.models.multifleet import accounts
from halieut.models.multifleet.arrays import Fleets, Links, Memory, Search, Step, Stocks, Tactics
from halieut.models.multifleet.fleets import (
    apply_closures,
    choose,
    count_units,
    expect,
    form_habits,
    ration_licences,
)
from halieut.models.multifleet.quotas import Fishery, fish_within_quotas
from halieut.models.multifleet.stocks import begin, catch_per_trip, deplete


@main_kernel
def advance(
    memory: Memory,
    now: Step,
    search: Search,
    stocks: Stocks,
    links: Links,
    tactics: Tactics,
    fleets: Fleets,
    rules: Rules,
    ledger: Ledger,
    records: Any,
    span: Span,
    by_fleet: bool,
) -> None:
    if span.first == 0:
        begin(memory, stocks, links)
    for step in range(span.first, span.end):
        year, season = divmod(step, len(memory.yields))
        # Unsigned, like the other places in the records.
        main, row = np.uint32(step // span.main_stride), np.uint32(step // span.breakdown_stride)

        count_units(now, fleets, step)
        ration_licences(now, rules, ledger, year)
        expect(memory, now, links, tactics, fleets, rules, season)
        if step == 0:
            form_habits(memory, now, fleets)
        if rules.quotas.size:
            fishery = Fishery(memory, now, stocks, links, tactics, fleets, rules, search, season)
            fish_within_quotas(fishery, ledger, year)
        else:
            apply_closures(now, tactics, fleets, rules, season)
            choose(memory, now, tactics, fleets)
            deplete(memory, now, stocks, links, season)
        yields = memory.yields[season]
        for link in range(yields.size):
            yields[link] = catch_per_trip(now, links, season, link)

        accounts.record_stocks(memory, now, stocks, records, main, row)
        accounts.record_survey(yields, now, links, tactics, records, main)
        accounts.record_catches(yields, now, links, fleets, records, row)
        if by_fleet:
            accounts.record_fleets(yields, now, links, tactics, fleets, rules, records, main, row)
        for stock in range(now.biomass.size):
            memory.biomass[stock] = now.biomass[stock]
        for choice in range(now.habits.size):
            memory.habits[choice] = now.habits[choice]
