"""The outputs that only households give. They are empty when effort is imposed."""

from functools import partial
from math import nan

from halieut.core.messages import N_
from halieut.core.outputs import MONEY, Kept, Output, Ratio

PERCENTILES = (10, 25, 50, 75, 90)

_flow = partial(Output, dims=("fisher_type",), may_be_empty=True)
# Taken at the year's end, among those who are still there.
_survey = partial(Output, over_year="last", kept=Kept.YEARLY, additive=False, may_be_empty=True)

HOUSEHOLD_OUTPUTS = (
    _flow(
        "fishers",
        N_("Fishers"),
        N_("fishers"),
        over_year="mean",
        kept=Kept.MAIN,
        causes="new_fishers exits",
    ),
    _flow(
        "new_fishers",
        N_("New fishers"),
        N_("fishers"),
        parameters="fisher_types.*.arrivals fisher_types.*.fishers",
        policies="licence_cap",
    ),
    _flow(
        "exits",
        N_("Fishers who leave"),
        N_("fishers"),
        annual=True,
        causes="shortfall gear_units",
        policies="licence_cap",
    ),
    Output(
        "expectation",
        N_("Expected catch"),
        N_("kg a trip"),
        kept=Kept.NEVER,
        causes="catch_per_trip",
        parameters="households.learning_rate households.information_sharing"
        " households.initial_expectation",
    ),
    _flow(
        "trips",
        N_("Trips"),
        N_("trips"),
        dims=("fisher_type", "habitat", "gear"),
        kept=Kept.MAIN,
        annual=True,
        causes="gear_units expectation",
        parameters="households.exploration fisher_types.*.habitats fisher_types.*.plain_access",
        policies="closure quota",
    ),
    _flow(
        "catch_per_trip",
        N_("Catch per trip"),
        "t",
        dims=("gear",),
        over_year=Ratio("catch", "trips", nan),
        kept=Kept.MAIN,
        causes="catch trips",
    ),
    _flow(
        "revenue",
        N_("Revenue"),
        MONEY,
        kept=Kept.MAIN,
        causes="catch",
        parameters="species.*.price",
    ),
    _flow(
        "income",
        N_("Sales per fisher"),
        MONEY,
        over_year=Ratio("revenue", "fishers", nan),
        kept=Kept.MAIN,
        annual=True,
        causes="revenue fishers",
    ),
    _flow(
        "gear_spending",
        N_("Spending on gear"),
        MONEY,
        causes="cash expectation gear_units",
        parameters="gears.*.price gears.*.lifetime households.gear_slots households.reserve_weeks",
        policies="licence_cap",
    ),
    _flow("licence_fees", N_("Licence fees"), MONEY, causes="fishers", policies="licence_fee"),
    _flow(
        "landing_tax", N_("Landing tax"), MONEY, signed=True, causes="catch", policies="landing_tax"
    ),
    _flow(
        "cost",
        N_("Cost"),
        MONEY,
        kept=Kept.MAIN,
        signed=True,
        causes="gear_spending licence_fees landing_tax",
    ),
    _flow("profit", N_("Profit"), MONEY, kept=Kept.MAIN, signed=True, causes="revenue cost"),
    _flow(
        "subsistence",
        N_("Subsistence paid"),
        MONEY,
        causes="fishers cash",
        parameters="households.subsistence",
    ),
    _flow("shortfall", N_("Subsistence not met"), MONEY, annual=True, causes="subsistence"),
    _flow(
        "cash",
        N_("Cash held"),
        MONEY,
        over_year="mean",
        causes="cash_brought profit subsistence cash_taken",
    ),
    _flow(
        "cash_brought",
        N_("Cash brought by newcomers"),
        MONEY,
        causes="new_fishers",
        parameters="fisher_types.*.initial_cash",
    ),
    _flow("cash_taken", N_("Cash taken by those who lose a licence"), MONEY, causes="exits cash"),
    _survey(
        "gear_units",
        N_("Gear held"),
        N_("units"),
        dims=("gear",),
        additive=True,
        causes="gear_spending",
        parameters="gears.*.lifetime",
    ),
    _survey("gear_diversity", N_("Effective number of gears in use"), "", causes="gear_units"),
    _survey("gears_per_fisher", N_("Kinds of gear per equipped fisher"), "", causes="gear_units"),
    _survey(
        "wealth_percentiles",
        N_("Wealth of a fisher"),
        MONEY,
        dims=("percentile",),
        causes="cash gear_units",
    ),
    _survey(
        "income_percentiles",
        N_("Sales of a fisher"),
        MONEY,
        dims=("percentile",),
        causes="revenue",
    ),
    _survey("wealth_gini", N_("Gini index of wealth"), "", annual=True, causes="cash gear_units"),
    _survey("income_gini", N_("Gini index of sales"), "", annual=True, causes="revenue"),
    _survey(
        "rank_stability",
        N_("Stability of ranks in wealth"),
        "",
        signed=True,
        causes="cash gear_units",
    ),
)
