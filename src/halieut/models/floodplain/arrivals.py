"""The new year of the households: who arrives, and with what licence and rights."""

from typing import Any

import numpy as np

from halieut.core.arrays import Flags
from halieut.core.errors import inside
from halieut.core.rules import Ledger, Rules
from halieut.models.floodplain.parameters import FloodplainParameters
from halieut.models.floodplain.state import People, blank_people, require_room_for_fishers


def _only(people: People, chosen: Flags | slice) -> People:
    return People._make(column[chosen] for column in people)


def _newcomers(
    p: FloodplainParameters, present: People, year: int, room: int, luck: np.random.Generator
) -> tuple[People, int]:
    """As many as there is room for, in random order, and how many wanted to come."""
    assert p.fisher_types and p.households
    types = list(p.fisher_types.values())
    counts = [one.arrivals + one.fishers * (year == 0) for one in types]
    with inside("parameters", "fisher_types"):
        total = present.fishers.size + min(sum(counts), room)
        require_room_for_fishers(total, len(p.habitats) * len(p.gears))
    # Draws are made for all, so that those who get in have the same luck with or without a cap.
    kinds = luck.permutation(np.repeat(np.arange(len(types)), counts))
    seeds = luck.integers(2**64, size=kinds.size, dtype=np.uint64)
    on_plains = luck.random(kinds.size) < np.array([one.plain_access for one in types])[kinds]
    kinds, seeds, on_plains = kinds[:room], seeds[:room], on_plains[:room]

    new = blank_people(p, kinds.size)
    new.fishers["present"], new.fishers["last_wealth"] = True, np.nan
    new.fishers["fisher_type"], new.fishers["seed"] = kinds, seeds
    new.fishers["on_plains"] = on_plains
    new.fishers["cash"] = np.array([one.initial_cash for one in types])[kinds]
    first = p.households.initial_expectation
    new.expected[:] = present.expected.mean(axis=0) if present.fishers.size else first
    return new, sum(counts)


def grant_access(people: People, p: FloodplainParameters) -> None:
    """A fisher may use the habitats of that type of fisher, and plains only with the right."""
    types = (p.fisher_types or {}).values()
    rights = np.array([[name in (t.habitats or p.habitats) for name in p.habitats] for t in types])
    is_river = np.array([habitat.kind == "river" for habitat in p.habitats.values()])
    own_rights = is_river | people.fishers["on_plains"][:, None]
    people.permitted[:] = rights[people.fishers["fisher_type"]] & own_rights


def _withdraw_gear(people: People, rules: Rules, ledger: Ledger, year: int) -> None:
    """Under a cap on some gears, the holders who came last give up those units."""
    for policy in rules.licence_caps:
        covered = rules.covers_fleet[policy][people.units["gear"]] & (
            people.units["weeks_left"] > 0
        )
        over = np.flatnonzero(covered.any(axis=1))[int(rules.limit[policy]) :]
        people.units["weeks_left"][over] *= ~covered[over]
        ledger.binding[year, policy] |= over.size > 0


def renew(
    people: People,
    p: FloodplainParameters,
    rules: Rules,
    ledger: Ledger,
    year: int,
    luck: np.random.Generator,
    records: Any,
    row: int,
) -> People:
    """The fishers of a new year. Under a cap on all gears, those who came first keep a place."""
    present = _only(people, people.fishers["present"])
    caps = [policy for policy in rules.licence_caps if rules.covers_fleet[policy].all()]
    places = min((int(rules.limit[policy]) for policy in caps), default=np.iinfo(np.int32).max)
    staying, leaving = _only(present, slice(places)), present.fishers[places:]
    new, wanting = _newcomers(p, staying, year, places - staying.fishers.size, luck)
    for policy in caps:
        ledger.binding[year, policy] |= present.fishers.size + wanting > rules.limit[policy]

    np.add.at(records.new_fishers[row], new.fishers["fisher_type"], 1)
    np.add.at(records.cash_brought[row], new.fishers["fisher_type"], new.fishers["cash"])
    np.add.at(records.exits[row], leaving["fisher_type"], 1)
    np.add.at(records.cash_taken[row], leaving["fisher_type"], leaving["cash"])
    # Without `dtype`, NumPy would repack the records, and the kernel be compiled again.
    people = People(
        *(np.concatenate(pair, dtype=pair[0].dtype) for pair in zip(staying, new, strict=True))
    )
    people.fishers["income"] = 0.0
    grant_access(people, p)
    _withdraw_gear(people, rules, ledger, year)
    return people
