"""What a study varies, and over which values: `NAME=VALUES`.

NAME is a parameter's dotted path, or a policy's key such as `policies.1.start`. With `@YEAR` or
`@YEAR:STEP` after it, the value holds from then on. With `*=`, values are factors.
VALUES is `LOW..HIGH`, `LOW..HIGH:POINTS`, a list `A,B,C`, or a distribution.
"""

import math
import re
from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import Any

from halieut.core.calendar import DAYS, date_of, day_of_year
from halieut.core.errors import InputError, not_a_number, require_at_most, require_known
from halieut.core.messages import N_, _

DEFAULT_POINTS = 11
MAX_LISTED = 200
_DATE = re.compile(r"[0-9]{2}-[0-9]{2}")
_NAME = re.compile(
    r"(?P<key>.+?)(@(?P<year>[0-9]{1,6})(:(?P<step>[0-9]{1,4}))?)?(?P<factor>(?<!\.)\*)?"
)
_LAWS = {
    "uniform": N_("uniform(LOW, HIGH), with LOW below HIGH"),
    "normal": N_("normal(MEAN, SD), with SD above 0"),
    "lognormal": N_("lognormal(MEDIAN, SD of the logarithm), with both above 0"),
    "triangular": N_("triangular(LOW, MODE, HIGH), in rising order"),
}


def number_in(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(not_a_number(text.strip()))
    return value


@dataclass(frozen=True)
class Listed:
    values: tuple[Any, ...]

    def at(self, quantile: float) -> Any:
        return self.values[min(int(quantile * len(self.values)), len(self.values) - 1)]

    def grid(self) -> list[Any]:
        return list(self.values)


@dataclass(frozen=True)
class Interval:
    low: float
    high: float
    points: int | None = None
    whole: bool = False
    of_dates: bool = False  # counted in days from 1 January, and maybe past the new year

    def at(self, quantile: float) -> Any:
        if not self.whole:
            value = float(f"{self.low + quantile * (self.high - self.low):.14g}")
            return min(max(value, self.low), self.high)
        return self.written(min(self.low + quantile * (self.high - self.low + 1), self.high))

    def grid(self) -> list[Any]:
        count = self.points or DEFAULT_POINTS
        if self.of_dates and len(monthly := self._same_day_of_each_month()) == count:
            return monthly
        values = (self.low + (self.high - self.low) * i / (count - 1) for i in range(count))
        if self.whole:
            return list(dict.fromkeys(self.written(round(value)) for value in values))
        return [float(f"{value:.14g}") for value in values]

    def _same_day_of_each_month(self) -> list[Any]:
        dates = [str(self.written(day)) for day in range(int(self.low), int(self.high) + 1)]
        same = [date for date in dates if date[2:] == dates[0][2:]]
        return same if same[-1] == dates[-1] else []

    def written(self, value: float) -> int | str:
        return date_of(math.floor(value) % DAYS) if self.of_dates else math.floor(value)


@dataclass(frozen=True)
class Law:
    """A distribution. The unbounded ones are cut at the limits of what they are drawn for."""

    name: str
    arguments: tuple[float, ...]
    low: float = -math.inf
    high: float = math.inf
    whole: bool = False

    def at(self, quantile: float) -> float:
        if self.name == "triangular":
            low, mode, high = self.arguments
            if quantile * (high - low) < mode - low:
                value = low + math.sqrt(quantile * (high - low) * (mode - low))
            else:
                value = high - math.sqrt((1 - quantile) * (high - low) * (high - mode))
        elif self.name == "normal":
            value = truncated_normal(quantile, *self.arguments, least=self.low, most=self.high)
        else:
            median, sd = self.arguments
            least, most = (math.log(v) if v > 0 else -math.inf for v in (self.low, self.high))
            value = math.exp(
                min(truncated_normal(quantile, math.log(median), sd, least=least, most=most), 700)
            )
        return round(value) if self.whole else value

    def grid(self) -> list[Any]:
        raise InputError(_("A distribution has no grid. Give a range, or a number of samples."))


def truncated_normal(
    quantile: float, mean: float = 0, sd: float = 1, *, least: float, most: float
) -> float:
    law = NormalDist(mean, sd)
    low, high = law.cdf(least), law.cdf(most)
    value = law.inv_cdf(min(max(low + quantile * (high - low), 1e-16), 1 - 1e-16))
    return min(max(value, least), most)


Values = Listed | Interval | Law


@dataclass(frozen=True)
class Control:
    name: str  # all that comes before the "="
    key: str
    is_factor: bool
    year: int | None
    step: int
    values: Values | None
    may_hold_decimals: bool = False  # a list such as 1,25

    def fitted_to(self, low: float, high: float, *, whole: bool) -> "Control":
        """Tell the values what the parameter allows."""
        values = self.values
        if isinstance(values, Law):
            values = replace(values, low=low, high=high, whole=whole)
        elif isinstance(values, Interval) and whole and not values.of_dates:
            for end in (values.low, values.high):
                if not float(end).is_integer():
                    raise InputError(_("A whole number is needed, not {value}.", value=end))
            values = replace(values, whole=True)
        return replace(self, values=values)


def read_control(text: str, *, needs_values: bool = True) -> Control:
    name, equals, values = (part.strip() for part in text.partition("="))
    match = _NAME.fullmatch(name)
    if not match or (needs_values and not equals):
        raise InputError(_("Write NAME=LOW..HIGH, NAME=A,B,C or NAME=normal(MEAN, SD)."))
    year = int(match["year"]) if match["year"] else None
    step = int(match["step"] or 1)
    return Control(
        name,
        match["key"].strip(),
        bool(match["factor"]),
        year,
        step,
        _values(values) if equals else None,
        bool(re.fullmatch(r"[0-9]+(,[0-9]+)+", values)),
    )


def _values(text: str) -> Values:
    if law := re.fullmatch(r"(\w+)\s*\((.*)\)", text):
        return _law(law[1], tuple(map(number_in, law[2].split(","))))
    if ";" in text or re.fullmatch(r"0,[0-9]+|(.*,)?0,[0-9]+,0,[0-9].*", text):
        raise InputError(_("Write decimals with a point, as 0.5; or a list with a space, as 0, 5."))
    if ".." not in text:
        values = tuple(_word(word.strip()) for word in text.split(","))
        require_at_most(values, MAX_LISTED)
        if len(set(values)) < len(values):
            raise InputError(_("The same entry is given twice."))
        return Listed(values)
    ends, colon, count = text.partition(":")
    low, _dots, high = (part.strip() for part in ends.partition(".."))
    if colon and not (re.fullmatch(r"\s*[0-9]{1,6}", count) and int(count) >= 2):
        raise InputError(_("After the colon, give a number of points from 2 up."))
    points = int(count) if colon else None
    if _DATE.fullmatch(low) and _DATE.fullmatch(high):
        first = day_of_year(low)
        interval = Interval(first, first + (day_of_year(high) - first) % DAYS, points, True, True)
    else:
        interval = Interval(number_in(low), number_in(high), points)
    if interval.low >= interval.high:
        raise InputError(_("The first end of a range must be below the second."))
    return interval


def _word(word: str) -> Any:
    if not word:
        raise InputError(_("This value is missing."))
    if word in ("true", "false"):
        return word == "true"
    if re.fullmatch(r"[+-]?[0-9]{1,15}", word):
        return int(word)
    try:
        return number_in(word)
    except InputError:
        return word


def _law(name: str, arguments: tuple[float, ...]) -> Values:
    require_known(name, _LAWS, N_("The distribution"))
    match name, arguments:
        case "uniform", (low, high) if low < high:
            return Interval(low, high)
        case "normal", (_mean, sd) if sd > 0:
            return Law(name, arguments)
        case "lognormal", (median, sd) if median > 0 and sd > 0:
            return Law(name, arguments)
        case "triangular", (low, mode, high) if low <= mode <= high and low < high:
            return Law(name, arguments)
    raise InputError(_("Write {form}.", form=_(_LAWS[name])))
