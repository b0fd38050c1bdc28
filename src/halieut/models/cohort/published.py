"""A published table of biomass and profit by strategy, set beside our runs."""

from collections.abc import Iterator

import numpy as np

from halieut.core.calendar import DAYS
from halieut.core.documents import Document
from halieut.core.figures import Figure, at_least, within
from halieut.core.messages import _
from halieut.core.scenario import Scenario
from halieut.core.simulation import Simulation


def thesis_figures(example: Scenario, published: Document) -> Iterator[Figure]:
    from scipy.stats import spearmanr

    names = published["variants"]
    runs = [Simulation(example.variant(name)).finish().annual.set_index("year") for name in names]
    for column in published["columns"]:
        year, theirs = column["year"], column["values"]
        is_profit = column["output"] == "profit"
        if is_profit:
            what, factor = _("profit in year {year} (millions)", year=year), 1e-6
        else:
            what, factor = _("biomass in year {year} (tonne-days)", year=year), DAYS
        ours = [float(annual[column["output"]][year]) * factor for annual in runs]
        for name, their, our in zip(names, theirs, ours, strict=True):
            label = _("{option}: {quantity}", option=name, quantity=what)
            yield within(label, their, our, column["tolerance"], required=not is_profit)
        label = _("Rank correlation of the options: {quantity}", quantity=what)
        correlation = float(spearmanr(theirs, ours).statistic)
        yield at_least(label, 1, correlation, published["least_rank_correlation"])
        if is_profit:
            label = _("Options with the same sign: {quantity}", quantity=what)
            same = int(np.sum(np.sign(theirs) == np.sign(ours)))
            yield at_least(label, len(names), same, len(names), required=column["signs_required"])
