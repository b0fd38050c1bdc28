"""The floodplain model's outputs, and what causes each."""

from functools import partial
from math import nan

from halieut.core.messages import N_
from halieut.core.outputs import Kept, Output, Ratio, records_type
from halieut.models.floodplain.household_outputs import HOUSEHOLD_OUTPUTS

DIMENSIONS = {
    "species": N_("Species"),
    "habitat": N_("Habitat"),
    "gear": N_("Gear"),
    "fisher_type": N_("Type of fisher"),
    "food": N_("Food"),
    "age": N_("Age (whole years)"),
    "weight_class": N_("Weight class (from, in g)"),
    "percentile": N_("Percentile"),
}
FOODS = (N_("fine"), N_("coarse"), N_("fish"))
AGES = (0, 1, 2)
# Ten classes to each power of ten, from 1 g to 100 kg.
WEIGHT_CLASSES = ("0", *(f"{float(f'{10 ** (tenth / 10):.3g}'):g}" for tenth in range(51)))


def _of_species(names: str) -> str:
    return " ".join(f"species.*.{name}" for name in names.split())


_by_species = partial(Output, dims=("species",))
_link = partial(Output, kept=Kept.NEVER)
_survey = partial(Output, over_year="last", kept=Kept.YEARLY)

# Stocks are measured at the end of the week.
OUTPUTS = (
    Output(
        "biomass",
        N_("Biomass"),
        "t",
        dims=("species", "habitat"),
        over_year="mean",
        kept=Kept.MAIN,
        causes="recruit_biomass production spawn predation catch natural_losses migration groups",
        parameters="unfished_years initial_groups initial_abundance first_week",
    ),
    Output(
        "fishable_biomass",
        N_("Fishable biomass"),
        "t",
        dims=("habitat",),
        over_year="mean",
        kept=Kept.MAIN,
        annual=True,
        causes="biomass length",
        parameters="fishable_length",
    ),
    Output(
        "predator_biomass",
        N_("Biomass of predators"),
        "t",
        over_year="mean",
        kept=Kept.MAIN,
        causes="biomass",
        parameters="species.*.diet.fish",
    ),
    Output(
        "predator_share",
        N_("Share of predators in the biomass"),
        "",
        over_year=Ratio("predator_biomass", "biomass", nan),
        kept=Kept.MAIN,
        annual=True,
        causes="predator_biomass biomass",
    ),
    _by_species(
        "numbers",
        N_("Number of fish"),
        N_("animals"),
        over_year="mean",
        causes="recruits predation_numbers catch_numbers natural_deaths",
    ),
    Output(
        "groups",
        N_("Groups of fish"),
        "",
        over_year="mean",
        kept=Kept.MAIN,
        causes="recruits migration",
        parameters="birth_class_weeks weight_class_width",
    ),
    Output(
        "food_supply",
        N_("Food supply"),
        "t",
        dims=("habitat",),
        kept=Kept.MAIN,
        parameters="food food_cycle food_amplitude food_by_year food_sd food_autocorrelation"
        " habitats.*.kind habitats.*.size habitats.*.richness",
    ),
    Output(
        "food_eaten",
        N_("Food eaten"),
        "t",
        dims=("habitat", "food"),
        causes="food_supply biomass",
        parameters="fine_food_share prey_exposure growth_variability "
        + _of_species("diet appetite appetite_exponent feeding_efficiency"),
    ),
    Output(
        "fish_eaten", N_("Fish eaten by predators"), "t", dims=("habitat",), causes="food_eaten"
    ),
    _by_species("predation", N_("Biomass lost to predators"), "t", causes="fish_eaten"),
    _by_species(
        "predation_numbers", N_("Number lost to predators"), N_("animals"), causes="fish_eaten"
    ),
    _by_species(
        "production",
        N_("Production"),
        "t",
        kept=Kept.MAIN,
        signed=True,
        causes="food_eaten",
        parameters=_of_species("assimilation maintenance maintenance_exponent"),
    ),
    _by_species(
        "productivity",
        N_("Production over biomass"),
        "",
        over_year=Ratio("production", "biomass", nan),
        kept=Kept.MAIN,
        signed=True,
        annual=True,
        causes="production biomass",
    ),
    _link(
        "length",
        N_("Length"),
        "cm",
        causes="production spawn",
        parameters=_of_species("weight_coefficient weight_exponent"),
    ),
    _by_species(
        "spawn",
        N_("Eggs laid"),
        "t",
        causes="biomass length production",
        parameters="spawning_gap "
        + _of_species("maturity_length maturity_age spawn_share")
        + " "
        + _of_species("spawning spawning_weeks spawning_rate"),
    ),
    _by_species(
        "recruits",
        N_("Recruits"),
        N_("animals"),
        causes="spawn",
        parameters="larval_weeks larval_survival larval_survival_exponent species.*.egg_weight",
    ),
    _by_species(
        "recruit_biomass",
        N_("Biomass of recruits"),
        "t",
        causes="recruits",
        parameters="recruit_weight species.*.egg_weight",
    ),
    _by_species(
        "natural_deaths",
        N_("Natural deaths"),
        N_("animals"),
        causes="numbers length",
        parameters=_of_species("base_mortality longevity egg_weight"),
    ),
    _by_species(
        "natural_losses", N_("Biomass lost to natural deaths"), "t", causes="natural_deaths"
    ),
    _link(
        "migration",
        N_("Migration"),
        N_("per week"),
        causes="food_eaten",
        parameters="connected_weeks habitats.*.links habitats.*.kind habitats.*.size "
        + _of_species("migration leaving_rate outward_weeks outward_rate")
        + " "
        + _of_species("return_weeks return_rate along_river_rate"),
    ),
    _survey(
        "numbers_by_weight",
        N_("Number of fish by weight, at the census"),
        N_("animals"),
        dims=("species", "weight_class"),
        causes="numbers production",
        parameters="census_week",
    ),
    _survey(
        "biomass_by_weight",
        N_("Biomass by weight, at the census"),
        "t",
        dims=("species", "weight_class"),
        causes="numbers_by_weight",
    ),
    _survey(
        "median_weight",
        N_("Median weight, at the census"),
        "g",
        dims=("species", "age"),
        additive=False,
        may_be_empty=True,
        causes="numbers_by_weight",
    ),
    Output(
        "effort",
        N_("Effort"),
        N_("effort units"),
        dims=("habitat", "gear"),
        kept=Kept.MAIN,
        causes="trips",
        parameters="fishing gears.*.effort gears.*.dry_season_share"
        " habitats.*.effort_weight households.effort_per_trip",
        policies="closure quota",
    ),
    _link(
        "fishing_mortality",
        N_("Fishing mortality"),
        N_("per week"),
        causes="effort length",
        parameters="catchability wet_catchability dry_catchability wet_weeks habitats.*.size"
        " gears.*.selectivity gears.*.power",
        policies="min_size",
    ),
    Output(
        "catch",
        N_("Catch"),
        "t",
        dims=("species", "habitat", "gear"),
        kept=Kept.MAIN,
        causes="fishing_mortality biomass",
    ),
    _by_species(
        "catch_numbers", N_("Catch in numbers"), N_("animals"), causes="fishing_mortality numbers"
    ),
    Output(
        "cpue",
        N_("Catch per unit of effort"),
        "t",
        dims=("gear",),
        over_year=Ratio("catch", "effort", nan),
        kept=Kept.MAIN,
        annual=True,
        causes="catch effort",
    ),
    *HOUSEHOLD_OUTPUTS,
)

Records = records_type(OUTPUTS, __name__)
