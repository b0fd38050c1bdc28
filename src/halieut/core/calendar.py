"""A year of 365 days, cut into a model's equal steps."""

import re
from dataclasses import dataclass

import numpy as np

from halieut.core.arrays import Flags, Floats
from halieut.core.errors import InputError, shown
from halieut.core.messages import _

DAYS = 365
MONTH_LENGTHS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTH_STARTS = np.cumsum(MONTH_LENGTHS) - MONTH_LENGTHS
MONTH_OF_DAY = np.repeat(np.arange(12), MONTH_LENGTHS)


def day_of_year(date: str) -> int:
    """Turn "MM-DD" into days since 1 January."""
    match = re.fullmatch("([0-9]{2})-([0-9]{2})", date)
    month, day = map(int, match.groups()) if match else (0, 0)
    if not 1 <= month <= 12:
        cause = _('{date} is not a date. Write the month, then the day: "10-15".', date=shown(date))
        raise InputError(cause)
    length = MONTH_LENGTHS[month - 1]
    if not 1 <= day <= length:
        cause = _(
            "{date} is not a date: that month has {days} days.", date=shown(date), days=length
        )
        raise InputError(cause)
    return int(MONTH_STARTS[month - 1]) + day - 1


def date_of(day: int) -> str:
    month = int(MONTH_OF_DAY[day])
    return f"{month + 1:02}-{day - MONTH_STARTS[month] + 1:02}"


def days_between(start: str, end: str) -> Flags:
    """Mark the days from `start` to `end`, both included, across the new year if need be."""
    first, last = day_of_year(start), day_of_year(end)
    return (np.arange(DAYS) - first) % DAYS <= (last - first) % DAYS


@dataclass(frozen=True)
class Calendar:
    steps_per_year: int
    first_step: int = 0  # how many steps after 1 January the model's year begins

    def share_of_steps(self, days: Flags) -> Floats:
        """The share of each step that falls on marked days. Days are the first axis."""
        if self == Calendar(DAYS):
            return days.astype(np.float64)
        # Time is counted in whole parts of a day, so that a share of 0 or 1 is exact.
        steps = self.steps_per_year
        day, part = np.divmod(np.arange(steps + 1) * DAYS, steps)
        marked = np.concatenate([days, days[:1]]).astype(np.int64)
        before = np.cumsum(marked, axis=0) - marked
        parts = before[day] * steps + (marked[day].T * part).T
        return np.roll(np.diff(parts, axis=0) / DAYS, -self.first_step, axis=0)
