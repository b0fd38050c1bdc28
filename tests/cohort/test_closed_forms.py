"""Each option of the cohort model against what can be worked out on paper."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import kstest, truncnorm

import halieut

DAYS = np.arange(365)
YEAR_CATCH = 1000 * (1 - 0.999**365)
IDLE = {"fishers": 0}


def daily(result, name, **where):
    values = result.data[name].sel(where)
    return values.sum([d for d in values.dims if d not in ("year", "step")]).values


def yearly(result, name, **where):
    return result.yearly(name, by=list(where)).sel(where).values.ravel()


def test_an_unfished_cohort_decays_geometrically(clam):
    result = clam(IDLE, natural_mortality={"male": 0.53, "female": 2})
    for sex, rate in (("male", 0.53), ("female", 2)):
        tonnes = daily(result, "biomass_by_cohort", cohort=1, sex=sex)[0]
        assert_allclose(tonnes, 500 * (1 - rate / 365) ** DAYS)


def test_catch_is_f_times_the_biomass_at_dawn(clam):
    result = clam({"units_per_fisher": 4, "activity": [0.25] * 12})
    assert_allclose(daily(result, "catch")[0], 0.999**DAYS)
    assert_allclose(result.annual["effort"], 2.5 * 365)
    assert_allclose(yearly(result, "cpue"), YEAR_CATCH / (2.5 * 365))
    assert_allclose(yearly(result, "aged_out"), 1e6 * 0.999**365)


def test_rates_past_one_are_scaled_to_one(clam):
    result = clam({"catchability": 0.3}, natural_mortality=365)
    assert_allclose(daily(result, "catch")[0, :2], [750, 0], atol=1e-9)
    assert_allclose(daily(result, "natural_deaths")[0, 0], 250_000)


def test_von_bertalanffy_growth_and_weight_by_sex(clam):
    result = clam(
        IDLE,
        growth_rule="von_bertalanffy",
        asymptotic_size={"male": 20, "female": 16},
        growth_coefficient=1.2,
        age_at_size_zero=0.1,
        weight_coefficient={"male": 0.07, "female": 0.5},
        weight_exponent={"male": 3.3, "female": 2.5},
    )
    share = np.maximum(1 - np.exp(-1.2 * (DAYS / 365 - 0.1)), 0)
    grams = 0.07 * (20 * share) ** 3.3 + 0.5 * (16 * share) ** 2.5
    assert_allclose(daily(result, "biomass")[0], grams / 2, atol=1e-12)


def test_maturity_is_nil_below_its_first_size(clam):
    result = clam(IDLE, size_at_age=[[0, 0], [200, 20]], maturity=[[10, 0.2], [15, 1]])
    mature, biomass = daily(result, "mature_biomass")[0], daily(result, "biomass")[0]
    days = [99, 100, 125, 300]
    assert_allclose(mature[days] / biomass[days], [0, 0.2, 0.6, 1])


def test_catchability_follows_age(clam):
    result = clam({"catchability": [[100, 0], [200, 2e-4]]})
    rate = daily(result, "catch")[0] / daily(result, "biomass")[0]
    assert_allclose(rate, np.interp(DAYS, [100, 200], [0, 2e-3]))


def test_earlier_cohorts_are_reduced_by_the_adjusted_mortality(clam):
    result = clam(
        IDLE, max_age=800, natural_mortality=0.1, initial_cohorts=36, initial_mortality_factor=10
    )
    assert_allclose(daily(result, "biomass")[0, 0], 1000 * (1 + np.exp(-1) + np.exp(-2)))
    assert_allclose(daily(result, "biomass_by_age", age_class="365-729")[0, 0], 1000 * np.exp(-1))


def test_old_females_go_offshore_out_of_reach(clam):
    result = clam(migration_by_month=[31] + [0] * 11, migration_age=9, return_rate=0)
    days_leaving = np.arange(21)
    gone = 500 * 0.999**10 * (0.01 * 0.989**days_leaving).sum()
    assert not daily(result, "offshore_biomass")[0, :11].any()
    assert_allclose(daily(result, "offshore_biomass")[0, 31:], gone)
    assert_allclose(daily(result, "biomass_by_age", sex="male")[0], 500 * 0.999**DAYS)


def test_those_offshore_die_and_return(clam):
    result = clam(
        IDLE,
        migration_by_month=[31] + [0] * 11,
        migration_age=0,
        return_rate=0.05,
        natural_mortality=3.65,
    )
    offshore = daily(result, "offshore_biomass")[0]
    assert_allclose(offshore[32:] / offshore[31:-1], 0.94)


def test_recruitment_falls_with_spawners_below_the_threshold(clam):
    result = clam(initial_cohorts=12, max_age=365, recruitment_threshold=2000, recruitment_lag=2)
    spawners_in_november = daily(result, "mature_biomass")[:, 304]
    assert_allclose(yearly(result, "recruits")[0], 1e6 * 1000 / 2000)
    assert_allclose(yearly(result, "recruits")[1:], 1e6 * spawners_in_november[:-1] / 2000)
    plenty = clam(initial_cohorts=12, max_age=365, recruitment_threshold=1, recruitment_lag=2)
    assert_allclose(yearly(plenty, "recruits"), 1e6)


def test_recruitment_shocks_follow_a_truncated_normal_law(clam):
    settings = {"years": 100, "replicates": 5, "detail": "yearly"}
    result = clam(
        settings=settings, recruitment_sd=0.4, recruitment_shock_min=0.6, recruitment_shock_max=1.8
    )
    shocks = yearly(result, "recruits") / 1e6
    assert len(set(shocks)) == 500
    assert kstest(shocks, truncnorm(-1, 2, loc=1, scale=0.4).cdf).pvalue > 0.01


def test_options_share_their_luck_and_seeds_do_not(clam):
    def recruits(rake=None, **settings):
        return yearly(clam(rake, settings=settings, recruitment_sd=0.3), "recruits")

    assert_allclose(recruits(IDLE), recruits(), rtol=0)
    assert_allclose(recruits(years=5)[:3], recruits(), rtol=0)
    assert (recruits(seed=1) != recruits()).all()


def test_multipliers(clam):
    result = clam(recruit_multiplier=2, price_multiplier=3, fisher_multiplier=5).annual
    assert_allclose(result["catch"], 2000 * (1 - 0.995**365))
    assert_allclose(result["revenue"], result["catch"] * 6000)


def test_the_fisher_multiplier_can_change_in_mid_run(clam):
    changes = [
        {"year": 1, "step": 101, "set": {"fisher_multiplier": 2}},
        {"year": 2, "set": {"fisher_multiplier": 0}},
        {"year": 3, "set": {"fisher_multiplier": 1}},
    ]
    assert_allclose(clam(changes=changes).annual["fishers"], [(100 * 10 + 265 * 20) / 365, 0, 10])


def test_the_catch_is_split_and_priced(clam):
    result = clam(
        {"loss_share": 0.1, "home_use_share": 0.2},
        markets=["town", "export"],
        size_classes={"any": {"sold": {"town": 0.25, "export": 0.5}}},
        special_prices=[{"gear": "rake", "price": 4}, {"sex": "male", "price": 8}],
    )
    assert_allclose(yearly(result, "losses"), 0.1 * YEAR_CATCH)
    assert_allclose(yearly(result, "sales_by_market", market="export"), 0.36 * YEAR_CATCH)
    assert_allclose(yearly(result, "home_use"), 0.36 * YEAR_CATCH)
    assert_allclose(yearly(result, "revenue_by_size", sex="male"), 0.27 * YEAR_CATCH * 8000)
    assert_allclose(yearly(result, "revenue_by_market", market="town"), 0.18 * YEAR_CATCH * 6000)


def test_a_size_class_includes_its_lower_bound(clam):
    result = clam(size_at_age=[[0, 0], [256, 16]], size_classes={"large": {"from_cm": 8}})
    large = daily(result, "catch_by_size", size_class="large")[0]
    assert not large[:128].any()
    assert_allclose(large[128:], daily(result, "catch")[0, 128:])


def test_costs(clam):
    rake = {"units_per_fisher": 4, "activity": [0.5] * 12}
    rake |= {"opportunity_cost": 100, "bait_cost": 10, "other_variable_cost": 1}
    rake |= {"boat_price": 8000, "boat_life": 4, "propulsion_price": 600, "propulsion_life": 2}
    result = clam(rake | {"unit_depreciation": 5, "other_fixed_cost": 7})
    assert_allclose(yearly(result, "variable_cost"), 5 * 365 * 141)
    assert_allclose(yearly(result, "fixed_cost"), 10 * 2327)


def test_levies_and_present_values(clam):
    fee = {"kind": "licence_fee", "per_fisher": 365}
    result = clam(
        policies=[fee], export_levy=100, local_levy=50, commune_share=0.6, discount_rate=0.1
    )
    for recipient, amount in (
        ("state", 100 * YEAR_CATCH + 3650),
        ("commune", 30 * YEAR_CATCH),
        ("region", 20 * YEAR_CATCH),
    ):
        assert_allclose(yearly(result, "public_revenue", recipient=recipient), amount)
    assert_allclose(result.annual["rent"], 2150 * YEAR_CATCH)
    discount, catch = np.exp(-0.1 * np.arange(3 * 365) / 365), np.tile(0.999**DAYS, 3)
    last = result.annual.iloc[-1]
    assert_allclose(last["present_profit"], discount @ (2000 * catch - 10))
    assert_allclose(last["present_rent"], discount @ (2150 * catch))
    assert_allclose(last["present_state_revenue"], discount @ (100 * catch + 10))


def test_types_of_fisher_share_the_catch_by_effort(crab):
    result = halieut.run(crab.edit(detail="full"))
    for name in ("catch", "profit"):
        assert_allclose(yearly(result, f"{name}_by_fisher_type"), yearly(result, name))
    summer = result.yearly("catch_by_fisher_type", "fisher_type", start="06-01", end="11-30")
    assert not summer.sel(fisher_type="seasonal").any()
    for name in (
        "biomass_by_age",
        "biomass_by_cohort",
        "numbers_by_cohort",
        "catch_by_cohort",
        "catch_by_size",
        "sales_by_size",
    ):
        assert_allclose(daily(result, name), daily(result, name.partition("_by_")[0]))


def test_forced_entry_stays_between_zero_and_the_ceiling(clam):
    rows = [
        {"year": year, "gear": "rake", "fisher_type": "all", "fishers": n}
        for year, n in ((2, 5), (3, 100), (4, -100), (5, 3))
    ]
    result = clam(settings={"years": 6}, entry_rule="forced", forced_entry=rows, fisher_ceiling=2)
    assert_allclose(result.annual["fishers"], [10, 15, 20, 0, 3, 3])
    assert_allclose(yearly(result, "new_fishers"), [0, 5, 5, -20, 3, 0])


def test_a_gear_can_start_from_nobody_unless_it_has_a_ceiling(clam):
    rows = [{"year": 2, "gear": "rake", "fisher_type": "all", "fishers": 50}]
    assert_allclose(
        clam(IDLE, entry_rule="forced", forced_entry=rows).annual["fishers"], [0, 50, 50]
    )
    with pytest.raises(halieut.InputError, match="Nobody can join"):
        clam(IDLE, entry_rule="forced", forced_entry=rows, fisher_ceiling=5)


@pytest.mark.parametrize("cost", [0, 300])
def test_reinvested_profit_sets_up_fishers_and_a_loss_drives_them_out(clam, cost):
    rake = {"reinvestment_rate": 0.1, "setup_cost": 20_000, "opportunity_cost": cost}
    annual = clam(rake, entry_rule="reinvest", fisher_ceiling=100).annual
    assert_allclose(np.diff(annual["fishers"]), annual["profit"][:2] * 0.1 / 20_000)
    assert (annual["fishers"][1] > 10) == (cost == 0)


def test_entry_by_the_power_of_revenue(clam):
    result = clam(
        {
            "fishers": {"all": 4, "migrant": 12},
            "activity": {"all": [1] * 12, "migrant": [0.5] * 12},
        },
        fisher_types={"migrant": {}},
        entry_rule="power",
        entry_exponent=0.25,
        fisher_ceiling=100,
    )
    takings = 2000 * YEAR_CATCH / 10
    for kind, share in (("all", 0.4), ("migrant", 0.6)):
        assert_allclose(
            yearly(result, "new_fishers", fisher_type=kind)[1], (takings * share) ** 0.25
        )


def test_activity_follows_the_margins_of_a_month_and_a_year_before(clam):
    curve = [[0, 0.1], [1, 0.9]]
    result = clam(
        {"opportunity_cost": 100},
        activity_rule="margin",
        fisher_types={"all": {"activity_by_margin": curve}},
    )
    margin = 1 - daily(result, "variable_cost").ravel() / daily(result, "revenue").ravel()
    activity, later = daily(result, "effort").ravel() / 10, np.arange(365, 3 * 365)
    assert_allclose(activity[:365], 0.5)
    assert_allclose(activity[later], 0.1 + 0.8 * (margin[later - 30] + margin[later - 365]) / 2)


def test_gear_units_follow_the_last_takings(clam):
    result = clam({"units_per_fisher": [[100, 1], [300, 3]], "bait_cost": 1})
    units = daily(result, "variable_cost").ravel() / 10
    takings = daily(result, "revenue").ravel() / 10
    assert units[0] == 1
    assert_allclose(units[1:], np.clip(takings[:-1] / 100, 1, 3))


def test_by_default_an_unfished_stock_starts_at_rest(crab):
    parameters = {"fisher_multiplier": 0, "initial_mortality_factor": 1}
    unfished = crab.edit(remove=["initial_cohorts", "migration_by_month"], parameters=parameters)
    biomass = halieut.run(unfished).annual["biomass"]
    assert_allclose(biomass, biomass[0], rtol=1e-3)
