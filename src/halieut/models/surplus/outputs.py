"""The surplus model's outputs, and what causes each."""

import math

from halieut.core.messages import N_
from halieut.core.outputs import MONEY, Kept, Output, Ratio, records_type
from halieut.models.surplus.parameters import EFFORT_UNIT

_CURVE = "growth_rate carrying_capacity shape inaccessible_biomass replicate_factors"


def _point(
    name: str, label: str, unit: str, causes: str = "", parameters: str = "", *, annual: bool = True
) -> Output:
    """A reference point. It follows timed changes, so each year has its own."""
    return Output(
        name,
        label,
        unit,
        over_year="last",
        kept=Kept.YEARLY,
        annual=annual,
        may_be_empty=True,
        causes=causes,
        parameters=parameters,
    )


OUTPUTS = (
    Output(
        "biomass",
        N_("Biomass"),
        "t",
        over_year="mean",
        kept=Kept.MAIN,
        causes="production catch",
        parameters="initial_biomass_ratio carrying_capacity"
        " replicate_factors.initial_biomass_ratio",
    ),
    Output("closing_biomass", N_("Biomass at the end"), "t", over_year="last", causes="biomass"),
    Output(
        "production",
        N_("Surplus production"),
        "t",
        signed=True,
        causes="biomass",
        parameters="growth_rate carrying_capacity shape production_sd replicate_factors",
    ),
    Output(
        "catch",
        N_("Catch"),
        "t",
        kept=Kept.MAIN,
        causes="effort biomass",
        parameters="catchability inaccessible_biomass replicate_factors.catchability",
    ),
    Output(
        "effort",
        N_("Effort"),
        EFFORT_UNIT,
        kept=Kept.MAIN,
        causes="profit biomass",
        parameters="driver effort catch entry_rate max_fishing_mortality",
        policies="closure quota licence_cap",
    ),
    Output(
        "fishers",
        N_("Fishers"),
        N_("fishers"),
        over_year="mean",
        kept=Kept.MAIN,
        causes="effort",
        may_be_empty=True,
        parameters="effort_per_fisher",
    ),
    Output(
        "cpue",
        N_("CPUE"),
        N_("t an effort unit"),
        over_year=Ratio("catch", "effort", if_empty=math.nan),
        kept=Kept.MAIN,
        causes="catch effort",
    ),
    Output("b_over_bmsy", N_("B/Bmsy"), "", over_year="mean", annual=True, causes="biomass bmsy"),
    Output(
        "f_over_fmsy",
        N_("F/Fmsy"),
        "",
        over_year="mean",
        annual=True,
        causes="catch biomass msy bmsy",
    ),
    # Accounts
    Output("revenue", N_("Revenue"), MONEY, kept=Kept.MAIN, causes="catch", parameters="price"),
    Output("licence_fees", N_("Licence fees"), MONEY, causes="fishers", policies="licence_fee"),
    Output(
        "landing_tax",
        N_("Landing tax"),
        MONEY,
        signed=True,
        causes="catch",
        policies="landing_tax",
    ),
    Output(
        "cost",
        N_("Cost"),
        MONEY,
        kept=Kept.MAIN,
        signed=True,
        causes="effort licence_fees landing_tax",
        parameters="effort_cost",
    ),
    Output("profit", N_("Profit"), MONEY, kept=Kept.MAIN, signed=True, causes="revenue cost"),
    Output(
        "rent",
        N_("Rent"),
        MONEY,
        signed=True,
        annual=True,
        causes="profit licence_fees landing_tax",
    ),
    Output(
        "present_profit",
        N_("Present value of profit to date"),
        MONEY,
        over_year="last",
        signed=True,
        annual=True,
        causes="profit",
        parameters="discount_rate",
    ),
    # Reference points
    _point("msy", N_("MSY"), "t", parameters=_CURVE),
    _point("bmsy", N_("Biomass at MSY"), "t", parameters=_CURVE, annual=False),
    _point("effort_msy", N_("Effort at MSY"), EFFORT_UNIT, "msy bmsy", "catchability"),
    _point(
        "two_thirds_effort_msy", N_("Two thirds of the effort at MSY"), EFFORT_UNIT, "effort_msy"
    ),
    _point("mey", N_("Maximum economic yield (MEY)"), "t", "effort_mey"),
    _point(
        "effort_mey",
        N_("Effort at MEY"),
        EFFORT_UNIT,
        parameters=f"{_CURVE} catchability price effort_cost",
    ),
    _point("profit_mey", N_("Profit at MEY"), MONEY, "mey effort_mey", annual=False),
    _point(
        "open_access_biomass",
        N_("Biomass under open access"),
        "t",
        parameters="catchability price effort_cost inaccessible_biomass",
        annual=False,
    ),
    _point(
        "open_access_effort",
        N_("Effort under open access"),
        EFFORT_UNIT,
        "open_access_biomass",
        _CURVE,
    ),
    _point("max_average_yield", N_("Maximum average yield"), "t", "msy", "production_sd"),
    _point(
        "effort_max_average_yield",
        N_("Effort at the maximum average yield"),
        EFFORT_UNIT,
        "max_average_yield effort_msy",
        annual=False,
    ),
)

Records = records_type(OUTPUTS, __name__)
