"""The multi-fleet model, against the same equations in plain NumPy."""

from collections.abc import Iterator

import numpy as np

import halieut
from benchmarks.baselines.multifleet_numpy import simulate
from benchmarks.measuring import Measure, fresh_run, ratios, seconds
from halieut.core.model import Luck, Span
from halieut.core.plan import Plan
from halieut.core.run import Run


def _trial_of_a_fit(scenario):
    """What a calibration repeats: new arrays, a new state, and the survey's outputs alone."""
    model, plan = scenario._model, Plan(scenario, "steps")
    run, rules = Run(plan, 1), plan.rules(0)
    records = model.records(
        *(
            array if name in ("trips", "surveyed_catch") else array[:0]
            for name, array in run.records._asdict().items()
        )
    )
    span = Span(0, plan.steps, 1, plan.steps_per_year)

    def trial():
        inputs = model.inputs(scenario._parameters, scenario._settings)
        model.advance(model.start(inputs, Luck(0, 1)), inputs, rules, run.ledger, records, span)

    return trial


def measures() -> Iterator[Measure]:
    example = halieut.load("grande-cote:baseline")
    parameters, fitted = example.parameters, example.edit(years=19)

    def plain(scenario=example):
        return simulate(parameters, scenario.first_year, scenario.years)

    ours = halieut.run(example).data["surveyed_catch"].values
    np.testing.assert_allclose(ours.ravel(), plain()["surveyed_catch"].ravel(), rtol=1e-9)
    yield Measure(
        "Grande Côte: plain NumPy over `halieut.run`",
        ratios(plain, fresh_run(example), trials=21),
        "×",
        at_least=20,
    )
    yield Measure(
        "Grande Côte: plain NumPy over one trial of a fit",
        ratios(lambda: plain(fitted), _trial_of_a_fit(fitted), trials=21),
        "×",
        at_least=20,
    )
    milliseconds = [1000 * time for time in seconds(fresh_run(fitted))]
    yield Measure("Grande Côte: `halieut.run`, 456 steps", milliseconds, "ms", at_most=10)
    quotas = [
        {"kind": "quota", "stocks": [stock], "tonnes": 0.6 * float(tonnes)}
        for stock, tonnes in halieut.run(example)
        .yearly("catch_by_stock", by="stock")
        .mean(("variant", "replicate", "year"))
        .to_series()
        .items()
    ]
    limited = example.edit(policies=quotas)
    yield Measure(
        "Grande Côte: a quota on each of 13 stocks, over none",
        ratios(lambda: halieut.run(limited), lambda: halieut.run(example)),
        "×",
    )
