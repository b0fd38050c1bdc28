"""Any two of catch, effort and CPUE give the third. Fill in what follows, and say so."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from halieut.assessment.series import Caution, Series, per_unit, year_list
from halieut.core.arrays import Flags, Floats, Integers
from halieut.core.errors import InputError, shown
from halieut.core.messages import N_, _

ROUNDING = 0.1  # how far a printed CPUE may be from catch over effort
LEFT_OUT = N_("There is no catch in {years}, so those years were left out.")
ZERO_INDEX = N_(
    "{name} is zero in {years}. A fit to logarithms cannot use a zero, and takes it as"
    " missing. The catch still counts."
)


def unit_factor(ratio: Floats) -> float:
    """1, unless two series always differ a thousandfold, as tonnes a trip and kg a trip do."""
    known = ratio[~np.isnan(ratio)]
    fits = (f for f in (1e-3, 1e3) if known.size and (np.abs(known / f - 1) <= ROUNDING).all())
    return next(fits, 1.0)


def _catch_and_effort(
    catch: Floats | None, effort: Floats | None, name: str, index: Floats, years: Integers
) -> tuple[Floats, Floats, str]:
    """Complete the two from the first index, and say how."""
    if catch is None:
        assert effort is not None
        note = _("Catch was computed as effort times {name}.", name=shown(name))
        return np.where(effort == 0, 0.0, effort * index), effort, note
    if effort is None:
        note = _("Effort was computed as catch over {name}.", name=shown(name))
        return catch, np.where(catch == 0, 0.0, per_unit(catch, index)), note
    ratio = per_unit(catch, effort * index)
    factor = unit_factor(ratio)
    index, gap = index * factor, np.abs(ratio / factor - 1)
    if (is_off := gap > ROUNDING).any() or np.isnan(gap).all():
        message = N_(
            "{name} is not catch over effort in {years}. The state-space fit and the dynamic fit"
            " on catch follow the index; the other fits follow catch over effort."
        )
        return catch, effort, _(message, name=shown(name), years=year_list(years[is_off]) or "–")
    whole_catch = np.where(np.isnan(catch), effort * index, catch)
    whole_effort = np.where(np.isnan(effort), per_unit(catch, index), effort)
    filled = np.isnan(catch + effort) & ~np.isnan(whole_catch + whole_effort)
    note = _(
        "In {years}, catch or effort was computed from the other and {name}.",
        years=year_list(years[filled]),
        name=shown(name),
    )
    return whole_catch, whole_effort, note if filled.any() else ""


def joined(
    years: Integers,
    catch: Floats | None,
    effort: Floats | None,
    indices: Mapping[str, Floats],
    source: str,
) -> tuple[Series, list[str], list[Caution]]:
    """The series from the first catch to the last, notes on how it was made, and cautions."""
    cautions: list[Caution] = []

    def caution(message: str, where: Flags, **values: object) -> None:
        if where.any():
            text = partial(year_list, years[where])
            cautions.append(Caution(message, grave=False, years=text, **values))

    has_own_effort = effort is not None or len(indices) == 1
    if indices:
        catch, effort, note = _catch_and_effort(catch, effort, *next(iter(indices.items())), years)
    else:
        assert catch is not None and effort is not None
        indices = {"cpue": per_unit(catch, effort)}
        note = _("CPUE was computed as catch over effort.")
    if not (catch > 0).any():
        raise InputError(_("No year has a catch above zero."), source=source)
    known = np.flatnonzero(~np.isnan(catch))
    kept = slice(known[0], known[-1] + 1)
    is_outside = np.ones(len(years), dtype=np.bool_)
    is_outside[kept] = False
    caution(LEFT_OUT, is_outside)
    caution(
        N_("In {years} there is a catch but no effort, and so no CPUE."),
        (catch > 0) & (effort == 0),
    )
    for name, index in indices.items():
        caution(ZERO_INDEX, (index == 0) & ~is_outside, name=shown(name))
    table = np.array(list(indices.values()))
    whole = Series(years, catch, effort, table, tuple(indices), has_own_effort, source=source)
    series = replace(whole.within(kept), untrimmed=whole)
    gaps = [
        _("{name} has no value in {years}.", name=shown(name), years=year_list(series.years[gap]))
        for name, gap in zip(indices, np.isnan(series.indices), strict=True)
        if gap.any()
    ]
    return series, [*filter(None, [note]), *gaps], cautions
