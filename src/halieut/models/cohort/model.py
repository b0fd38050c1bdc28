"""The cohort model, as the rest of Halieut sees it."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from halieut.core.calendar import DAYS, Calendar
from halieut.core.controls import truncated_normal
from halieut.core.documents import Document
from halieut.core.figures import Figure
from halieut.core.messages import N_, _
from halieut.core.model import Coordinates, Luck, Model, Span
from halieut.core.outputs import Balance
from halieut.core.policies import Targets
from halieut.core.rules import Ledger, Rules
from halieut.core.scenario import Scenario
from halieut.core.settings import Settings
from halieut.core.views import Season, Split, Trend
from halieut.models.cohort import arrays, checks
from halieut.models.cohort.arrays import Inputs
from halieut.models.cohort.outputs import DIMENSIONS, OUTPUTS, RECIPIENTS, Records
from halieut.models.cohort.parameters import SEXES, CohortParameters
from halieut.models.cohort.published import thesis_figures


class State(NamedTuple):
    stock: arrays.Stock
    groups: arrays.Groups
    people: arrays.People
    day: arrays.Day
    luck: Luck


class Cohort(Model[CohortParameters, Inputs, State]):
    name = "cohort"
    title = N_("A stock by age and size, with its fishers' accounts")
    parameters = CohortParameters
    outputs = OUTPUTS
    records = Records
    dimensions = DIMENSIONS
    worded_dimensions = ("sex", "recipient")
    fleet_dimension = "gear"
    policies = frozenset(
        {"closure", "quota", "min_size", "licence_cap", "licence_fee", "landing_tax"}
    )
    balances = (
        Balance(
            ("recruits",),
            ("natural_deaths", "catch_numbers", "aged_out"),
            stocks=("numbers", "offshore_numbers"),
        ),
        Balance(("new_fishers",), (), stocks=("fishers",)),
        Balance(("catch",), ("losses", "home_use", "sales")),
        Balance(("revenue",), ("cost", "profit")),
        Balance(("rent",), ("profit", "licence_fees", "landing_tax", "levies")),
    )
    views = (
        Trend("biomass"),
        Trend("mature_biomass"),
        Trend("catch"),
        Trend("profit"),
        Trend("fishers"),
        Trend("rent"),
        Trend("public_revenue"),
        Season("biomass"),
        Split("sales_by_market", by="market"),
        Split("public_revenue", by="recipient"),
    )
    cautions = (
        N_(
            "The first years depend on how heavily the stock is taken to have been fished before"
            " the run (initial_mortality_factor; 1 means never)."
        ),
        N_(
            "Growth and natural mortality ignore crowding, so strong protection piles up more"
            " biomass than the habitat could hold. Use such runs to rank options, not to forecast"
            " tonnes."
        ),
        N_(
            "With no recruitment_threshold the stock cannot collapse, however few spawners are"
            " left."
            " With activity set by month, nobody makes up for a closure, which flatters it."
        ),
        N_(
            "Profit is what is left after the opportunity cost of labour, and puts no value on what"
            " is eaten at home. A loss means that fishing pays less than other work."
        ),
    )
    references = (
        "Chaboud, C. Maquette du modèle bio-économique de l'exploitation du crabe de mangrove"
        " (S. serrata) à Madagascar. Document de travail, version 2.0.",
        "Donatella, C. Modélisation bioéconomique des pêcheries de crabe de mangrove à Madagascar."
        " Mémoire de fin d'études, AMURE, Université de Bretagne Occidentale.",
    )

    def calendar(self, parameters: CohortParameters) -> Calendar:
        return Calendar(DAYS)

    def coordinates(self, parameters: CohortParameters, settings: Settings) -> Coordinates:
        starts = parameters.age_classes
        ends = [f"-{start - 1}" for start in starts[1:]] + ["+"]
        return {
            "gear": list(parameters.gears),
            "fisher_type": list(parameters.fisher_types),
            "sex": SEXES,
            "size_class": arrays.size_classes(parameters),
            "age_class": [f"{start}{end}" for start, end in zip(starts, ends, strict=True)],
            "market": parameters.markets,
            "recipient": RECIPIENTS,
            # Cohort 1 is recruited on the run's first day; 0 and below came before.
            "cohort": range(1 - parameters.earlier_cohorts, 12 * settings.years + 1),
        }

    def targets(self, parameters: CohortParameters) -> Targets:
        return Targets(fleets=list(parameters.gears), fleet_noun=checks.GEAR)

    def check(self, parameters: CohortParameters, settings: Settings) -> None:
        checks.check_stock(parameters)
        checks.check_fishers(parameters, settings)
        checks.check_markets(parameters)

    def warnings(self, parameters: CohortParameters, settings: Settings) -> Iterator[str]:
        rows = parameters.forced_entry or () if parameters.entry_rule == "forced" else ()
        if any(row.year > settings.last_year for row in rows):
            yield _(
                "Rows of forced_entry after year {year} have no effect.", year=settings.last_year
            )
        for name, size_class in parameters.size_classes.items():
            if size_class.price and not any(size_class.sold.values()):
                yield _("The size class {name} has a price, but none of it is sold.", name=name)

    def inputs(self, parameters: CohortParameters, settings: Settings) -> Inputs:
        return arrays.to_inputs(parameters, settings)

    def start(self, inputs: Inputs, luck: Luck) -> State:
        stock = arrays.first_stock(inputs)
        groups, people = arrays.empty_groups(inputs, stock), arrays.first_people(inputs.fleet)
        return State(stock, groups, people, arrays.empty_day(inputs), luck)

    def advance(
        self, state: State, inputs: Inputs, rules: Rules, ledger: Ledger, records: Any, span: Span
    ) -> None:
        from halieut.models.cohort import kernel

        p = inputs.parameters
        state.stock.shocks.fill(1.0)
        if p.recruitment_sd:
            # From 0 to 1: how good each year is for recruitment.
            quantiles = state.luck.stream("recruitment").random(inputs.years)
            least, most = p.recruitment_shock_min, p.recruitment_shock_max
            for year in range(span.first // DAYS, (span.end - 1) // DAYS + 1):
                state.stock.shocks[year] = truncated_normal(  # eq. 74
                    quantiles[year], 1, p.recruitment_sd, least=least, most=most
                )
        kernel.advance(
            state.stock, state.groups, state.people, state.day,
            inputs.biology, inputs.fleet, inputs.economy,
            rules, ledger, records, span,
        )  # fmt: skip

    def reproduce(self, example: Scenario, published: Document) -> Iterator[Figure]:
        return thesis_figures(example, published)


MODEL = Cohort()
