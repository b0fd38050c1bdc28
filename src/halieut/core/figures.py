"""A published figure or claim, set beside our own result."""

from dataclasses import dataclass

from halieut.core.messages import _, number, percent


@dataclass(frozen=True)
class Figure:
    """One row of `reproduce`. A figure that is not `required` is known not to hold everywhere."""

    label: str
    published: float
    ours: float
    gap: str
    tolerance: str
    agrees: bool
    required: bool = True


def within(
    label: str, published: float, ours: float, share: float, *, required: bool = True
) -> Figure:
    """A value that should be within a share of the published one."""
    gap = (ours - published) / abs(published)
    text = percent(gap, signed=True)
    return Figure(label, published, ours, text, percent(share), abs(gap) <= share, required)


def at_least(
    label: str, published: float, ours: float, least: float, *, required: bool = True
) -> Figure:
    """A value that should reach a threshold."""
    gap = number(ours - published, 2, signed=True)
    tolerance = _("at least {value}", value=number(least))
    return Figure(label, published, ours, gap, tolerance, ours >= least, required)
