"""The multi-fleet model's outputs, and what causes each."""

import math
from dataclasses import replace
from typing import Any

from halieut.core.messages import N_
from halieut.core.outputs import MONEY, Kept, Output, Ratio, records_type

DIMENSIONS = {
    "stock": N_("Stock"),
    "tactic": N_("Tactic"),
    "fleet": N_("Fleet"),
    "stratum": N_("Stratum"),
}
_FLEET = ("fleet",)


def _money(
    name: str, label: str, kept: Kept = Kept.BREAKDOWN, *, signed: bool = True, **rest: Any
) -> Output:
    return Output(name, label, MONEY, dims=_FLEET, kept=kept, signed=signed, **rest)


_DECLARED = (
    # The stocks. Biomass is measured at the start of a step.
    Output(
        "biomass",
        N_("Biomass"),
        "t",
        dims=("stock",),
        over_year="mean",
        kept=Kept.MAIN,
        causes="production catch_by_tactic",
        parameters="stocks.*.initial_biomass_ratio stocks.*.carrying_capacity",
    ),
    Output(
        "closing_biomass",
        N_("Biomass at the end of the step"),
        "t",
        dims=("stock",),
        over_year="last",
        kept=Kept.ON_REQUEST,
        causes="biomass production catch_by_tactic",
    ),
    Output(
        "production",
        N_("Surplus production"),
        "t",
        dims=("stock",),
        signed=True,
        causes="biomass",
        parameters="stocks.*.growth_rate stocks.*.carrying_capacity steps_per_year",
    ),
    Output(
        "season",
        N_("Season"),
        "",
        kept=Kept.NEVER,
        parameters="stocks.*.season_peak stocks.*.season_strength stocks.*.inaccessible_rise",
    ),
    Output(
        "tactic_yield",
        N_("Catch per trip of each tactic"),
        N_("t a trip"),
        kept=Kept.NEVER,
        causes="biomass season",
        parameters="tactics.*.catchability tactics.*.inaccessible_share stocks.*.carrying_capacity",
    ),
    # Choices
    Output(
        "price",
        N_("Price"),
        N_("{currency} a tonne"),
        kept=Kept.NEVER,
        parameters="stocks.*.price stocks.*.exported export_price_multiplier",
    ),
    Output(
        "expected_income",
        N_("Expected income"),
        N_("{currency} a step"),
        kept=Kept.NEVER,
        causes="tactic_yield price",
        parameters="recency_weight tactics.*.trips_per_step tactics.*.trip_cost"
        " tactics.*.opportunity_income",
        policies="landing_tax",
    ),
    Output(
        "shares",
        N_("Share of the fleet's time"),
        "",
        dims=("fleet", "tactic"),
        over_year="mean",
        additive=False,
        causes="expected_income",
        parameters="fleets.*.tactics fleets.*.sensitivity fleets.*.inertia",
        policies="closure quota",
    ),
    Output(
        "fishers",
        N_("Fishing units"),
        N_("fishing units"),
        dims=_FLEET,
        over_year="mean",
        kept=Kept.MAIN,
        parameters="fleets.*.units",
        policies="licence_cap",
    ),
    Output(
        "not_fishing",
        N_("Units not fishing"),
        N_("fishing units"),
        dims=_FLEET,
        over_year="mean",
        kept=Kept.MAIN,
        annual=True,
        causes="fishers shares",
        parameters="tactics.*.kind",
    ),
    # Fishing
    Output(
        "effort", N_("Effort"), N_("trips"), dims=_FLEET, kept=Kept.MAIN, causes="effort_by_tactic"
    ),
    Output(
        "effort_by_tactic",
        N_("Effort by tactic"),
        N_("trips"),
        dims=("fleet", "tactic"),
        causes="fishers shares",
        parameters="tactics.*.trips_per_step",
    ),
    Output("catch", N_("Catch"), "t", dims=_FLEET, kept=Kept.MAIN, causes="catch_by_tactic"),
    Output(
        "catch_by_stock",
        N_("Catch by stock"),
        "t",
        dims=("fleet", "stock"),
        causes="catch_by_tactic",
    ),
    Output(
        "catch_by_tactic",
        N_("Catch by tactic"),
        "t",
        dims=("tactic", "stock"),
        causes="effort_by_tactic tactic_yield",
    ),
    # What a landing survey would see
    Output(
        "trips",
        N_("Surveyed trips"),
        N_("trips"),
        dims=("stratum",),
        kept=Kept.MAIN,
        annual=True,
        causes="effort_by_tactic",
        parameters="strata tactics.*.stratum",
    ),
    Output(
        "surveyed_catch",
        N_("Surveyed catch"),
        "t",
        dims=("stratum", "stock"),
        kept=Kept.MAIN,
        causes="catch_by_tactic",
        parameters="strata tactics.*.stratum",
    ),
    Output(
        "catch_per_trip",
        N_("Catch per trip"),
        N_("t a trip"),
        dims=("stratum", "stock"),
        over_year=Ratio("surveyed_catch", "trips", if_empty=math.nan),
        kept=Kept.MAIN,
        causes="surveyed_catch trips",
    ),
    # Accounts
    _money("revenue", N_("Revenue"), Kept.MAIN, signed=False, causes="catch_by_stock price"),
    _money(
        "licence_fees", N_("Licence fees"), signed=False, causes="fishers", policies="licence_fee"
    ),
    _money("landing_tax", N_("Landing tax"), causes="catch", policies="landing_tax"),
    _money(
        "cost",
        N_("Cost"),
        Kept.MAIN,
        causes="effort_by_tactic licence_fees landing_tax",
        parameters="tactics.*.trip_cost",
    ),
    _money("profit", N_("Profit"), Kept.MAIN, causes="revenue cost"),
    _money(
        "opportunity_income",
        N_("Opportunity income"),
        causes="fishers shares",
        parameters="tactics.*.opportunity_income",
    ),
    _money(
        "income",
        N_("Income from all activities"),
        Kept.MAIN,
        annual=True,
        causes="profit opportunity_income",
    ),
    Output(
        "income_by_tactic",
        N_("Income by tactic, before licence fees"),
        MONEY,
        dims=("fleet", "tactic"),
        signed=True,
        causes="income licence_fees",
    ),
    _money("public_revenue", N_("Public revenue"), annual=True, causes="licence_fees landing_tax"),
)

# The kernel guards every output that it writes.
OUTPUTS = tuple(replace(output, skippable=output.is_written) for output in _DECLARED)

Records = records_type(OUTPUTS, __name__)
# The places in `Records` of the outputs that need the fleets' accounts to be drawn up.
FLEET_RECORDS = tuple(
    Records._fields.index(output.name)
    for output in OUTPUTS
    if output.is_written and output.dims in (_FLEET, ("fleet", "tactic"))
)
