"""What must hold between the mobility model's parameters."""

from collections.abc import Collection, Iterator
from itertools import pairwise

import numpy as np

from halieut.core.arrays import Flags
from halieut.core.errors import InputError, inside, require_at_most, require_known, shown
from halieut.core.messages import N_, _, exact, number, percent
from halieut.core.settings import Settings
from halieut.core.validation import require_each
from halieut.core.yearly import outside_the_run
from halieut.models.mobility import geography
from halieut.models.mobility.geography import season_of
from halieut.models.mobility.parameters import (
    MAX_FISHERS,
    MAX_TYPES,
    CapacityField,
    Flow,
    MobilityParameters,
)

TYPE = N_("The type of fisher")
_SITE, _ZONE = N_("The site"), N_("The zone")
_BY_TYPE = (
    "initial_fishers",
    "home_zones",
    "catchability",
    "trip_cost",
    "profit_threshold",
    "search_radius",
    "exit_cost",
    "reinvestment_rate",
)
_MATRICES = ("fish_movement", "larval_connectivity")
_ROUNDING = 1e-9


def check_sites(p: MobilityParameters) -> None:
    zones, seen = p.zones, set()
    mapped = any(site.longitude is not None or site.latitude is not None for site in p.sites)
    for index, site in enumerate(p.sites):
        if site.name in seen:
            raise InputError(_("The same entry is given twice."), ("sites", index, "name"))
        seen.add(site.name)
        if zones.get(site.name, [site.name]) != [site.name]:
            cause = _("A zone has this name too, so a closure could mean either. Rename one.")
            raise InputError(cause, ("sites", index, "name"))
        for key in ("longitude", "latitude") if mapped else ():
            if getattr(site, key) is None:
                cause = _("Give both coordinates for every site, or for none.")
                raise InputError(cause, ("sites", index, key))
        require_each(site.surcharge, p.fisher_types, TYPE, ("sites", index, "surcharge"))
    names = dict.fromkeys(p.site_names)
    for index, link in enumerate(p.links or ()):
        require_known(link.site, names, _SITE, ("links", index, "site"))
        require_known(link.neighbour, names, _SITE, ("links", index, "neighbour"))
        if link.site == link.neighbour:
            raise InputError(_("A link joins two different sites."), ("links", index))
    for zone in p.open_zones or ():
        require_known(zone, zones, _ZONE, ("open_zones",))
    for key in _MATRICES:
        with inside(key):
            _check_matrix(getattr(p, key), names)


def check_fishers(p: MobilityParameters) -> None:
    require_at_most(p.fisher_types, MAX_TYPES, ("fisher_types",))
    for key in _BY_TYPE:
        require_each(getattr(p, key), p.fisher_types, TYPE, (key,))
    if isinstance(p.initial_fishers, dict):
        if (count := sum(p.initial_fishers.values())) > MAX_FISHERS:
            cause = _(
                "These add up to {total}; the limit is {most}.",
                total=number(count),
                most=number(MAX_FISHERS),
            )
            raise InputError(cause, ("initial_fishers",))
    elif len(p.fisher_types) > 1:
        cause = _(
            "Give a number for each type of fisher: {names}.", names=", ".join(p.fisher_types)
        )
        raise InputError(cause, ("initial_fishers",))
    zones = p.zones
    homes = p.home_zones if isinstance(p.home_zones, dict) else {"": p.home_zones or []}
    for fisher_type, home in homes.items():
        for zone in home:
            require_known(zone, zones, _ZONE, ("home_zones", *filter(None, [fisher_type])))


def _check_matrix(rows: list[Flow], sites: Collection[str]) -> None:
    taken: dict[str, Flags] = {}
    for index, row in enumerate(rows):
        with inside(index):
            require_known(row.site, sites, _SITE, ("site",))
            for destination in row.to:
                require_known(destination, sites, _SITE, ("to", destination))
            if (total := sum(row.to.values())) > 1 + _ROUNDING:
                cause = _(
                    "The shares that leave {site} add up to {total}, more than 1: this would"
                    " create fish.",
                    site=shown(row.site),
                    total=exact(total),
                )
                raise InputError(cause, ("to",))
            if (row.start is None) != (row.end is None):
                cause = _("Give both start and end, or neither for all year.")
                raise InputError(cause, ("end" if row.start else "start",))
            days = season_of(row)
            if (days & taken.get(row.site, False)).any():
                cause = _(
                    "An earlier row for {site} covers some of the same days. Put all its"
                    " destinations for a season in one row.",
                    site=shown(row.site),
                )
                raise InputError(cause)
            taken[row.site] = days | taken.get(row.site, False)


def check_field(field: CapacityField, sites: list[str], settings: Settings) -> None:
    names, given = dict.fromkeys(sites), set(field.sites)
    for name in field.sites:
        require_known(name, names, _SITE, ("sites",))
    for name in sites:
        if name not in given:
            raise InputError(_("The field lacks the site {name}.", name=shown(name)), ("sites",))
    count = len(field.times) - (field.timing == "intervals")
    if len(field.values) != len(sites) or any(len(row) != count for row in field.values):
        cause = _("Give a list of {count} value(s) for each site of the field.", count=count)
        raise InputError(cause, ("values",))
    if any(earlier >= later for earlier, later in pairwise(field.times)):
        raise InputError(_("Each time must come after the one before."), ("times",))
    first, last = field.times[0], field.times[-1]
    if field.timing == "instants" and count > 1:
        # A series of instants stands for a little more: January's value may be dated the 16th.
        slack = 1.05 * float(np.diff(field.times).max())
        covered = first - slack, last + slack
    else:
        covered = first, last
    if field.repeats:
        is_a_year = abs(last - first - 1) <= _ROUNDING
        if not (is_a_year if field.timing == "intervals" else last - first < 1):
            raise InputError(_("A field that repeats must span one year."), ("times",))
    elif covered[0] > settings.first_year + 1e-3 or covered[1] < settings.last_year + 1 - 1e-3:
        cause = _(
            "The field runs from {first} to {last}, and does not cover the run, from the start of"
            " year {start} to the end of year {end}. Look at first_year and years.",
            first=f"{first:.2f}",
            last=f"{last:.2f}",
            start=settings.first_year,
            end=settings.last_year,
        )
        raise InputError(cause, ("times",))


def check_reach(p: MobilityParameters) -> None:
    """Counting the moves is slow, and only a very large sea can have too many."""
    if len(p.sites) ** 2 * len(p.fisher_types) > geography.MAX_MOVES:
        geography.reach(p)


def warnings(p: MobilityParameters, settings: Settings) -> Iterator[str]:
    yield from outside_the_run({"crossing_chance": p.crossing_chance}, settings)
    if p.growth_rate > 2:
        yield _("With growth_rate above 2 a step, biomass swings even when nobody fishes.")
    for key in _MATRICES:
        losses = [(1 - sum(r.to.values()), r.site) for r in getattr(p, key) if r.site in r.to]
        if losses and (worst := max(losses))[0] > _ROUNDING:
            yield _(
                "Rows of {matrix} that list their own site and add up to less than 1 lose the rest:"
                " up to {share} a step, at {site}.",
                matrix=key,
                share=percent(worst[0]),
                site=worst[1],
            )
    if p.links is not None and len(p.sites) > 1:
        linked = {name for link in p.links for name in (link.site, link.neighbour)}
        if alone := [name for name in p.site_names if name not in linked]:
            yield _(
                "No link leads to {count} site(s), such as {site}: fishers cannot move there.",
                count=len(alone),
                site=alone[0],
            )
