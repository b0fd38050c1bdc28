"""The stocks' part of a step: growth, depletion and catch per trip."""

import numpy as np

from halieut.core.jit import substep
from halieut.models.multifleet.arrays import Links, Memory, Step, Stocks


@substep
def begin(memory: Memory, stocks: Stocks, links: Links) -> None:
    """Set the first biomass, and remember a year in which it never changed."""
    for stock in range(memory.biomass.size):
        memory.biomass[stock] = stocks.first_ratio[stock] * stocks.capacity[stock]
    for season in range(len(memory.yields)):
        for link in range(links.stock.size):
            reach = memory.biomass[links.stock[link]] - links.inaccessible[season, link]
            memory.yields[season, link] = links.catchability[season, link] * max(reach, 0.0)


@substep
def deplete(memory: Memory, now: Step, stocks: Stocks, links: Links, season: int) -> None:
    """Solve B' = B + g B (1 − B'/K) − Σ h max(0, B' − U) for the biomass at the step's end.

    The right side is straight between the inaccessible biomasses U. Each pass solves it for the
    tactics that reached the last answer, and the answer falls until they all still do.
    """
    for stock in range(memory.biomass.size):
        start, end = memory.biomass[stock], np.inf
        growth = stocks.growth[stock] * start
        while True:
            top, bottom, highest = start + growth, 1.0 + growth / stocks.capacity[stock], -1.0
            for link in range(stocks.first_link[stock], stocks.first_link[stock + 1]):
                inaccessible = links.inaccessible[season, link]
                if inaccessible < end:
                    harvest = links.catchability[season, link] * now.trips[links.tactic[link]]
                    top += harvest * inaccessible
                    bottom += harvest
                    highest = max(highest, inaccessible)
            end = min(top / bottom, end)
            if not end <= highest:
                break
        now.biomass[stock] = end


@substep
def catch_per_trip(now: Step, links: Links, season: int, link: int) -> float:
    """What a trip takes, or would take if nobody makes it."""
    reach = now.biomass[links.stock[link]] - links.inaccessible[season, link]
    tonnes: float = links.catchability[season, link] * max(reach, 0.0)
    return tonnes
