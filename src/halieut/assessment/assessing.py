"""Read, fit and check: the function behind `halieut assess`."""

from collections.abc import Sequence
from dataclasses import replace

from halieut.assessment import diagnostics
from halieut.assessment.assignments import Assignments, as_text
from halieut.assessment.methods import METHODS, every_form, label
from halieut.assessment.options import (
    Conditioning,
    EarlierEffort,
    EffortUse,
    MethodName,
    ModelName,
    Options,
    RepeatedYears,
    Smoothing,
    StandardErrors,
    flag,
    require_choice,
)
from halieut.assessment.reading import Layout, Reading, read_series
from halieut.assessment.result import Assessment, Refusal
from halieut.assessment.series import Caution, Series
from halieut.core.errors import InputError
from halieut.core.messages import _
from halieut.core.progress import report_progress
from halieut.files.tables import Decimal, TableSource


def assess(
    *data: TableSource,
    method: MethodName = "dynamic",
    model: ModelName | None = None,
    shape: float | None = None,
    conditioned_on: Conditioning | None = None,
    initial_biomass_ratio: float | str | None = None,
    smoothing: Smoothing | None = None,
    exploited_years: int | None = None,
    averaged_years: int | None = None,
    earlier_effort: EarlierEffort | None = None,
    index_timing: Assignments | None = None,
    standard_errors: StandardErrors | None = None,
    effort_as: EffortUse | None = None,
    prior: Assignments | None = None,
    fix: Assignments | None = None,
    starts: int | None = None,
    forecast_years: int | None = None,
    advice_percentile: float | None = None,
    side_by_side: bool = False,
    bootstraps: int = 1000,
    seed: int = 0,
    year: str | None = None,
    catch: str | Sequence[str] = (),
    effort: str | Sequence[str] = (),
    index: str | Sequence[str] = (),
    sheet: str | Sequence[str] = (),
    decimal: Decimal | None = None,
    repeated_years: RepeatedYears | None = None,
) -> Assessment:
    """Estimate a stock's MSY and status from yearly catch, effort or indices of abundance.

    `data` are files, DataFrames or names of bundled series, joined on the year. Each other
    argument is the option of `halieut assess` with the same name.

    >>> fit = halieut.assess("atlantic-yellowfin", conditioned_on="effort")
    >>> halieut.compare(fit.scenario)
    >>> halieut.assess("atlantic-yellowfin", method="state-space", prior={"r": (0.8, 0.5)}).advice
    """
    require_choice("method", method, tuple(METHODS))
    options = Options(
        method=method,
        model=model or METHODS[method].default_model,
        shape=shape,
        smoothing=smoothing,
        exploited_years=exploited_years,
        averaged_years=averaged_years,
        earlier_effort=earlier_effort,
        conditioned_on=conditioned_on,
        initial_biomass_ratio=initial_biomass_ratio,
        index_timing=as_text(index_timing),
        standard_errors=standard_errors,
        effort_as=effort_as,
        prior=as_text(prior),
        fix=as_text(fix),
        starts=starts,
        forecast_years=forecast_years,
        advice_percentile=advice_percentile,
        bootstraps=bootstraps,
        seed=seed,
    )
    if not side_by_side:
        _require_own_options(options)
    catches, efforts, indices, sheets = (
        (names,) if isinstance(names, str) else names for names in (catch, effort, index, sheet)
    )
    layout = Layout(year, catches, efforts, indices, sheets, decimal, repeated_years)
    series, reading, cautions = read_series(data, layout)
    if side_by_side:
        return _side_by_side(series, options, reading, cautions)
    return _assess(series, options, reading, [*cautions, *options.idle()])


def _require_own_options(options: Options) -> None:
    for name, method in METHODS.items():
        for option in method.options:
            is_own = option in METHODS[options.method].options
            if not is_own and getattr(options, option) is not None:
                cause = _("This counts only with {option}.", option=f"--method {name}")
                raise InputError(cause, source=flag(option))


def _assess(
    series: Series, options: Options, reading: Reading, cautions: Sequence[Caution]
) -> Assessment:
    method = METHODS[options.method]
    if method.years:
        series, cautions = method.years(series, cautions)
    fit = method.fit(series, options)
    past = diagnostics.retrospective(series, options, fit)
    found = (*diagnostics.data_cautions(series, fit), *diagnostics.fit_cautions(fit, past))
    return Assessment(series, options, fit, past, (*cautions, *fit.cautions, *found), reading)


def _side_by_side(
    series: Series, options: Options, reading: Reading, cautions: Sequence[Caution]
) -> Assessment:
    """The chosen fit, with every other beside it."""
    chosen = _assess(series, options, reading, cautions)
    forms, others, refusals = list(every_form(options)), [], []
    for done, form in enumerate(forms, 1):
        try:
            is_chosen = label(form) == chosen.label
            others.append(chosen if is_chosen else _assess(series, form, reading, cautions))
        except InputError as error:
            refusals.append(Refusal(label(form), error.cause))
        report_progress(_("Fitting every method and model"), done, len(forms))
    return replace(chosen, alternatives=tuple(others), refusals=tuple(refusals))
