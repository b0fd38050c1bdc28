"""The counts and the claims of Laloë, Samba and Pech's note, set beside our runs."""

from collections.abc import Iterator
from typing import Any

from halieut.core.documents import Document
from halieut.core.figures import Figure, within
from halieut.core.messages import N_, _, localised, percent
from halieut.core.result import Result
from halieut.core.scenario import Scenario
from halieut.core.simulation import Simulation
from halieut.models.multifleet.pech import relations

_COUNTS = {
    "stocks": N_("Stocks"),
    "tactics": N_("Tactics"),
    "fleets": N_("Fleets"),
    "strata": N_("Series of trips"),
    "series": N_("Series of catch per trip"),
}


def _value(result: Result, claim: Document, year: int) -> float:
    where = claim.get("where", {})
    return float(result.yearly(claim["output"], by=list(where)).sel(year=year, **where).sum())


def note_claims(example: Scenario, published: Document) -> Iterator[Figure]:
    """The note gives no results, only directions: +1 stands for a rise and −1 for a fall."""
    p: Any = example._parameters
    for key, count in published["counts"].items():
        ours = relations(p)["stratum", "stock"] if key == "series" else getattr(p, key)
        yield within(_(_COUNTS[key]), count, len(ours), 0)
    year, baseline = published["year"], Simulation(example).finish()
    for case in published["cases"]:
        scenario = example.variant(case.get("variant", example.name))
        if "changes" in case:
            scenario = scenario.edit(changes=case["changes"])
        result = Simulation(scenario).finish()
        for claim in case["claims"]:
            change = _value(result, claim, year) / _value(baseline, claim, year) - 1
            direction = (change > 0) - (change < 0)
            label = _(
                "{option}: {quantity}",
                option=localised(case["label"]),
                quantity=localised(claim["label"]),
            )
            gap, expected = percent(change, signed=True), claim["direction"]
            yield Figure(label, expected, direction, gap, _("same sign"), direction == expected)
