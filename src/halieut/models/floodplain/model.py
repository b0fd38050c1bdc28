"""The floodplain model, as the rest of Halieut sees it."""

from collections.abc import Iterator
from typing import Any

from halieut.core.calendar import Calendar
from halieut.core.documents import Document
from halieut.core.errors import InputError
from halieut.core.figures import Figure
from halieut.core.messages import N_, _
from halieut.core.model import Coordinates, Luck, Model, Span
from halieut.core.outputs import Balance
from halieut.core.policies import Policy, Targets
from halieut.core.rules import Ledger, Rules
from halieut.core.scenario import Scenario
from halieut.core.settings import Settings
from halieut.models.floodplain import checks, stepping
from halieut.models.floodplain.arrays import Inputs, to_inputs
from halieut.models.floodplain.drawings import VIEWS
from halieut.models.floodplain.household_outputs import PERCENTILES
from halieut.models.floodplain.outputs import (
    AGES,
    DIMENSIONS,
    FOODS,
    OUTPUTS,
    WEIGHT_CLASSES,
    Records,
)
from halieut.models.floodplain.parameters import FloodplainParameters
from halieut.models.floodplain.published import paper_figures
from halieut.models.floodplain.species import WEEKS
from halieut.models.floodplain.state import State

_FOR_HOUSEHOLDS = frozenset({"licence_cap", "licence_fee", "landing_tax"})


class Floodplain(Model[FloodplainParameters, Inputs, State]):
    name = "floodplain"
    title = N_("A fish community in a seasonal river, and its fishers")
    parameters = FloodplainParameters
    outputs = OUTPUTS
    records = Records
    dimensions = DIMENSIONS
    worded_dimensions = ("food",)
    fleet_dimension = "gear"
    policies = frozenset({"closure", "quota", "min_size"}) | _FOR_HOUSEHOLDS
    balances = (
        Balance(
            ("recruit_biomass", "production"),
            ("spawn", "predation", "catch", "natural_losses"),
            stocks=("biomass",),
        ),
        Balance(
            ("recruits",),
            ("predation_numbers", "catch_numbers", "natural_deaths"),
            stocks=("numbers",),
        ),
        Balance(("fish_eaten",), ("predation",)),
        Balance(("new_fishers",), ("exits",), stocks=("fishers",)),
        Balance(("cash_brought", "profit"), ("subsistence", "cash_taken"), stocks=("cash",)),
        Balance(("revenue",), ("cost", "profit")),
        Balance(("cost",), ("gear_spending", "licence_fees", "landing_tax")),
    )
    views = VIEWS
    cautions = (
        N_(
            "Predation ignores body size, so small predators can eat large prey. Fish that die out"
            " never return. Use the model to explore how a community responds, not to forecast"
            " tonnes."
        ),
        N_(
            "Households buy gear whenever they have the cash, whether it pays or not, and prices"
            " never change by themselves. Their profit is sales less gear, fees and taxes: it is"
            " what they live on."
        ),
    )
    references = (
        "Morand, P., Bousquet, F. and Cambier, C. Un modèle d'écologie des pêches pour le Delta"
        " Central du Niger. ORSTOM.",
    )

    def calendar(self, parameters: FloodplainParameters) -> Calendar:
        return Calendar(WEEKS, first_step=parameters.first_week - 1)

    def coordinates(self, parameters: FloodplainParameters, settings: Settings) -> Coordinates:
        types = parameters.fisher_types if parameters.fishing == "households" else None
        return {
            "species": list(parameters.species),
            "habitat": list(parameters.habitats),
            "gear": list(parameters.gears),
            "fisher_type": list(types or ["households"]),  # an axis needs a label, even if unused
            "food": FOODS,
            "age": AGES,
            "weight_class": WEIGHT_CLASSES,
            "percentile": PERCENTILES,
        }

    def targets(self, parameters: FloodplainParameters) -> Targets:
        return Targets(
            fleets=list(parameters.gears),
            areas=list(parameters.habitats),
            stocks=list(parameters.species),
            fleet_noun=N_("The gear"),
        )

    def check(self, parameters: FloodplainParameters, settings: Settings) -> None:
        checks.check_river(parameters)
        checks.check_species(parameters)
        checks.check_fishing(parameters)

    def check_policy(self, parameters: FloodplainParameters, policy: Policy) -> None:
        if policy.kind in _FOR_HOUSEHOLDS and parameters.fishing == "imposed":
            cause = _(
                'The policy {kind} acts on fishers, so it needs fishing = "households".',
                kind=policy.kind,
            )
            raise InputError(cause, ("kind",))
        super().check_policy(parameters, policy)

    def is_smooth(self, parameters: FloodplainParameters) -> bool:
        return False  # groups cross thresholds of length, and merge by classes

    def warnings(self, parameters: FloodplainParameters, settings: Settings) -> Iterator[str]:
        return checks.warnings(parameters, settings)

    def inputs(self, parameters: FloodplainParameters, settings: Settings) -> Inputs:
        return to_inputs(parameters, settings)

    def start(self, inputs: Inputs, luck: Luck) -> State:
        return stepping.start(inputs, luck)

    def advance(
        self, state: State, inputs: Inputs, rules: Rules, ledger: Ledger, records: Any, span: Span
    ) -> None:
        stepping.advance(state, inputs, rules, ledger, records, span)

    def reproduce(self, example: Scenario, published: Document) -> Iterator[Figure]:
        return paper_figures(example, published)


MODEL = Floodplain()
