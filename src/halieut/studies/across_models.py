"""The same policies in different models: each option's change against its own baseline."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd

from halieut.core.errors import InputError
from halieut.core.messages import _
from halieut.core.policies import LandingTax, LicenceFee
from halieut.core.result import Result
from halieut.core.scenario import Scenario, with_variants
from halieut.studies.differences import differences
from halieut.studies.ranking import CRITERIA, Ranking, ranks_of


def _only_policies_differ(scenario: Scenario, option: Scenario) -> bool:
    return all(
        path[0] in ("name", "title", "labels", "policies")
        for path, *_values in differences(scenario, option)
    )


def align(scenarios: Sequence[Scenario]) -> tuple[dict[str, Scenario], list[str]]:
    """Give every scenario the same options, and say which could not be shared.

    Options are matched by name. One that differs from its baseline only in its policies is lent to
    the scenarios that lack it.
    """
    notes, variants = list[str](), [list[Scenario]() for _one in scenarios]
    for name in dict.fromkeys(name for scenario in scenarios for name in scenario._others):
        owner = next(scenario for scenario in scenarios if name in scenario._others)
        policies = owner.variant(name).to_dict()["policies"]
        try:
            if not all(name in s._others for s in scenarios) and not _only_policies_differ(
                owner, owner.variant(name)
            ):
                raise InputError(_("It changes more than policies, and not every scenario has it."))
            charges = any(
                isinstance(policy, LandingTax | LicenceFee)
                for policy in owner.variant(name)._policies
            )
            if charges and any(
                name not in s._others and s.currency != owner.currency for s in scenarios
            ):
                raise InputError(
                    _(
                        "Its charges are in {currency}, which not every scenario uses.",
                        currency=owner.currency,
                    )
                )
            if any(name == scenario.name for scenario in scenarios):
                raise InputError(_("Another scenario's baseline has this name."))
            options = [
                s._others.get(name)
                or s.variant(s.name).edit(
                    name=name, policies=policies, labels={name: owner._label(name)}
                )
                for s in scenarios
            ]
        except InputError as error:
            notes.append(_("{name} is left out. {cause}", name=name, cause=error.cause))
            continue
        if any(option.to_dict()["policies"] != policies for option in options):
            notes.append(_("The policies of {name} are not the same in every scenario.", name=name))
        for own, option in zip(variants, options, strict=True):
            own.append(option)
    if not variants[0]:
        cause = _(
            "Scenarios of different models need a variant in common, to set against each one's"
            " baseline."
        )
        raise InputError(" ".join([cause, *notes]))
    if any(s.to_dict()["policies"] != scenarios[0].to_dict()["policies"] for s in scenarios):
        notes.append(
            _(
                "The baselines have different rules, so an option is not the same change in each"
                " scenario."
            )
        )
    stems = [Path(scenario._source).stem or scenario.model for scenario in scenarios]
    names = [stem if stems.count(stem) == 1 else f"{stem}-{i + 1}" for i, stem in enumerate(stems)]
    return {
        n: with_variants(s, own) for n, s, own in zip(names, scenarios, variants, strict=True)
    }, notes


@dataclass(frozen=True)
class ModelComparison:
    """The `results` of each scenario. Amounts cannot be compared between models; changes can."""

    results: dict[str, Result]
    warnings: list[str]

    @cached_property
    def annual(self) -> pd.DataFrame:
        tables = [result.annual.assign(scenario=name) for name, result in self.results.items()]
        return pd.concat(tables, ignore_index=True)

    @cached_property
    def changes(self) -> pd.DataFrame:
        """Each criterion in each scenario's last year: `change` is a share of the baseline's
        size."""
        tables = []
        for name, result in self.results.items():
            ranking = Ranking(result)
            means = ranking.in_year(ranking.years[1]).loc[list(result.scenario.variants)]
            for criterion in ranking.criteria:
                values, usual = means[criterion].to_numpy(), float(means[criterion].iloc[0])
                columns = {
                    "scenario": name,
                    "model": result.scenario.model,
                    "criterion": criterion,
                    "variant": means.index,
                    "is_baseline": means.index == ranking.baseline,
                    "year": ranking.years[1],
                    "value": values,
                    "change": (values - usual) / abs(usual) if usual else np.nan,
                    "rank": ranks_of(values.tolist()),
                }
                tables.append(pd.DataFrame(columns))
        return pd.concat(tables, ignore_index=True)

    @cached_property
    def disagreements(self) -> pd.DataFrame:
        """Each pair of options that two scenarios put in opposite order. "" is the baseline."""
        columns = ["criterion", "scenario", "better", "worse", "reversed_in"]
        return pd.DataFrame(self._reversals(), columns=columns)

    def _reversals(self) -> Iterator[tuple[str, ...]]:
        changes = self.changes.assign(
            option=self.changes["variant"].mask(self.changes["is_baseline"], "")
        )
        for criterion in CRITERIA:
            ranks = changes[changes["criterion"] == criterion].pivot(
                index="option", columns="scenario", values="rank"
            )
            for one, other in combinations([name for name in self.results if name in ranks], 2):
                for a, b in combinations(ranks.index, 2):
                    first, second = (ranks[s][a] - ranks[s][b] for s in (one, other))
                    if first * second < 0:
                        yield criterion, one, *((a, b) if first < 0 else (b, a)), other
