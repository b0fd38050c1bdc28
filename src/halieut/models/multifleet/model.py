"""The multi-fleet model, as the rest of Halieut sees it."""

from collections.abc import Iterator
from typing import Any

from halieut.core.calendar import Calendar
from halieut.core.documents import Document
from halieut.core.figures import Figure
from halieut.core.messages import N_
from halieut.core.model import Coordinates, Luck, Model, Span
from halieut.core.outputs import Balance
from halieut.core.policies import Closure, Policy, Targets
from halieut.core.rules import Ledger, Rules
from halieut.core.scenario import Scenario
from halieut.core.settings import Settings
from halieut.core.views import Drawing, Season, Split, Trend
from halieut.models.multifleet import arrays, checks, pech
from halieut.models.multifleet.arrays import Inputs, State
from halieut.models.multifleet.outputs import DIMENSIONS, FLEET_RECORDS, OUTPUTS, Records
from halieut.models.multifleet.parameters import MultifleetParameters
from halieut.models.multifleet.published import note_claims


class Multifleet(Model[MultifleetParameters, Inputs, State]):
    name = "multifleet"
    title = N_("Fleets that switch tactics, and the stocks that they fish")
    parameters = MultifleetParameters
    outputs = OUTPUTS
    records = Records
    dimensions = DIMENSIONS
    fleet_dimension = "fleet"
    policies = frozenset({"closure", "quota", "licence_cap", "licence_fee", "landing_tax"})
    balances = (
        Balance(("production",), ("catch",), stocks=("closing_biomass",)),
        Balance(("catch",), ("catch_by_stock",)),
        Balance(("catch",), ("catch_by_tactic",)),
        Balance(("revenue",), ("cost", "profit")),
        Balance(("income",), ("profit", "opportunity_income")),
        Balance(("income_by_tactic",), ("income", "licence_fees")),
        Balance(("public_revenue",), ("licence_fees", "landing_tax")),
    )
    views = (
        Trend("biomass"),
        Trend("catch"),
        Trend("profit"),
        Trend("income"),
        Trend("effort"),
        Trend("not_fishing"),
        Season("effort"),
        Season("catch"),
        Split("biomass", by="stock"),
        Split("trips", by="stratum"),
        Split("catch", by="fleet"),
        Drawing(
            "pech_diagram",
            N_("Pech diagram: fleets, tactics, stocks and strata"),
            pech.draw,
            N_(
                "A row of dots shows which fleets may use a tactic, what it catches, and where the"
                " survey records it. The lower panel follows from these: each of its dots is one"
                " series of catch per trip."
            ),
        ),
    )
    cautions = (
        N_(
            "The size of each fleet is an input. Units switch tactics, but profit brings in no"
            " newcomer and a loss drives nobody out."
        ),
        N_(
            "Profit is revenue less the cost of trips, fees and taxes. It leaves out what units"
            " earn when not fishing in the area: see the income from all activities."
        ),
        N_(
            "Stocks do not eat or compete with one another. A good fit to trips and catch per trip"
            " is no evidence that biomass or sustainable yield is right."
        ),
    )
    references = (
        "Laloë, F., Samba, A. and Pech, N. (2004). Modélisation de la dynamique conjointe de"
        " l'exploitation et de la ressource. In Pêcheries maritimes, écosystèmes et sociétés en"
        " Afrique de l'Ouest : un demi-siècle de changement. Rapports de recherche halieutique"
        " ACP-UE 15.",
    )

    def calendar(self, parameters: MultifleetParameters) -> Calendar:
        return Calendar(parameters.steps_per_year)

    def coordinates(self, parameters: MultifleetParameters, settings: Settings) -> Coordinates:
        return {
            "stock": list(parameters.stocks),
            "tactic": list(parameters.tactics),
            "fleet": list(parameters.fleets),
            "stratum": parameters.strata,
        }

    def targets(self, parameters: MultifleetParameters) -> Targets:
        return Targets(
            fleets=list(parameters.fleets),
            areas=[name for name, t in parameters.tactics.items() if t.kind == "fishing"],
            stocks=list(parameters.stocks),
            area_groups=checks.tactics_by_stratum(parameters),
        )

    def check(self, parameters: MultifleetParameters, settings: Settings) -> None:
        checks.check_tables(parameters)

    def check_policy(self, parameters: MultifleetParameters, policy: Policy) -> None:
        if isinstance(policy, Closure):
            checks.check_closure(parameters, policy)
        super().check_policy(parameters, policy)

    def warnings(self, parameters: MultifleetParameters, settings: Settings) -> Iterator[str]:
        return checks.warnings(parameters, settings)

    def inputs(self, parameters: MultifleetParameters, settings: Settings) -> Inputs:
        return arrays.to_inputs(parameters, settings)

    def start(self, inputs: Inputs, luck: Luck) -> State:
        return arrays.empty_state(inputs)

    def advance(
        self, state: State, inputs: Inputs, rules: Rules, ledger: Ledger, records: Any, span: Span
    ) -> None:
        from halieut.models.multifleet import kernel

        state.follow_links(inputs.pairs)
        by_fleet = any(len(records[place]) for place in FLEET_RECORDS)
        kernel.advance(
            state.memory, state.step, arrays.quota_search(inputs, rules),
            inputs.stocks, inputs.links, inputs.tactics, inputs.fleets,
            rules, ledger, records, span, by_fleet,
        )  # fmt: skip

    def reproduce(self, example: Scenario, published: Document) -> Iterator[Figure]:
        return note_claims(example, published)


MODEL = Multifleet()
