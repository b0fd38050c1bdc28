"""The mobility model, as the rest of Halieut sees it."""

from collections.abc import Iterator
from typing import Any

from halieut.core.calendar import Calendar
from halieut.core.documents import Document
from halieut.core.errors import InputError, inside
from halieut.core.figures import Figure
from halieut.core.messages import N_, _, number
from halieut.core.model import Coordinates, Luck, Model, Span
from halieut.core.outputs import Balance
from halieut.core.policies import Targets
from halieut.core.rules import Ledger, Rules
from halieut.core.scenario import Scenario
from halieut.core.settings import Settings
from halieut.core.views import Trend
from halieut.models.mobility import arrays, checks, maps, panels
from halieut.models.mobility.arrays import Inputs, State
from halieut.models.mobility.outputs import DIMENSIONS, OUTPUTS, Records
from halieut.models.mobility.parameters import MAX_FISHERS, MobilityParameters
from halieut.models.mobility.published import paper_figures


class Mobility(Model[MobilityParameters, Inputs, State]):
    name = "mobility"
    title = N_("Fishers who move between sites, and a price that responds")
    parameters = MobilityParameters
    outputs = OUTPUTS
    records = Records
    dimensions = DIMENSIONS
    fleet_dimension = "fisher_type"
    policies = frozenset({"closure", "quota", "licence_cap", "licence_fee", "landing_tax"})
    balances = (
        Balance(("production",), ("catch", "fish_lost"), stocks=("biomass",)),
        Balance(("production",), ("catch_by_site", "fish_lost"), stocks=("biomass_by_site",)),
        Balance(("new_fishers",), ("exits",), stocks=("fishers",)),
        Balance(("new_fishers",), ("exits",), stocks=("fishers_by_site",)),
        Balance(("revenue",), ("cost", "profit")),
        Balance(("public_revenue",), ("licence_fees", "landing_tax")),
    )
    views = (
        Trend("biomass"),
        Trend("catch"),
        Trend("profit"),
        Trend("fishers"),
        Trend("price"),
        maps.MAP,
        maps.SITES_THROUGH_TIME,
        panels.PANELS,
    )
    cautions = (
        N_(
            "Fishers know what their own site would pay and nothing of the others: they move at"
            " random, and a move costs no money. Real fishers follow news, kin and habit."
        ),
        N_(
            "Each site holds one stock with no ages or sizes, and one market buys all that is"
            " landed. Use the model to see how effort shifts, not to forecast tonnes."
        ),
    )
    references = (
        "Brochier, T. and Bah, A. (2021). FisherMob : Un modèle bioéconomique de la mobilité des"
        " pêcheurs. Preprint, hal-03183811.",
    )

    def calendar(self, parameters: MobilityParameters) -> Calendar:
        return Calendar(parameters.steps_per_year)

    def coordinates(self, parameters: MobilityParameters, settings: Settings) -> Coordinates:
        return {
            "zone": list(parameters.zones),
            "site": parameters.site_names,
            "fisher_type": parameters.fisher_types,
        }

    def targets(self, parameters: MobilityParameters) -> Targets:
        return Targets(
            fleets=parameters.fisher_types,
            areas=parameters.site_names,
            area_groups=parameters.zones,
            fleet_noun=checks.TYPE,
        )

    def check(self, parameters: MobilityParameters, settings: Settings) -> None:
        checks.check_sites(parameters)
        checks.check_fishers(parameters)
        checks.check_reach(parameters)
        if parameters.capacity_field is not None:
            with inside("capacity_field"):
                checks.check_field(parameters.capacity_field, parameters.site_names, settings)

    def warnings(self, parameters: MobilityParameters, settings: Settings) -> Iterator[str]:
        return checks.warnings(parameters, settings)

    def is_smooth(self, parameters: MobilityParameters) -> bool:
        return False

    def inputs(self, parameters: MobilityParameters, settings: Settings) -> Inputs:
        return arrays.to_inputs(parameters, settings)

    def start(self, inputs: Inputs, luck: Luck) -> State:
        return arrays.first_state(inputs, luck)

    def advance(
        self, state: State, inputs: Inputs, rules: Rules, ledger: Ledger, records: Any, span: Span
    ) -> None:
        from halieut.models.mobility import kernel

        state.fit_choices(inputs.fleet.reach)
        resumes = False
        while state.failure is None:
            step = kernel.advance(
                state.rows, state.world, state.work, state.choices,
                inputs.sea, inputs.fleet, inputs.market,
                rules, ledger, records, span, MAX_FISHERS, resumes,
            )  # fmt: skip
            if step == span.end:
                return
            fishers = int(state.world.fishers.sum() + state.work.joining.sum())
            if fishers > MAX_FISHERS:
                state.failure = _runaway(inputs.first_year + step // inputs.sea.steps_per_year)
            else:
                state.make_room(fishers)
                span, resumes = span._replace(first=step), True
        raise state.failure

    def reproduce(self, example: Scenario, published: Document) -> Iterator[Figure]:
        return paper_figures(example, published)


def _runaway(year: int) -> InputError:
    cause = _(
        "In year {year} the fleet grows past the limit of {most} fishers. Each step,"
        " reinvestment_rate × gain / trip_cost fishers join: lower this rate, check trip_cost and"
        " the price, or add a licence_cap.",
        year=year,
        most=number(MAX_FISHERS),
    )
    return InputError(cause, ("parameters", "reinvestment_rate"))


MODEL = Mobility()
