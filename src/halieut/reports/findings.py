"""The ranked table and the sentences that head a report, for the page and the terminal alike."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from halieut.core.messages import N_, _, listed, percent
from halieut.core.policies import Quota
from halieut.core.scenario import Scenario
from halieut.reports.wording import Naming, Scale, scale_for
from halieut.studies.ranking import Ranking, same
from halieut.studies.risks import risks

_MANY_FAILURES = 0.2
_SMALL_RISK = 0.1
_MOST = {
    "biomass": N_("Most fish in the water"),
    "catch": N_("Largest catch"),
    "profit": N_("Most profit"),
    "fishers": N_("Most fishers"),
}


class Cell(NamedTuple):
    text: str
    against_baseline: str = ""
    direction: int = 0  # above or below the baseline


class Column(NamedTuple):
    criterion: str
    label: str
    unit: str
    year: int
    cells: dict[str, Cell]  # by option, in order of rank


class Finding(NamedTuple):
    topic: str
    text: str


class Listing(NamedTuple):
    """A table as it is shown. Its first `text_columns` hold words, and the rest numbers."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""
    text_columns: int = 1
    in_terminal: bool = True


@dataclass(frozen=True)
class Findings:
    ranking: Ranking
    name_option: Naming = str
    name_fleet: Naming = str

    def scale(self, criterion: str) -> Scale:
        scenario = self.ranking.result.scenario
        values = [self.ranking.in_year(year)[criterion] for year in self.ranking.years]
        return scale_for(scenario._model.results[criterion], values, scenario.currency)

    def heading(self) -> str:
        year = self.ranking.years[1]
        if len(self.ranking.ranks) == 1:
            return _("The first and the last year")
        if self.ranking.ranked_by == "profit":
            return _("Options ranked by profit in year {year}", year=year)
        return _("Options ranked by catch in year {year}", year=year)

    def columns(self) -> list[Column]:
        ranking, columns = self.ranking, []
        for criterion in ranking.criteria:
            output, scale = ranking.result.scenario._model.results[criterion], self.scale(criterion)
            for year in dict.fromkeys(ranking.years):
                values = ranking.in_year(year)[criterion]
                cells = {
                    str(name): compared(
                        value, values[ranking.baseline], scale, relative=not output.signed
                    )
                    for name, value in values.items()
                }
                columns.append(Column(criterion, _(output.label), scale.unit, year, cells))
        return columns

    def sentences(self) -> list[Finding]:
        if len(self.ranking.ranks) == 1:
            return [
                *map(self._course, self.ranking.criteria),
                *self._fleets_at_a_loss(),
                *self._limits(),
            ]
        leaders = map(self._leaders, self.ranking.criteria)
        return [
            *leaders,
            *self._whole_run(),
            *self._prudence(),
            *self._losses(),
            *self._losers(),
            *self._fleets_at_a_loss(),
            *self._limits(),
        ]

    def _course(self, criterion: str) -> Finding:
        label = _(self.ranking.result.scenario._model.results[criterion].label)
        parts = (
            _(
                "{amount} in year {year}",
                amount=self._amount(criterion, self.ranking.baseline, year),
                year=year,
            )
            for year in dict.fromkeys(self.ranking.years)
        )
        return Finding(label, f"{listed(parts)}.")

    def _amount(self, criterion: str, option: str, year: int) -> str:
        return self.scale(criterion).amount(self.ranking.in_year(year)[criterion][option])

    def _leaders(self, criterion: str) -> Finding:
        ranking, parts = self.ranking, []
        moments = (
            N_("Now (year {year}): {verdict}."),
            N_("In the long run (year {year}): {verdict}."),
        )
        for year, moment in zip(dict.fromkeys(ranking.years), moments, strict=False):
            leaders = ranking.leaders(criterion, year)
            amount, usual = (
                self._amount(criterion, n, year) for n in (leaders[0], ranking.baseline)
            )
            if len(leaders) == len(ranking.ranks):
                message = N_("all options are level, at {amount}")
            elif ranking.baseline in leaders or amount == usual:
                message = N_("{names}, with {amount}")
            else:
                message = N_("{names}, with {amount} against {usual} for the baseline")
            verdict = _(
                message,
                names=listed(map(self.name_option, leaders)),
                amount=amount,
                usual=usual,
            )
            parts.append(_(moment, year=year, verdict=verdict))
        return Finding(_(_MOST[criterion]), " ".join(parts))

    def _whole_run(self) -> Iterator[Finding]:
        """One last year can flatter an option that swings, or that is slow to pay off."""
        ranking, criterion = self.ranking, self.ranking.ranked_by
        means = ranking.over_all_years()[criterion]
        best = str(means.idxmax())
        if not same(means[best], means[next(iter(ranking.ranks))]):
            text = _(
                "The ranking's first option is not the best on average: {names} is, with {amount}"
                " a year against {usual}.",
                names=self.name_option(best),
                amount=self.scale(criterion).amount(means[best]),
                usual=self.scale(criterion).amount(means[next(iter(ranking.ranks))]),
            )
            yield Finding(_("Over the whole run"), text)

    def _prudence(self) -> Iterator[Finding]:
        """The best option among those that seldom take the stock under the user's limit."""
        ranking, scenario = self.ranking, self.ranking.result.scenario
        if scenario._settings.biomass_limit is None or scenario.replicates == 1:
            return
        table, risk = risks(ranking), percent(_SMALL_RISK)
        chances = table["chance_below_limit"]
        means = table[f"mean_{ranking.ranked_by}"][chances <= _SMALL_RISK]
        safe = [scenario.variant(name) for name in means.sort_values(ascending=False).index]
        if not safe:
            yield Finding(
                _("Risk of low biomass"), _("No option keeps it within {risk}.", risk=risk)
            )
            return
        parts = [
            _(
                "Of the options that keep it within {risk}, the best is {option}, with {amount} a"
                " year on average.",
                risk=risk,
                option=self._with_terms(safe[0]),
                amount=self.scale(ranking.ranked_by).amount(means.max()),
            )
        ]
        quotas = [one for one in safe if any(isinstance(p, Quota) for p in one._policies)]
        if quotas and quotas[0] is not safe[0]:
            parts.append(_("The best quota is {option}.", option=self._with_terms(quotas[0])))
        if over := chances.drop(means.index).to_dict():
            names = (
                f"{self.name_option(str(n))} ({percent(chance)})" for n, chance in over.items()
            )
            parts.append(_("The risk is higher with {names}.", names=listed(names)))
        yield Finding(_("Risk of low biomass"), " ".join(parts))

    def _with_terms(self, option: Scenario) -> str:
        terms = listed(p.describe(option.currency, self.name_fleet) for p in option._policies)
        return self.name_option(option.name) + f" ({terms})" * bool(terms)

    def _losses(self) -> Iterator[Finding]:
        year = self.ranking.years[1]
        if "profit" not in self.ranking.criteria:
            return
        profit = self.ranking.in_year(year)["profit"]
        if (profit >= 0).all():
            return
        if (profit < 0).all():
            text = _("In year {year} the fishery makes a loss under every option.", year=year)
        else:
            names = listed(self.name_option(str(name)) for name in profit.index[profit >= 0])
            text = _(
                "In year {year} the fishery covers its costs only with {names}.",
                year=year,
                names=names,
            )
        yield Finding(_("Losses"), text)

    def _losers(self) -> Iterator[Finding]:
        """The fleets that do worse than under the baseline, with the options that share them."""
        if (table := self.ranking.by_fleet) is None:
            return
        usual = table.fillna(0).to_dict("index")[self.ranking.baseline]
        options_by_losers: dict[str, list[str]] = {}
        for option, row in table.fillna(0).iterrows():
            losers = [
                str(f) for f in table.columns if row[f] < usual[f] and not same(row[f], usual[f])
            ]
            if losers:
                fleets = listed(map(self.name_fleet, losers))
                options_by_losers.setdefault(fleets, []).append(self.name_option(str(option)))
        cases = [
            _("With {options}: {fleets}.", options=listed(options), fleets=fleets)
            for fleets, options in options_by_losers.items()
        ]
        message = N_("Who earns less than in the baseline (year {year})")
        if self.ranking.ranked_by == "catch":
            message = N_("Who catches less than in the baseline (year {year})")
        topic = _(message, year=self.ranking.years[1])
        yield Finding(topic, " ".join(cases) or _("Nobody, under any option."))

    def _fleets_at_a_loss(self) -> Iterator[Finding]:
        if (table := self.ranking.by_fleet) is None or self.ranking.ranked_by != "profit":
            return
        best = next(iter(self.ranking.ranks))
        if losers := [str(fleet) for fleet, profit in table.loc[best].items() if profit < 0]:
            text = _(
                "In year {year}, with {option}: {fleets}.",
                year=self.ranking.years[1],
                option=self.name_option(best),
                fleets=listed(map(self.name_fleet, losers)),
            )
            yield Finding(_("Who fishes at a loss"), text)

    def _limits(self) -> Iterator[Finding]:
        result = self.ranking.result
        idle = [
            f"{self.name_option(option.name)} ({policy.describe(option.currency, self.name_fleet)})"
            for option, flags in zip(
                result.scenario._options, result.data["binding"].values, strict=True
            )
            for index, policy in enumerate(option._policies)
            if policy.is_limit and not flags[..., index].any()
        ]
        if "assessment_failed" in result.data:
            shares = (
                result.data["assessment_failed"].mean(["replicate", "year", "policy"]).to_series()
            )
            if names := [
                self.name_option(str(name)) for name in shares.index[shares > _MANY_FAILURES]
            ]:
                text = _(
                    "With {names}, so the quota often stood still. Check the rule's fewest_years"
                    " and initial_biomass_ratio.",
                    names=listed(names),
                )
                yield Finding(_("Many assessments failed"), text)
        if idle:
            yield Finding(_("Limits that are never reached"), f"{listed(idle)}.")


def compared(value: float, usual: float, scale: Scale, *, relative: bool) -> Cell:
    """A value, and its gap to the baseline's: in percent, unless it can change sign."""
    if not abs(value - usual) > 0 or same(value, usual):
        return Cell(scale.write(value))
    if relative and usual > 0:
        gap = percent(value / usual - 1, signed=True)
    else:
        gap = scale.write(value - usual, signed=True)
    return Cell(scale.write(value), gap, 1 if value > usual else -1)
