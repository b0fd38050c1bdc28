"""The joint density of states and data, as tables of normal terms that the kernels read.

The states are log biomass and log fishing mortality at each point of a grid, in turn: x₀, f₀, x₁...
"""

from typing import NamedTuple

import numpy as np

from halieut.core.arrays import Floats, Integers

STEPS = 16  # in a year
STEP = 1 / STEPS
BLOCK = 2 * STEPS  # the states of a year, which its catch ties together

# A point holds the logarithms of these, then of each index's catchability and standard deviation.
# GROWTH follows from the first three. NOTHING is always 0, for a term that lacks a parameter.
MSY, CAPACITY, SHAPE, BIOMASS_SD, FISHING_SD, CATCH_SD, EFFORT_Q, EFFORT_SD = range(8)
GROWTH, NOTHING, FIRST_INDEX = 8, 9, 10
NO_STATE = -1


def index_q(index: int) -> int:
    return FIRST_INDEX + 2 * index


def index_sd(index: int) -> int:
    return FIRST_INDEX + 2 * index + 1


class Linear(NamedTuple):
    """state − earlier + plus − minus is normal about `mean`, with sd `factor` × exp(`sd`).

    Such are the steps of fishing mortality, the indices and the priors.
    """

    mean: float
    factor: float
    sd: int = NOTHING
    state: int = NO_STATE
    earlier: int = NO_STATE
    plus: int = NOTHING
    minus: int = NOTHING


class Total(NamedTuple):
    """log ∫ B^power F dt over a year, less `minus`, is normal likewise: a catch or an effort."""

    mean: float
    factor: float
    sd: int
    year: int
    power: int
    minus: int = NOTHING


class Terms(NamedTuple):
    """A row for each term: its two numbers, then its positions."""

    linear_numbers: Floats
    linear_positions: Integers
    total_numbers: Floats
    total_positions: Integers
    reach: Integers  # [state]: how many later states the Hessian's factor ties it to


def tabulate(linear: list[Linear], totals: list[Total], years: int) -> Terms:
    """The grid ends on the first point of the year after the last."""
    tables = []
    for rows in (np.array(linear), np.array(totals)):
        tables += [rows[:, :2].copy(), rows[:, 2:].astype(np.int64)]
    in_year = np.maximum(np.arange(BLOCK)[::-1], 2)
    return Terms._make([*tables, np.array([*np.tile(in_year, years), 1, 0], dtype=np.int64)])
