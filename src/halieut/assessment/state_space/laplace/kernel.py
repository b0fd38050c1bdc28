"""J, the negative log of the joint density, and the derivatives that Laplace's method needs.

Each term of J is log s + w e²/2, with an error e, its standard deviation s and w = 1/s². With a and
E the gradient and Hessian of e in the states, it adds w (a aᵀ + e E) to H, the Hessian of J.
The slope of ½ log det H is that of ½ trace(S H), with S held at the inverse of H.
"""

import math
from typing import NamedTuple

from halieut.assessment.state_space.laplace.terms import (
    BIOMASS_SD,
    BLOCK,
    CAPACITY,
    GROWTH,
    SHAPE,
    STEP,
    STEPS,
    Terms,
)
from halieut.core.arrays import Floats
from halieut.core.jit import kernel, substep


class Slopes(NamedTuple):
    """Each starts at zero."""

    parameters: Floats  # of J + ½ log det H, with the states held
    states: Floats  # of ½ log det H
    mixed: Floats  # [parameter, state]: the second derivatives of J


@substep
def _biomass_step(
    point: Floats, states: Floats, j: int, r: float, p: float, loss: float
) -> tuple[float, float, float, float]:
    """The error of the step from state j; the step's growth, its slope, and its fishing."""
    z = states[j] - point[CAPACITY]
    rise = math.expm1(p * z)
    growth = -STEP * r * (rise / p if p else z)
    fishing = STEP * math.exp(states[j + 1])
    error = states[j + 2] - states[j] - growth + fishing + loss
    return error, growth, -STEP * r * (1 + rise), fishing


@kernel
def _linear_error(terms: Terms, row: int, point: Floats, states: Floats) -> tuple[float, float]:
    """The error, and its weight."""
    at = terms.linear_positions[row]
    error = point[at[3]] - point[at[4]] - terms.linear_numbers[row, 0]
    if at[1] >= 0:
        error += states[at[1]]
    if at[2] >= 0:
        error -= states[at[2]]
    return error, math.exp(-2 * point[at[0]]) / terms.linear_numbers[row, 1] ** 2


@kernel
def _total_error(
    terms: Terms, row: int, point: Floats, states: Floats, gradient: Floats
) -> tuple[float, float]:
    """The error and its weight. Its gradient in the year's states is each point's share."""
    at = terms.total_positions[row]
    year, total = states[BLOCK * at[1] :], 0.0
    for i in range(STEPS):
        gradient[2 * i + 1] = math.exp(at[2] * year[2 * i] + year[2 * i + 1])
        total += gradient[2 * i + 1]
    for i in range(STEPS):
        gradient[2 * i + 1] /= total
        gradient[2 * i] = at[2] * gradient[2 * i + 1]
    error = math.log(STEP * total) - point[at[3]] - terms.total_numbers[row, 0]
    return error, math.exp(-2 * point[at[0]]) / terms.total_numbers[row, 1] ** 2


@kernel
def assemble(
    terms: Terms,
    point: Floats,
    states: Floats,
    curvature: float,
    gradient: Floats,
    band: Floats,
    a: Floats,
) -> float:
    """Add J's gradient and Hessian in the states to zeros, and return the sum of w e²/2.

    `curvature` multiplies e E: 1 is exact, and 0 is Gauss and Newton's. `a` is for work.
    """
    r, p = math.exp(point[GROWTH]), math.expm1(point[SHAPE])
    w, squares = math.exp(-2 * point[BIOMASS_SD]) / STEP, 0.0
    for j in range(0, len(states) - 2, 2):
        e, _growth, slope, fishing = _biomass_step(point, states, j, r, p, 0.5 / w)
        ax = -1 - slope
        squares += w * e * e
        gradient[j] += w * e * ax
        gradient[j + 1] += w * e * fishing
        gradient[j + 2] += w * e
        band[j, 0] += w * (ax * ax - curvature * e * p * slope)
        band[j, 1] += w * ax * fishing
        band[j, 2] += w * ax
        band[j + 1, 0] += w * fishing * (fishing + curvature * e)
        band[j + 1, 1] += w * fishing
        band[j + 2, 0] += w
    for row in range(len(terms.linear_numbers)):
        e, w = _linear_error(terms, row, point, states)
        state, earlier = terms.linear_positions[row, 1], terms.linear_positions[row, 2]
        squares += w * e * e
        if state >= 0:
            gradient[state] += w * e
            band[state, 0] += w
        if earlier >= 0:
            gradient[earlier] -= w * e
            band[earlier, 0] += w
            band[earlier, state - earlier] -= w
    for row in range(len(terms.total_numbers)):
        e, w = _total_error(terms, row, point, states, a)
        first, bend = BLOCK * terms.total_positions[row, 1], curvature * e
        squares += w * e * e
        for i in range(BLOCK):
            gradient[first + i] += w * e * a[i]
            column, rest, scale = band[first + i], a[i:], w * (1 - bend) * a[i]
            for k in range(BLOCK - i):
                column[k] += scale * rest[k]
            column[0] += w * bend * a[i]
            if i % 2 == 0:
                column[1] += w * bend * a[i]
    return squares / 2


@kernel
def biomass_slopes(point: Floats, states: Floats, inverse: Floats, slopes: Slopes) -> None:
    r, p, n = math.exp(point[GROWTH]), math.expm1(point[SHAPE]), math.exp(point[SHAPE])
    w = math.exp(-2 * point[BIOMASS_SD]) / STEP
    for j in range(0, len(states) - 2, 2):
        e, growth, slope, fishing = _biomass_step(point, states, j, r, p, 0.5 / w)
        ax, z = -1 - slope, states[j] - point[CAPACITY]
        sxx, sff = inverse[j, 0], inverse[j + 1, 0]
        # b is S a, and c is trace(S E).
        bx = sxx * ax + inverse[j, 1] * fishing + inverse[j, 2]
        bf = inverse[j, 1] * ax + sff * fishing + inverse[j + 1, 1]
        bn = inverse[j, 2] * ax + inverse[j + 1, 1] * fishing + inverse[j + 2, 0]
        c = sff * fishing - sxx * p * slope
        slopes.states[j] += w * (c * ax / 2 - p * slope * (bx + e * sxx * p / 2))
        slopes.states[j + 1] += w * fishing * (bf + (c + e * sff) / 2)
        slopes.states[j + 2] += w * c / 2
        if abs(p * z) < 1e-4:  # the other form would cancel
            by_power = -STEP * r * z * z * (0.5 + p * z / 3)
        else:
            by_power = (z * slope - growth) / p
        # How each parameter changes e, then a and E in log biomass, then log s.
        for k, de, da, dbend, dsd in (
            (GROWTH, -growth, -slope, -p * slope, 0.0),
            (CAPACITY, slope, p * slope, p * p * slope, 0.0),
            (SHAPE, -n * by_power, -n * z * slope, -n * (1 + p * z) * slope, 0.0),
            (BIOMASS_SD, 1 / w, 0.0, 0.0, 1.0),
        ):
            slopes.parameters[k] += w * ((e + c / 2) * de + bx * da + e * sxx * dbend / 2)
            slopes.parameters[k] += dsd * (1 - w * (e * (e + c) + bx * ax + bf * fishing + bn))
            pull = w * (de - 2 * dsd * e)
            slopes.mixed[k, j] += pull * ax + w * e * da
            slopes.mixed[k, j + 1] += pull * fishing
            slopes.mixed[k, j + 2] += pull


@kernel
def linear_slopes(
    terms: Terms, point: Floats, states: Floats, inverse: Floats, slopes: Slopes
) -> None:
    for row in range(len(terms.linear_numbers)):
        e, w = _linear_error(terms, row, point, states)
        at, variance = terms.linear_positions[row], 0.0
        sd, plus, minus = at[0], at[3], at[4]
        for state, sign in ((at[1], 1.0), (at[2], -1.0)):
            if state >= 0:
                variance += inverse[state, 0]
                slopes.mixed[plus, state] += sign * w
                slopes.mixed[minus, state] -= sign * w
                slopes.mixed[sd, state] -= 2 * sign * w * e
        if at[2] >= 0:
            variance -= 2 * inverse[at[2], at[1] - at[2]]
        slopes.parameters[plus] += w * e
        slopes.parameters[minus] -= w * e
        slopes.parameters[sd] += 1 - w * (e * e + variance)


@kernel
def total_slopes(
    terms: Terms,
    point: Floats,
    states: Floats,
    inverse: Floats,
    slopes: Slopes,
    a: Floats,
    b: Floats,
) -> None:
    """`a` and `b` are for work. E is a diagonal of shares, less a aᵀ."""
    for row in range(len(terms.total_numbers)):
        e, w = _total_error(terms, row, point, states, a)
        at = terms.total_positions[row]
        sd, first, power, minus = at[0], BLOCK * at[1], at[2], at[3]
        block, of_total, of_points = inverse[first:], 0.0, 0.0  # the two are variances
        for i in range(BLOCK):
            b[i] = 0.0
        for i in range(BLOCK):
            column, rest, pending = block[i, 1:], a[i + 1 :], b[i + 1 :]
            share, value = a[i], b[i] + block[i, 0] * a[i]
            for k in range(BLOCK - 1 - i):
                value += column[k] * rest[k]
                pending[k] += column[k] * share
            b[i] = value
            of_total += share * value
            of_points += share * (block[i, 0] + (0.0 if i % 2 else 2 * block[i, 1]))
        c = of_points - of_total
        for i in range(BLOCK):
            x = i - i % 2
            own = power * (block[x, 0] + 2 * block[x, 1]) + block[x + 1, 0]
            shared = power * b[x] + b[x + 1]
            change = c + 2 * (1 - e) * (shared - of_total) + e * (own - of_points)
            slopes.states[first + i] += w * a[i] * change / 2
            slopes.mixed[minus, first + i] -= w * a[i]
            slopes.mixed[sd, first + i] -= 2 * w * e * a[i]
        slopes.parameters[minus] -= w * (e + c / 2)
        slopes.parameters[sd] += 1 - w * (e * (e + c) + of_total)
