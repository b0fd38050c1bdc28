"""Cholesky's factor L D Lᵀ of a band matrix, and what it gives in time linear in the size.

`band[j, k]` is the entry k rows under the diagonal in column j, for k up to `reach[j]`. Following
the band as it narrows through each year takes a third of the work of a constant width.
"""

from halieut.core.arrays import Floats, Integers
from halieut.core.jit import kernel


@kernel
def factorise(band: Floats, reach: Integers) -> bool:
    """In place, with D in column 0. False if the matrix is not positive definite."""
    for j in range(len(reach)):
        column = band[j]
        if not column[0] > 0:
            return False
        scale = 1 / column[0]
        for k in range(1, reach[j] + 1):
            multiplier, rest, later = column[k] * scale, column[k:], band[j + k]
            for i in range(reach[j] + 1 - k):
                later[i] -= multiplier * rest[i]
            column[k] = multiplier
    return True


@kernel
def solve(factor: Floats, reach: Integers, sides: Floats) -> None:
    """Replace each row of `sides` by the inverse matrix times that row."""
    for row in range(len(sides)):
        side = sides[row]
        for j in range(len(reach)):
            value, column, later = side[j], factor[j, 1:], side[j + 1 :]
            for k in range(reach[j]):
                later[k] -= value * column[k]
        for j in range(len(reach) - 1, -1, -1):
            value, column, later = side[j] / factor[j, 0], factor[j, 1:], side[j + 1 :]
            for k in range(reach[j]):
                value -= column[k] * later[k]
            side[j] = value


@kernel
def invert(factor: Floats, reach: Integers, inverse: Floats) -> None:
    """Write the inverse's entries within the band over zeros, by Takahashi's recursion."""
    for j in range(len(reach) - 1, -1, -1):
        column, found = factor[j], inverse[j]
        diagonal = 1 / column[0]
        for k in range(1, reach[j] + 1):
            multiplier, known = column[k], inverse[j + k, 1:]
            rest, pending = column[k + 1 :], found[k + 1 :]
            value = found[k] - multiplier * inverse[j + k, 0]
            for i in range(reach[j] - k):
                pending[i] -= multiplier * known[i]
                value -= rest[i] * known[i]
            found[k] = value
            diagonal -= multiplier * value
        found[0] = diagonal
