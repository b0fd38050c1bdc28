"""Policies compiled into the plain arrays that kernels read."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from halieut.core.arrays import Flags, Floats, Integers
from halieut.core.calendar import DAYS, Calendar, days_between
from halieut.core.policies import (
    Closure,
    LandingTax,
    LicenceCap,
    LicenceFee,
    MinSize,
    Policy,
    Quota,
    Targets,
)


class Rules(NamedTuple):
    """The policies in force over some years. An axis that a model lacks has length 1."""

    open_share: Floats  # [step of the year, fleet, area]
    licence_fee: Floats  # [fleet], per fisher and year
    landing_tax: Floats  # [fleet], per tonne
    quotas: Integers  # the policies of each kind that are in force, by their place in the list
    licence_caps: Integers
    licence_fees: Integers  # for a model whose fishers may be in several fleets at once
    min_sizes: Integers
    limit: Floats  # [policy]: tonnes, fishers, cm or a fee
    compliance: Floats  # [policy]
    on_sales: Flags  # [policy]
    covers_fleet: Flags  # [policy, fleet]
    covers_stock: Flags  # [policy, stock]


class Ledger(NamedTuple):
    """What kernels write down about limits, by [year of the run, policy]."""

    used: Floats
    binding: Flags


def _among(names: Sequence[str], chosen: Sequence[str] | None) -> Flags:
    if chosen is None:
        return np.ones(max(1, len(names)), dtype=np.bool_)
    wanted = set(chosen)
    return np.array([name in wanted for name in names], dtype=np.bool_)


def _closed_days(closure: Closure, targets: Targets) -> Flags:
    """[day, fleet, area]"""
    days = days_between(closure.start or "01-01", closure.end or "12-31")
    groups = targets.area_groups or {}
    areas = closure.areas and [area for name in closure.areas for area in groups.get(name, [name])]
    fleets = _among(targets.fleets, closure.fleets)
    return days[:, None, None] & fleets[:, None] & _among(targets.areas, areas)


def compile_rules(
    policies: Sequence[Policy], year: int, targets: Targets, calendar: Calendar
) -> Rules:
    """The rules of one year. Closures unite, charges add up, and every limit holds."""
    count = len(policies)
    fleets, areas, stocks = (
        max(1, len(x)) for x in (targets.fleets, targets.areas, targets.stocks)
    )
    closed = np.zeros((DAYS, fleets, areas), dtype=np.bool_)
    fee, tax = np.zeros(fleets), np.zeros(fleets)
    limit, compliance = np.zeros(count), np.zeros(count)
    on_sales = np.zeros(count, dtype=np.bool_)
    covers_fleet = np.zeros((count, fleets), dtype=np.bool_)
    covers_stock = np.ones((count, stocks), dtype=np.bool_)
    in_force = {index: policy for index, policy in enumerate(policies) if policy.in_force(year)}
    for index, policy in in_force.items():
        covers_fleet[index] = _among(targets.fleets, policy.fleets)
        match policy:
            case Closure():
                closed |= _closed_days(policy, targets)
            case Quota():
                limit[index], on_sales[index] = policy.tonnes, policy.basis == "sales"
                covers_stock[index] = _among(targets.stocks, policy.stocks)
            case MinSize():
                limit[index], compliance[index] = policy.cm, policy.compliance
            case LicenceCap():
                limit[index] = policy.fishers
            case LicenceFee():
                limit[index] = policy.per_fisher
                fee += policy.per_fisher * covers_fleet[index]
            case LandingTax():
                tax += policy.per_tonne * covers_fleet[index]

    def of_kind(kind: type[Policy]) -> Integers:
        return np.array([i for i, p in in_force.items() if isinstance(p, kind)], dtype=np.int64)

    # Narrow caps come first, so that a wider one shares out only the places that they leave.
    caps = of_kind(LicenceCap)
    return Rules(
        open_share=np.ascontiguousarray(calendar.share_of_steps(~closed))
        if closed.any()
        else np.ones((calendar.steps_per_year, fleets, areas)),
        licence_fee=fee,
        landing_tax=tax,
        quotas=of_kind(Quota),
        licence_caps=caps[np.lexsort((limit[caps], covers_fleet[caps].sum(axis=1)))],
        licence_fees=of_kind(LicenceFee),
        min_sizes=of_kind(MinSize),
        limit=limit,
        compliance=compliance,
        on_sales=on_sales,
        covers_fleet=covers_fleet,
        covers_stock=covers_stock,
    )
