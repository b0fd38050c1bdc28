"""The surplus model, as the rest of Halieut sees it."""

from collections.abc import Iterator
from typing import Any, ClassVar

import numpy as np

from halieut.core.calendar import Calendar
from halieut.core.documents import Document
from halieut.core.errors import InputError
from halieut.core.figures import Figure, within
from halieut.core.messages import N_, _
from halieut.core.model import Coordinates, Luck, Model, Span
from halieut.core.outputs import Balance
from halieut.core.policies import LicenceCap, LicenceFee, Policy, Targets
from halieut.core.rules import Ledger, Rules
from halieut.core.scenario import Scenario
from halieut.core.settings import Settings
from halieut.core.simulation import Simulation
from halieut.core.views import Drawing, Trend
from halieut.core.yearly import outside_the_run
from halieut.models.surplus import arrays, checks
from halieut.models.surplus.arrays import STEPS, Inputs, State
from halieut.models.surplus.drawings import yield_curve
from halieut.models.surplus.outputs import OUTPUTS, Records
from halieut.models.surplus.parameters import SurplusParameters
from halieut.models.surplus.reference_points import reference_points


class Surplus(Model[SurplusParameters, Inputs, State]):
    name = "surplus"
    title = N_("One biomass and its surplus production")
    parameters = SurplusParameters
    outputs = OUTPUTS
    records = Records
    dimensions: ClassVar[dict[str, str]] = {}
    policies = frozenset({"closure", "quota", "licence_cap", "licence_fee", "landing_tax"})
    balances = (
        Balance(("production",), ("catch",), stocks=("closing_biomass",)),
        Balance(("revenue",), ("cost", "profit")),
        Balance(("rent",), ("profit", "licence_fees", "landing_tax")),
    )
    views = (
        Trend("biomass"),
        Trend("catch"),
        Trend("effort"),
        Trend("profit"),
        Trend("b_over_bmsy"),
        Drawing(
            "yield_curve",
            N_("Catch against effort"),
            yield_curve,
            N_(
                "The grey curve is the catch that each effort gives in the end, with the baseline's"
                " stock. A dot marks each option's last year."
            ),
        ),
    )
    cautions = (
        N_(
            "The stock is one number, with no ages, sizes, seasons or places. A closure only"
            " removes effort: the model cannot credit it with sparing spawners or young fish."
        ),
        N_(
            "Catchability is constant, and a depleted stock always recovers. Fish that school, or"
            " gear that improves, make the real risk greater than shown."
        ),
    )
    references = (
        "Laloë, F. Présentation générale des modèles globaux pour l'étude des populations marines"
        " exploitées. Chapitre 9 de Brêthes, J.-C. et O'Boyle, R. N. (éd.), Méthodes d'évaluation"
        " des stocks halieutiques, volume I.",
    )

    def calendar(self, parameters: SurplusParameters) -> Calendar:
        return Calendar(STEPS)

    def coordinates(self, parameters: SurplusParameters, settings: Settings) -> Coordinates:
        return {}

    def targets(self, parameters: SurplusParameters) -> Targets:
        return Targets()

    def check(self, parameters: SurplusParameters, settings: Settings) -> None:
        checks.check_stock(parameters)
        checks.check_fishing(parameters)

    def check_policy(self, parameters: SurplusParameters, policy: Policy) -> None:
        super().check_policy(parameters, policy)
        if isinstance(policy, LicenceCap | LicenceFee) and parameters.effort_per_fisher is None:
            cause = _("The policy {kind} counts fishers: set effort_per_fisher.", kind=policy.kind)
            raise InputError(cause, ("kind",))

    def warnings(self, parameters: SurplusParameters, settings: Settings) -> Iterator[str]:
        name = "catch" if parameters.driver == "catch" else "effort"
        yield from outside_the_run({name: getattr(parameters, name)}, settings)
        if settings.replicates == 1 and any(
            factors for _name, factors in parameters.replicate_factors
        ):
            yield _(
                "A single replicate takes the first of replicate_factors, not the central"
                " values. Run more replicates, or remove that table."
            )

    def inputs(self, parameters: SurplusParameters, settings: Settings) -> Inputs:
        return arrays.to_inputs(parameters, settings)

    def start(self, inputs: Inputs, luck: Luck) -> State:
        depletion, capacity = (
            arrays.drawn(inputs.parameters, name, luck.replicate)
            for name in ("initial_biomass_ratio", "carrying_capacity")
        )
        return State(
            replicate=luck.replicate,
            luck=luck.stream("production").standard_normal(inputs.fishery.sought.size),
            biomass=np.array([depletion * capacity]),
            effort=np.zeros(1),
            given_effort=np.full(1, np.nan),
            present_profit=np.zeros(1),
            discount=np.ones(1),
            catch=np.zeros((1, 1)),
            allowed=np.zeros(1),
        )

    def advance(
        self, state: State, inputs: Inputs, rules: Rules, ledger: Ledger, records: Any, span: Span
    ) -> None:
        from halieut.models.surplus import kernel

        stock, fishery = arrays.stock_of(inputs.parameters, state.replicate), inputs.fishery
        points = reference_points(stock, fishery.price, fishery.effort_cost)
        for name, value in points._asdict().items():
            getattr(records, name)[span.first // STEPS : (span.end - 1) // STEPS + 1] = value
        fmsy = points.msy / points.bmsy
        kernel.advance(state, stock, points.bmsy, fmsy, fishery, rules, ledger, records, span)

    def reproduce(self, example: Scenario, published: Document) -> Iterator[Figure]:
        annual = Simulation(example).finish().annual.set_index("year")
        for column in published.get("columns", ()):
            quantity = _(self.results[column["output"]].label)
            for year, theirs in enumerate(column["values"], example.first_year):
                label = _("{quantity}, year {year}", quantity=quantity, year=year)
                ours = float(annual[column["output"]][year])
                yield within(label, theirs, ours, column["tolerance"])


MODEL = Surplus()
