"""The mobility model's outputs, and what causes each."""

from functools import partial

from halieut.core.messages import N_
from halieut.core.outputs import MONEY, Kept, Output, Ratio, records_type

DIMENSIONS = {"zone": N_("Zone"), "site": N_("Site"), "fisher_type": N_("Type of fisher")}

_main = partial(Output, kept=Kept.MAIN)
_link = partial(Output, kept=Kept.NEVER)
_BY_TYPE = ("fisher_type",)

# Biomass, fishers and the price are measured at the end of the step.
OUTPUTS = (
    # The fish
    _main(
        "biomass", N_("Biomass"), "t", dims=("zone",), over_year="mean", causes="biomass_by_site"
    ),
    _main(
        "biomass_by_site",
        N_("Biomass by site"),
        "t",
        dims=("site",),
        over_year="mean",
        causes="production catch fish_lost",
        parameters="sites.*.initial_biomass larval_connectivity fish_movement",
    ),
    _main(
        "production",
        N_("Surplus production"),
        "t",
        signed=True,
        causes="biomass_by_site",
        parameters="growth_rate sites.*.carrying_capacity capacity_field steps_per_year",
    ),
    _main(
        "fish_lost",
        N_("Fish and larvae carried away"),
        "t",
        causes="production biomass_by_site",
        parameters="larval_connectivity fish_movement",
    ),
    # The fishers
    _main(
        "fishers",
        N_("Fishers"),
        N_("fishers"),
        dims=("zone", "fisher_type"),
        over_year="mean",
        causes="new_fishers exits moves",
        parameters="initial_fishers fisher_types",
    ),
    _main(
        "fishers_by_site",
        N_("Fishers by site"),
        N_("fishers"),
        dims=("site",),
        over_year="mean",
        causes="fishers",
        parameters="sites.*.name sites.*.zone sites.*.longitude sites.*.latitude",
    ),
    _main(
        "new_fishers",
        N_("New fishers"),
        N_("fishers"),
        dims=_BY_TYPE,
        causes="profit",
        parameters="reinvestment_rate trip_cost home_zones fixed_fleet",
        policies="licence_cap",
    ),
    _main(
        "exits",
        N_("Fishers who leave"),
        N_("fishers"),
        dims=_BY_TYPE,
        causes="moves profit",
        parameters="max_moves exit_cost reinvestment_rate fixed_fleet",
        policies="licence_cap",
    ),
    _link(
        "expected_gain",
        N_("Gain expected from a trip"),
        MONEY,
        causes="price biomass_by_site",
        parameters="catchability trip_cost sites.*.surcharge",
        policies="landing_tax licence_fee",
    ),
    _main(
        "moves",
        N_("Moves between sites"),
        N_("moves"),
        causes="expected_gain fishers",
        parameters="profit_threshold search_radius links open_zones crossing_chance",
        policies="closure",
    ),
    _main(
        "effort",
        N_("Effort"),
        N_("trips"),
        dims=("zone", "fisher_type"),
        causes="fishers expected_gain",
        parameters="profit_threshold retry_same_step open_zones",
        policies="closure quota",
    ),
    _main("effort_by_site", N_("Effort by site"), N_("trips"), dims=("site",), causes="effort"),
    _main(
        "catch",
        N_("Catch"),
        "t",
        dims=("zone", "fisher_type"),
        causes="effort biomass_by_site",
        parameters="catchability",
    ),
    _main("catch_by_site", N_("Catch by site"), "t", dims=("site",), causes="catch"),
    _main(
        "cpue",
        N_("Catch per trip"),
        N_("t a trip"),
        dims=("zone",),
        over_year=Ratio("catch", "effort"),
        causes="catch effort",
    ),
    # The market and the accounts
    _main(
        "demand",
        N_("Demand"),
        "t",
        annual=True,
        causes="price",
        parameters="max_demand price_sensitivity",
    ),
    _main(
        "price",
        N_("Price"),
        N_("{currency} a tonne"),
        over_year="mean",
        annual=True,
        causes="demand catch",
        parameters="initial_price price_adjustment fixed_price",
    ),
    _main("revenue", N_("Revenue"), MONEY, dims=_BY_TYPE, causes="price catch"),
    _main(
        "cost",
        N_("Cost"),
        MONEY,
        dims=_BY_TYPE,
        signed=True,
        causes="effort exits licence_fees landing_tax",
        parameters="trip_cost sites.*.surcharge exit_cost",
    ),
    _main("profit", N_("Profit"), MONEY, dims=_BY_TYPE, signed=True, causes="revenue cost"),
    _main(
        "licence_fees",
        N_("Licence fees"),
        MONEY,
        dims=_BY_TYPE,
        causes="fishers",
        policies="licence_fee",
    ),
    _main(
        "landing_tax",
        N_("Landing tax"),
        MONEY,
        dims=_BY_TYPE,
        signed=True,
        causes="catch",
        policies="landing_tax",
    ),
    _main(
        "public_revenue",
        N_("Public revenue"),
        MONEY,
        dims=_BY_TYPE,
        signed=True,
        annual=True,
        causes="licence_fees landing_tax",
    ),
)

Records = records_type(OUTPUTS, __name__)
