"""The mobility model's step. Equation numbers are those of Brochier and Bah (2021)."""

from typing import Any

from halieut.core.jit import main_kernel
from halieut.core.model import Span
from halieut.core.rules import Ledger, Rules
from halieut.models.mobility import accounts, dice, fishers, stock, turnover
from halieut.models.mobility.arrays import Choices, Fleet, Market, Rows, Sea, Work, World


@main_kernel
def advance(
    rows: Rows,
    world: World,
    work: Work,
    choices: Choices,
    sea: Sea,
    fleet: Fleet,
    market: Market,
    rules: Rules,
    ledger: Ledger,
    records: Any,
    span: Span,
    most_fishers: int,
    resumes: bool,
) -> int:
    """Return the span's end, or the step whose newcomers do not fit in `rows`.

    The caller then makes room, and `resumes` that step where it stopped.
    """
    for step in range(span.first, span.end):
        year, main = step // sea.steps_per_year, step // span.main_stride
        if not (resumes and step == span.first):
            dice.restart(world, work, step)
            stock.grow_and_move(world, work, sea, records, step, main)

            exits = records.exits[main]
            turnover.withdraw_licences(rows, world, work, rules, ledger, year, exits)
            count = turnover.headcount(world)
            changed = fishers.open_sites(work, fleet, rules, step % sea.steps_per_year)
            if changed or step == span.first + resumes:
                fishers.list_choices(choices, work, sea, fleet)
            fishers.shuffle(rows, count, work)
            fishers.take_turns(
                rows, count, world, work, choices, sea, fleet, rules, ledger, records, step, main
            )

            landed = accounts.sell(world, work, sea, fleet, rules, records, main)
            accounts.adjust_price(world, market, landed, records, main)

            turnover.reinvest(world, work, fleet)
            turnover.dismiss(rows, world, work)
            turnover.ration_licences(world, work, rules, ledger, year)
            if turnover.lacks_room(rows, world, work, most_fishers):
                return step
        turnover.admit(rows, world, work, fleet)
        count = turnover.headcount(world)
        accounts.close_step(rows, count, world, work, sea, fleet, records, main)
    return span.end
