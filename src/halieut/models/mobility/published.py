"""The paper's claims, and the figures of a separate implementation, set beside our runs."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from halieut.core.documents import Document
from halieut.core.figures import Figure, within
from halieut.core.messages import N_, _, number
from halieut.core.scenario import Scenario
from halieut.core.simulation import Simulation

if TYPE_CHECKING:
    import pandas as pd

_QUANTITIES = {
    "home_biomass": N_("Biomass at home (t)"),
    "biomass_abroad": N_("Biomass abroad (t)"),
    "effort": N_("Trips a step"),
    "catch": N_("Catch (t a step)"),
    "demand": N_("Demand (t a step)"),
    "price": N_("Price"),
    "profit": N_("Profit a step"),
    "fishers": N_("Fishers"),
}


def means_by_year(scenario: Scenario, replicates: int) -> "pd.DataFrame":
    """The mean step of each year, over replicates."""
    import pandas as pd

    scenario = scenario.edit(replicates=replicates, detail="yearly")
    home = scenario.parameters["home_zones"]
    tables = []
    for replicate in range(1, replicates + 1):
        result = Simulation(scenario, replicate).finish()
        table = result.annual.set_index("year")
        table["home_biomass"] = result.data["biomass"].sel(zone=home).sum("zone").values.ravel()
        table["biomass_abroad"] = table["biomass"] - table["home_biomass"]
        table[["effort", "catch", "demand", "profit"]] /= scenario._calendar.steps_per_year
        tables.append(table[list(_QUANTITIES)])
    return pd.concat(tables).groupby("year").mean()


def _claim(
    label: str, ours: float, low: float = -math.inf, high: float = math.inf, required: bool = True
) -> Figure:
    """The paper gives a direction and no number."""
    if math.isinf(high):
        expected = _("above {value}", value=number(low))
    elif math.isinf(low):
        expected = _("below {value}", value=number(high))
    else:
        expected = _("{low} to {high}", low=number(low), high=number(high))
    return Figure(label, math.nan, ours, "", expected, low < ours < high, required)


def _rise(means: "pd.DataFrame", quantity: str, first: int, second: int) -> float:
    return float(100 * (means[quantity][second] / means[quantity][first] - 1))


def _claims(means: "pd.DataFrame", paper: Document) -> Iterator[Figure]:
    early, before, after, last = paper["years"]

    def change(label: str, quantity: str, first: int, second: int) -> tuple[str, float]:
        text = _("{claim} (%, years {first} to {second})", claim=label, first=first, second=second)
        return text, _rise(means, quantity, first, second)

    yield _claim(*change(_("The home stock falls"), "home_biomass", early, before), high=0)
    yield _claim(*change(_("The price rises"), "price", early, before), low=0)
    label, ours = change(_("The stocks abroad drop"), "biomass_abroad", before, after)
    yield within(label, paper["stocks_abroad_percent"], ours, paper["tolerance"])
    yield _claim(*change(_("The home stock turns up"), "home_biomass", before, after), low=0)
    excess = float(100 * (means["catch"][after] / means["demand"][after] - 1))
    yield _claim(_("Catch exceeds demand (%, year {year})", year=after), excess, low=0)
    yield _claim(*change(_("Profit spikes"), "profit", before, before + 1), low=100)
    yield _claim(*change(_("Profit falls back"), "profit", before + 1, last), high=0)
    yield _claim(*change(_("Profit settles higher"), "profit", before, last), low=0)
    yield _claim(*change(_("The price turns down"), "price", before, after), high=0)

    label, ours = change(_("Trips rise on opening"), "effort", before, after)
    yield within(label, paper["trips_percent"], ours, paper["tolerance"], required=False)
    level = paper["level_percent"]
    label, ours = change(_("Effort rises before the opening"), "effort", early, before)
    yield _claim(label, ours, low=level, required=False)
    for claim, quantity in (
        (_("The home stock levels off"), "home_biomass"),
        (_("The stocks abroad level off"), "biomass_abroad"),
        (_("The price levels off"), "price"),
    ):
        yield _claim(*change(claim, quantity, last - 5, last), -level, level, required=False)


def paper_figures(example: Scenario, published: Document) -> Iterator[Figure]:
    reference = published["reference"]
    means = means_by_year(example.variant(example.name), reference["replicates"])
    yield from _claims(means, published["paper"])
    for quantity, values in reference["values"].items():
        tolerance = reference["fishers_tolerance" if quantity == "fishers" else "tolerance"]
        for year, theirs in zip(reference["years"], values, strict=True):
            label = _(
                "Cross-check, year {year}: {quantity}", year=year, quantity=_(_QUANTITIES[quantity])
            )
            yield within(label, theirs, float(means[quantity][year]), tolerance)
