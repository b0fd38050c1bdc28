"""What must hold between the floodplain model's parameters, and what deserves a warning."""

from collections.abc import Iterator

from halieut.core.errors import InputError, dotted, inside, require_known
from halieut.core.messages import N_, _, exact
from halieut.core.settings import Settings
from halieut.core.validation import require_each
from halieut.core.yearly import Yearly, outside_the_run
from halieut.models.floodplain.arrays import food_cycle, weeks_of
from halieut.models.floodplain.parameters import KINDS, FloodplainParameters
from halieut.models.floodplain.species import WEEKS
from halieut.models.floodplain.state import require_room_for_fishers, require_room_for_groups

_HABITAT = N_("The habitat")


def check_river(p: FloodplainParameters) -> None:
    for name, habitat in p.habitats.items():
        with inside("habitats", name, "links"):
            for other in habitat.links or ():
                require_known(other, p.habitats, _HABITAT)
                if other == name:
                    raise InputError(_("A habitat cannot be linked to itself."))
    for key in ("food_amplitude", "wet_catchability", "dry_catchability"):
        require_each(getattr(p, key), KINDS, N_("The kind of habitat"), (key,))
    if not 1 <= p.food_cycle[0][0] <= p.food_cycle[-1][0] <= WEEKS:
        raise InputError(_("Weeks go from 1 to 52."), ("food_cycle",))
    if not food_cycle(p).any():
        raise InputError(_("The level must be above 0 in at least one week."), ("food_cycle",))


def check_species(p: FloodplainParameters) -> None:
    for name, species in p.species.items():
        with inside("species", name):
            diet = species.diet
            if abs((total := diet.fine + diet.coarse + diet.fish) - 1) > 1e-6:
                raise InputError(
                    _("These add up to {total}, not 1.", total=exact(total)), ("diet",)
                )
            if species.longevity <= p.larval_weeks:
                raise InputError(_("This must be above larval_weeks."), ("longevity",))
    with inside("initial_groups"):
        require_room_for_groups(p.initial_groups * len(p.species) * len(p.habitats))


def check_fishing(p: FloodplainParameters) -> None:
    for name, gear in p.gears.items():
        with inside("gears", name):
            if gear.selectivity[0][0] < 0:
                raise InputError(_("A length cannot be negative."), ("selectivity",))
    if p.fishing == "imposed":
        _check_imposed_effort(p)
    else:
        _check_households(p)


def _check_imposed_effort(p: FloodplainParameters) -> None:
    if not any(habitat.effort_weight for habitat in p.habitats.values()):
        raise InputError(_("At least one habitat needs an effort_weight above 0."), ("habitats",))
    for name, gear in p.gears.items():
        if gear.dry_season_share is not None and weeks_of(p.wet_weeks).all():
            cause = _("There is no dry season: wet_weeks covers the whole year.")
            raise InputError(cause, ("gears", name, "dry_season_share"))


def _check_households(p: FloodplainParameters) -> None:
    types = p.fisher_types or {}
    for name, fisher_type in types.items():
        with inside("fisher_types", name):
            for habitat in fisher_type.habitats or ():
                require_known(habitat, p.habitats, _HABITAT, ("habitats",))
    with inside("fisher_types"):
        first = sum(one.fishers + one.arrivals for one in types.values())
        require_room_for_fishers(first, len(p.habitats) * len(p.gears))


def warnings(p: FloodplainParameters, settings: Settings) -> Iterator[str]:
    series: dict[str, Yearly] = {"food_by_year": p.food_by_year}
    if p.fishing == "imposed":
        series |= {dotted(("gears", name, "effort")): gear.effort for name, gear in p.gears.items()}
    yield from outside_the_run(series, settings)
    for name, species in p.species.items():
        if species.maturity_age > species.longevity:
            yield _("The species {name} dies before it is old enough to spawn.", name=name)
    if p.fishing == "households":
        cheapest = min(gear.price or 0 for gear in p.gears.values())
        for name, fisher_type in (p.fisher_types or {}).items():
            if fisher_type.initial_cash < cheapest:
                yield _("Fishers of the type {name} cannot afford any gear.", name=name)
