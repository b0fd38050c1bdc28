"""Random numbers inside the kernel, from the SplitMix64 generator of Steele, Lea and Flood.

NumPy's generators need Numba's runtime, which kernels do without. Each process starts afresh at
each step from its own seed, so options that drew more or fewer numbers are soon in step again.
"""

import numpy as np

from halieut.core.jit import substep
from halieut.models.mobility.arrays import Work, World

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


@substep
def _scrambled(bits: np.uint64) -> np.uint64:
    first = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    second = (first ^ (first >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return second ^ (second >> np.uint64(31))


@substep
def restart(world: World, work: Work, step: int) -> None:
    for process in range(world.seeds.size):
        work.dice[process] = _scrambled(world.seeds[process] + np.uint64(step) * _GOLDEN)


@substep
def nth(seed: np.uint64, draw: int) -> float:
    """A seed's nth number: from 0 up to, but without, 1."""
    bits = _scrambled(seed + np.uint64(draw) * _GOLDEN)
    return float(np.int64(bits >> np.uint64(11))) * 2.0**-53


@substep
def index(share: float, count: int) -> int:
    # The mask changes nothing, but spares each use a test for a negative index.
    return int(share * count) & 0xFFFFFFFF


@substep
def uniform(work: Work, process: int) -> float:
    work.dice[process] += _GOLDEN
    return nth(work.dice[process], 0)


@substep
def below(work: Work, process: int, count: int) -> int:
    return index(uniform(work, process), count)
