"""Random numbers inside kernels, from the SplitMix64 generator of Steele, Lea and Flood.

NumPy's generators need Numba's runtime, which kernels do without. Seeds come from `Luck.stream`.
"""

import numpy as np

from halieut.core.jit import substep

GOLDEN = np.uint64(0x9E3779B97F4A7C15)  # 2⁶⁴ over the golden ratio: what a seed moves on by


@substep
def scrambled(bits: np.uint64) -> np.uint64:
    first = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    second = (first ^ (first >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return second ^ (second >> np.uint64(31))


@substep
def nth(seed: np.uint64, draw: int) -> float:
    """A seed's nth number: from 0 up to, but without, 1."""
    bits = scrambled(seed + np.uint64(draw) * GOLDEN)
    return float(np.int64(bits >> np.uint64(11))) * 2.0**-53
