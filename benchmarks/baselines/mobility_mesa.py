"""The mobility model written plainly in Mesa: a baseline for speed, and a check of the numbers.

It shares no code with Halieut. It covers one type of fisher on a coast, with no policy.
"""

from collections.abc import Mapping
from typing import Any

import mesa
import networkx as nx
import pandas as pd


class Site:
    def __init__(self, row: Mapping[str, Any], trip_cost: float) -> None:
        self.zone = row["zone"]
        self.capacity = self.biomass = row["carrying_capacity"]
        self.cost = trip_cost * (1 + row["surcharge"])
        self.open_nearby: list[Site] = []


class Fisher(mesa.Agent):
    def __init__(self, model: "Fishery") -> None:
        super().__init__(model)
        self.site = self.random.choice(model.home)
        self.fruitless = 0

    def step(self) -> None:
        model = self.model
        while True:
            catch = model.catchability * self.site.biomass
            gain = model.price * catch - self.site.cost
            if gain >= model.profit_threshold:
                self.site.biomass -= catch
                model.catch += catch
                model.profit += gain
                model.trips += 1
                self.fruitless = 0
                return
            if self.fruitless >= model.max_moves:
                self.remove()
                return
            self.site = self.random.choice(self.site.open_nearby)
            self.fruitless += 1
            if not model.retries:
                return


class Fishery(mesa.Model):
    def __init__(self, p: Mapping[str, Any], seed: int) -> None:
        super().__init__(seed=seed)
        self.p = p
        self.catchability, self.profit_threshold = p["catchability"], p["profit_threshold"]
        self.max_moves, self.retries = p["max_moves"], p["retry_same_step"]
        self.price = p["initial_price"]
        self.sites = [Site(row, p["trip_cost"]) for row in p["sites"]]
        self.coast = nx.path_graph(self.sites)
        self.home = [site for site in self.sites if site.zone in p["home_zones"]]
        self.abroad = [site for site in self.sites if site not in self.home]
        self.open(p["open_zones"])
        Fisher.create_agents(self, p["initial_fishers"])
        self.collector = mesa.DataCollector(
            {
                "home_biomass": lambda model: sum(site.biomass for site in model.home),
                "biomass_abroad": lambda model: sum(site.biomass for site in model.abroad),
                "effort": "trips",
                "catch": "catch",
                "demand": "demand",
                "price": "price",
                "profit": "profit",
                "fishers": lambda model: len(model.agents),
            }
        )

    def open(self, zones: list[str]) -> None:
        for site in self.sites:
            near = nx.single_source_shortest_path_length(self.coast, site, self.p["search_radius"])
            site.open_nearby = [one for one in near if one is not site and one.zone in zones]

    def step(self) -> None:
        p = self.p
        for site in self.sites:
            site.biomass += p["growth_rate"] * site.biomass * (1 - site.biomass / site.capacity)
        self.catch = self.profit = self.trips = 0
        self.agents.shuffle_do("step")
        change = round(p["reinvestment_rate"] * self.profit / p["trip_cost"])
        if change > 0:
            Fisher.create_agents(self, change)
        elif change < 0:
            for fisher in self.random.sample(list(self.agents), min(-change, len(self.agents))):
                fisher.remove()
        self.demand = p["max_demand"] / (1 + p["price_sensitivity"] * self.price)
        self.price = max(self.price + p["price_adjustment"] * (self.demand - self.catch), 0)
        self.collector.collect(self)


def run(scenario: Mapping[str, Any], seed: int) -> pd.DataFrame:
    """The mean step of each year, for a scenario whose only changes open zones."""
    fishery, steps = Fishery(scenario["parameters"], seed), scenario["parameters"]["steps_per_year"]
    openings = {change["year"]: change["set"]["open_zones"] for change in scenario["changes"]}
    for year in range(1, scenario["years"] + 1):
        if year in openings:
            fishery.open(openings[year])
        for _step in range(steps):
            fishery.step()
    table = fishery.collector.get_model_vars_dataframe()
    return table.groupby(table.index // steps + 1).mean()
