"""The kernel's random processes.

Each starts afresh at each step from its own seed, so options that drew more or fewer numbers are
soon in step again.
"""

import numpy as np

from halieut.core.jit import substep
from halieut.core.splitmix import GOLDEN, nth, scrambled
from halieut.models.mobility.arrays import Work, World


@substep
def restart(world: World, work: Work, step: int) -> None:
    for process in range(world.seeds.size):
        work.dice[process] = scrambled(world.seeds[process] + np.uint64(step) * GOLDEN)


@substep
def index(share: float, count: int) -> int:
    # The mask changes nothing, but spares each use a test for a negative index.
    return int(share * count) & 0xFFFFFFFF


@substep
def uniform(work: Work, process: int) -> float:
    work.dice[process] += GOLDEN
    return nth(work.dice[process], 0)


@substep
def below(work: Work, process: int, count: int) -> int:
    return index(uniform(work, process), count)
