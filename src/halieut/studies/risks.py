"""How options fare across replicates that share their luck."""

import numpy as np
import pandas as pd

from halieut.studies.ranking import Ranking


def biomass_limit(ranking: Ranking) -> float:
    """The scenario's; or else half of the baseline's biomass in the first year."""
    given = ranking.result.scenario._settings.biomass_limit
    return (
        given
        or float(ranking.in_year(ranking.result.scenario.first_year)["biomass"][ranking.baseline])
        / 2
    )


def risks(ranking: Ranking) -> pd.DataFrame:
    """A row an option, over the years and replicates that all options have.

    chance_best: the share of replicates in which its mean profit (or catch) is the highest.
    worst_regret: the most by which another option beats it in any one replicate.
    chance_below_limit: the share of replicates with at least one year under the biomass limit.
    catch_variability: the mean change in catch from year to year, over the mean catch.
    """
    result, last = ranking.result, ranking.years[1]
    replicates = min(option.replicates for option in result.scenario._options)

    def values(name: str) -> np.ndarray:
        return result.yearly(name).sel(year=slice(last)).values[:, :replicates]

    score, catch = values(ranking.ranked_by).mean(axis=2), values("catch")
    regret = score.max(axis=0) - score
    is_best = regret <= 1e-9 * np.abs(score).max(axis=0)
    changes = np.abs(np.diff(catch, axis=2)).sum(axis=(1, 2))
    totals = catch[:, :, 1:].sum(axis=(1, 2))
    table = {
        "chance_best": (is_best / is_best.sum(axis=0)).mean(axis=1),
        "worst_regret": np.where(is_best, 0, regret).max(axis=1),
        "chance_below_limit": (values("biomass") < biomass_limit(ranking)).any(axis=2).mean(axis=1),
        "mean_catch": catch.mean(axis=(1, 2)),
        "catch_variability": np.divide(
            changes, totals, out=np.full(len(totals), np.nan), where=totals > 0
        ),
    }
    if "profit" in ranking.criteria:
        table["mean_profit"] = values("profit").mean(axis=(1, 2))
    if "assessment_failed" in result.data:
        table["failed_assessments"] = (
            result.data["assessment_failed"].sum(["replicate", "year", "policy"]).values
        )
        table["assessments"] = (
            result.data["assessment_failed"].count(["replicate", "year", "policy"]).values
        )
    return pd.DataFrame(table, pd.Index(result.scenario.variants, name="variant")).loc[
        list(ranking.ranks)
    ]
