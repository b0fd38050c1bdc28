"""The claims of Morand, Bousquet and Cambier's paper, each turned into a number and its bounds."""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from halieut.core.arrays import Floats
from halieut.core.documents import Document
from halieut.core.figures import Figure, within
from halieut.core.messages import _, localised, number
from halieut.core.result import Result
from halieut.core.scenario import Scenario
from halieut.core.simulation import Simulation

PLATEAU_LEVEL = 0.85


class Plateau(NamedTuple):
    """The unbroken run of years around the top catch in which catch is at least 85% of it."""

    top: float
    low: float  # the efforts at its two ends, interpolated
    high: float
    last_year: int  # counted from 0

    @property
    def width(self) -> float:
        return self.high / self.low


def plateau(effort: Floats, catch: Floats) -> Plateau:
    first = last = int(catch.argmax())
    top = float(catch[first])
    level = PLATEAU_LEVEL * top
    while first > 0 and catch[first - 1] >= level:
        first -= 1
    while last < catch.size - 1 and catch[last + 1] >= level:
        last += 1

    def crossing(outside: int, inside: int) -> float:
        years = np.clip([outside, inside], 0, catch.size - 1)
        return float(np.interp(level, catch[years], effort[years]))

    return Plateau(top, crossing(first - 1, first), crossing(last + 1, last), last)


def _series(result: Result, output: str) -> Floats:
    return np.asarray(result.yearly(output)[0, 0])


def _run(scenario: Scenario) -> Result:
    return Simulation(scenario).finish()


def _plateau_of(result: Result) -> Plateau:
    return plateau(_series(result, "effort"), _series(result, "catch"))


def _unfished(scenario: Scenario, starts: list[float]) -> dict[str, float]:
    def last_two_years(seed: int, abundance: float) -> Floats:
        """Weekly biomass by species in the last two of the usual unfished years."""
        years = scenario.parameters["unfished_years"] - 2
        changes = {"unfished_years": years, "initial_abundance": abundance}
        result = _run(scenario.edit(years=2, seed=seed, detail="steps", parameters=changes))
        return np.asarray(result.data["biomass"].sum("habitat")[0, 0])

    before, usual = last_two_years(scenario.seed, 1.0)
    others = np.array([last_two_years(seed + 1, scale)[1] for seed, scale in enumerate(starts)])
    return {
        "drift": 100 * np.abs(before / usual - 1).max(),
        "memory": 100 * np.abs(others / usual - 1).max(),
        "rarest": 100 * usual.sum(axis=0).min() / usual.sum(),
    }


def _response(result: Result) -> dict[str, float]:
    catch, level = _series(result, "catch"), _plateau_of(result)
    cpue = _series(result, "cpue")[catch > 0.01 * level.top]
    productivity, predators = _series(result, "productivity"), _series(result, "predator_share")
    return {
        "width": level.width,
        "last_catch": 100 * catch[-1] / level.top,
        "cpue_rises": float(np.sum(np.diff(cpue) > 0)),
        "productivity": productivity[level.last_year] / productivity[0],
        "predators": predators[level.last_year] / predators[0],
    }


def _refuge(result: Result, uniform: Plateau, efforts: list[float], years: int) -> dict[str, float]:
    scenario, level = result.scenario, _plateau_of(result)
    floors = []
    for effort in efforts:
        change = {"year": scenario.first_year + scenario.years, "set": {"gears.*.effort": effort}}
        longer = scenario.edit(years=scenario.years + years, changes=[change])
        floors.append(_series(_run(longer), "catch")[-1])
    return {
        "top": level.top / uniform.top,
        "span": (level.high - level.low) / (uniform.high - uniform.low),
        "width": level.width / uniform.width,
        "floor": 100 * min(floors) / level.top,
        "floor_gap": 100 * (max(floors) / min(floors) - 1),
    }


def _households(result: Result, imposed: Plateau) -> dict[str, float]:
    def means(output: str) -> Floats:
        values = _series(result, output)
        return np.array([values[:5].mean(), values[20:30].mean(), values[40:50].mean()])

    trips, fishers, income = means("trips"), means("fishers"), means("income")
    return {
        "trips": trips[2] / trips[1],
        "fishers": fishers[2] / fishers[1],
        "lowest_catch": 100 * _series(result, "catch")[9:].min() / imposed.top,
        "income_rises": float(np.sum(np.diff(income) >= 0)),
        "income": income[2] / income[0],
    }


def _figure(label: str, ours: float, claim: Document) -> Figure:
    """Most claims are made in words, and so have no published value."""
    least, most = claim.get("least", -math.inf), claim.get("most", math.inf)
    if "most" not in claim:
        bounds = _("at least {value}", value=number(least))
    elif "least" not in claim:
        bounds = _("at most {value}", value=number(most))
    else:
        bounds = _("{low} to {high}", low=number(least), high=number(most))
    published = claim.get("published", math.nan)
    gap, agrees = number(ours - published, 2, signed=True), bool(least <= ours <= most)
    return Figure(label, published, float(ours), gap, bounds, agrees, claim.get("required", True))


def paper_figures(example: Scenario, published: Document) -> Iterator[Figure]:
    def labelled(variant: str, claim: Document) -> str:
        return _("{option}: {quantity}", option=variant, quantity=localised(claim["label"]))

    @cache
    def result(variant: str) -> Result:
        return _run(example.variant(variant))

    @cache
    def measures(experiment: str, variant: str) -> dict[str, float]:
        if experiment == "unfished":
            return _unfished(example.variant(variant), published["initial_abundances"])
        if experiment == "refuge":
            efforts, years = published["huge_efforts"], published["years_of_huge_effort"]
            return _refuge(result(variant), _plateau_of(result("fragmented")), efforts, years)
        if experiment == "households":
            return _households(result(variant), _plateau_of(result(example.name)))
        return _response(result(variant))

    medians = _run(example.variant("unfished").edit(years=1)).data["median_weight"]
    for claim in published["medians"]:
        ours = medians.sel(species=claim["species"], age=claim["age"]).item()
        yield within(labelled("unfished", claim), claim["grams"], ours, claim["tolerance"])
    for claim in published["claims"]:
        experiment, measure = claim["measure"].split(".")
        for variant in claim["variants"]:
            yield _figure(labelled(variant, claim), measures(experiment, variant)[measure], claim)
