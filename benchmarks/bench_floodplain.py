"""The floodplain model: against plain NumPy, and as its world grows."""

from collections.abc import Iterator

import numpy as np

import halieut
from benchmarks.baselines.floodplain_numpy import simulate
from benchmarks.measuring import Measure, peak_megabytes, ratios
from halieut.core.model import Luck


def _chain(scenario, pairs):
    """The same river and plain, repeated along a valley under the same effort per area."""
    habitats = {}
    for pair in range(1, pairs):
        upstream = f"river_{pair - 1}" if pair > 1 else "river"
        habitats[f"river_{pair}"] = {"kind": "river", "links": [upstream]}
        habitats[f"plain_{pair}"] = {"kind": "plain", "links": [f"river_{pair}"]}
    keys = {"habitats": habitats, "gears.fine_net.effort": 10 * pairs, "unfished_years": 10}
    return scenario.edit(years=10, detail="yearly", parameters=keys)


def _crowd(scenario, count):
    """That many households, in a river large enough for them."""
    keys = {
        "fisher_types.households": {"fishers": count, "arrivals": 0},
        "habitats.*.size": count / 100,
        "unfished_years": 3,
    }
    return scenario.edit(years=3, parameters=keys)


def _memory(years, detail):
    keys = f"years={years}, detail={detail!r}, parameters={{'gears.*.effort': 10}}"
    return peak_megabytes(f"import halieut as h; h.run(h.load('niger-delta:ramp').edit({keys}))")


def measures() -> Iterator[Measure]:
    ramp, fishers = halieut.load("niger-delta:ramp"), halieut.load("niger-delta:fishers")

    def plain():
        return simulate(1 + 3 * np.arange(40), Luck(0, 1).stream("first fish"))

    data = halieut.run(ramp).data
    for name, theirs in zip(("biomass", "catch"), plain(), strict=True):
        np.testing.assert_allclose(data[name].values.ravel(), theirs.ravel(), rtol=1e-9)
    yield Measure(
        "Niger delta: plain NumPy over `halieut.run`",
        ratios(plain, lambda: halieut.run(ramp), trials=5),
        "×",
        at_least=12,
    )
    for detail, most in (("yearly", 1.05), ("steps", 1.1)):
        yield Measure(
            f"Niger delta: memory for 500 years over 50, detail = {detail}",
            [_memory(500, detail) / _memory(50, detail)],
            "×",
            at_most=most,
        )
    for what, small, large in (
        ("64 habitats over 16", _chain(ramp, 8), _chain(ramp, 32)),
        ("20,000 fishers over 5,000", _crowd(fishers, 5000), _crowd(fishers, 20_000)),
    ):
        times = ratios(lambda s=large: halieut.run(s), lambda s=small: halieut.run(s), trials=3)
        yield Measure(f"Niger delta: time for {what}", times, "×", at_most=5)
