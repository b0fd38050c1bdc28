"""Quotas and size limits, as every kernel applies them."""

from halieut.core.arrays import Floats
from halieut.core.jit import substep
from halieut.core.rules import Ledger, Rules


@substep
def size_factor(rules: Rules, fleet: int, cm: float) -> float:
    """What is left of a fleet's fishing mortality at this size. The strictest limit counts."""
    factor = 1.0
    for policy in rules.min_sizes:
        if rules.covers_fleet[policy, fleet] and cm < rules.limit[policy]:
            factor = min(factor, 1.0 - rules.compliance[policy])
    return factor


@substep
def quota_is_spent(rules: Rules, ledger: Ledger, year: int, fleet: int, stock: int) -> bool:
    """Whether a fleet that wants to fish this stock must stay ashore. If so, the quota binds."""
    spent = False
    for policy in rules.quotas:
        covered = rules.covers_fleet[policy, fleet] and rules.covers_stock[policy, stock]
        if covered and ledger.used[year, policy] >= rules.limit[policy]:
            ledger.binding[year, policy] = True
            spent = True
    return spent


@substep
def _counted(rules: Rules, policy: int, fleet: int, catch: Floats, sales: Floats) -> float:
    tonnes = 0.0
    if rules.covers_fleet[policy, fleet]:
        for stock in range(catch.shape[1]):
            if rules.covers_stock[policy, stock]:
                tonnes += sales[fleet, stock] if rules.on_sales[policy] else catch[fleet, stock]
    return tonnes


@substep
def fit_to_quotas(
    rules: Rules, ledger: Ledger, year: int, catch: Floats, sales: Floats, allowed: Floats
) -> None:
    """Find the share of each fleet's effort that the quotas allow, and book what it takes.

    `catch` and `sales` are what a step's full effort would take, by [fleet, stock]. All fleets
    fish side by side; when a quota is met those under it stop, and the others go on.
    """
    fishing = -1.0
    for fleet in range(allowed.size):
        allowed[fleet] = fishing
    while True:
        share, first_met = 1.0, -1
        for policy in rules.quotas:
            left, wanted = rules.limit[policy] - ledger.used[year, policy], 0.0
            for fleet in range(allowed.size):
                tonnes = _counted(rules, policy, fleet, catch, sales)
                if allowed[fleet] == fishing:
                    wanted += tonnes
                else:
                    left -= allowed[fleet] * tonnes
            if max(left, 0.0) < share * wanted:
                share, first_met = max(left, 0.0) / wanted, policy
        for fleet in range(allowed.size):
            if allowed[fleet] == fishing and (
                first_met < 0 or _counted(rules, first_met, fleet, catch, sales) > 0
            ):
                allowed[fleet] = share
        if first_met < 0:
            break
        ledger.binding[year, first_met] = True
    for policy in rules.quotas:
        for fleet in range(allowed.size):
            tonnes = _counted(rules, policy, fleet, catch, sales)
            ledger.used[year, policy] += allowed[fleet] * tonnes
        # Rounding must not leave a crumb of quota that reopens the fishery.
        if ledger.used[year, policy] >= rules.limit[policy] * (1.0 - 1e-13):
            ledger.used[year, policy] = rules.limit[policy]
