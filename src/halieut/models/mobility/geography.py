"""The sea as arrays: which sites are near, how fish pass between them, and what each can hold."""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from halieut.core.arrays import Flags, Floats, Integers
from halieut.core.calendar import Calendar, days_between
from halieut.core.errors import InputError
from halieut.core.messages import _, number
from halieut.core.parameters import value_for
from halieut.models.mobility.parameters import Flow, MobilityParameters

MAX_MOVES = 50_000_000  # 100 MB
Pairs = tuple[tuple[int, int], ...]


class Reach(NamedTuple):
    """A fisher may move to `sites[first[site] : end[fisher type, site]]`."""

    sites: NDArray[np.int16]  # for each site in turn, the others, nearest first
    first: Integers
    end: Integers
    pairs: int  # how many such moves there are, over all types


class Matrix(NamedTuple):
    """A sparse matrix between sites. Row i has the entries from `first[i]` to `first[i + 1]`."""

    origin: Integers  # [row]
    season: Integers  # [row]
    leaving: Floats  # [row]: the share that is taken from the origin
    first: Integers
    destination: Integers  # [entry]
    share: Floats  # [entry]
    in_season: Floats  # [season, step of the year]: the share of the step


class Capacity(NamedTuple):
    """At a step, carrying capacity lies `weight` of the way from row `row` to the next."""

    values: Floats  # [time, site]
    row: Integers  # [step]; empty if there is one time only
    weight: Floats


def linked_pairs(p: MobilityParameters) -> Pairs:
    if p.links is None:
        return tuple(pairwise(range(len(p.sites))))
    place = {name: index for index, name in enumerate(p.site_names)}
    return tuple((place[link.site], place[link.neighbour]) for link in p.links)


def reach(p: MobilityParameters) -> Reach:
    radii = tuple(value_for(p.search_radius, name) for name in p.fisher_types)
    return _reach(len(p.sites), linked_pairs(p), radii)


@lru_cache(maxsize=2)  # every phase and option of a scenario tends to ask for the same
def _reach(count: int, pairs: Pairs, radii: tuple[int, ...]) -> Reach:
    """Search outwards from each site, ring by ring."""
    neighbours: list[set[int]] = [set() for _site in range(count)]
    for one, other in pairs:
        neighbours[one].add(other)
        neighbours[other].add(one)
    nearby, sizes = [], np.zeros((len(radii), count), dtype=np.int64)
    for site in range(count):
        found: list[int] = []
        seen, ring, within = {site}, {site}, [0]
        while ring and len(within) <= max(radii):
            ring = {other for one in ring for other in neighbours[one]} - seen
            seen |= ring
            found += sorted(ring)
            within.append(len(found))
        nearby.append(np.array(found, dtype=np.int16))
        sizes[:, site] = [within[min(radius, len(within) - 1)] for radius in radii]
    first = np.cumsum([0, *map(len, nearby[:-1])], dtype=np.int64)
    if (total := int(sizes.sum())) > MAX_MOVES:
        cause = _(
            "Over all sites and types of fisher, this allows {count} different moves; the limit is"
            " {most}.",
            count=number(total),
            most=number(MAX_MOVES),
        )
        raise InputError(cause, ("search_radius",))
    return Reach(np.concatenate(nearby), first, first + sizes, total)


def season_of(row: Flow) -> Flags:
    return days_between(row.start or "01-01", row.end or "12-31")


def matrix(rows: list[Flow], sites: list[str], calendar: Calendar) -> Matrix:
    place = {name: index for index, name in enumerate(sites)}
    seasons = {(row.start, row.end): row for row in rows}
    season = {dates: index for index, dates in enumerate(seasons)}
    in_season = np.zeros((len(seasons), calendar.steps_per_year))
    for shares, row in zip(in_season, seasons.values(), strict=True):
        shares[:] = calendar.share_of_steps(season_of(row))
    entries = [{place[name]: share for name, share in row.to.items() if share} for row in rows]
    return Matrix(
        origin=np.array([place[row.site] for row in rows], dtype=np.int64),
        season=np.array([season[row.start, row.end] for row in rows], dtype=np.int64),
        leaving=np.array(
            [1.0 if row.site in row.to else sum(row.to.values(), 0.0) for row in rows]
        ),
        first=np.cumsum([0, *map(len, entries)], dtype=np.int64),
        destination=np.array([site for row in entries for site in row], dtype=np.int64),
        share=np.array([share for row in entries for share in row.values()], dtype=np.float64),
        in_season=in_season,
    )


def capacity(p: MobilityParameters, moments: Floats) -> Capacity:
    """Carrying capacity at these moments, in years: the middle of each step."""
    if (field := p.capacity_field) is None:
        values = np.array([[site.carrying_capacity for site in p.sites]], dtype=np.float64)
        return Capacity(values, np.zeros(0, dtype=np.int64), np.zeros(0))
    series = dict(zip(field.sites, field.values, strict=True))
    values = np.array([series[name] for name in p.site_names]).T
    times = np.array(field.times)
    if field.repeats:
        moments = times[0] + (moments - times[0]) % 1
        if field.timing == "instants":
            times, values = np.append(times, times[0] + 1), np.vstack([values, values[:1]])
    position = np.interp(moments, times, np.arange(len(times)))
    row = np.minimum(position.astype(np.int64), len(values) - 1)
    weight = position - row if field.timing == "instants" else np.zeros(len(row))
    return Capacity(np.ascontiguousarray(np.vstack([values, values[-1:]])), row, weight)
