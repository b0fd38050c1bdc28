"""The state-space fit beside the default fits of SPiCT 1.3.9."""

import pandas as pd
import pytest

from halieut.assessment.assessing import assess

# L, m, K, n, then B/Bmsy and F/Fmsy with their intervals.
SPICT = {
    "pol_albacore": (2.0655, 22.5828, 201.475, 0.6875, 0.9335, 0.296, 2.94, 1.201, 0.286, 5.03),
    "pol_hake": (4.4441, 266.834, 2652.54, 2.884, 1.223, 0.955, 1.57, 0.6478, 0.338, 1.24),
    "pol_lobster": (-18.5881, 3598.28, 67260.4, 0.6489, 0.4316, 0.184, 1.01, 1.758, 0.828, 3.74),
    "yellowfin": (3.5923, 115902, 150214, 2.392, 1.323, 0.802, 2.18, 0.6681, 0.375, 1.19),
    "mqmf_abdat": (-35.0, 862.173, 11183.2, 0.7242, 1.281, 0.695, 2.36, 0.879, 0.428, 1.81),
    "mqmf_dataspm": (0.5404, 355.436, 3682.85, 0.9543, 1.757, 0.569, 5.42, 0.3991, 0.0782, 2.04),
    "tropfishr_emperor": (7.409, 1783.81, 3761.85, 1.069, 2.209, 0.713, 6.84, 0.2081, 0.0371, 1.17),
    "datalowsa_fishdat": (
        50.4129,
        683.361,
        6667.2,
        1.473,
        2.126,
        1.09,
        4.15,
        0.01201,
        0.00344,
        0.0419,
    ),
    "jabba_bum": (184.5839, 4292.31, 30265.9, 0.1443, 2.841, 0.695, 11.6, 0.179, 0.0333, 0.961),
}


@pytest.fixture
def fitted(outside_data):
    def fit(name, starts=1, **options):
        file = outside_data / ("textbook" if name == "yellowfin" else "stocks") / f"{name}.csv"
        return assess(file, method="state-space", starts=starts, **options)

    return fit


@pytest.mark.parametrize(
    "name", [pytest.param(n, marks=[pytest.mark.slow] * (n == "jabba_bum")) for n in SPICT]
)
def test_default_fits(fitted, name):
    loss, m, k, n, b, b_low, b_high, f, f_low, f_high = SPICT[name]
    found = fitted(name).to_dict()
    assert found["converged"]
    assert found["negative_log_likelihood"] == pytest.approx(loss, abs=0.001)
    names = "deterministic_msy", "k", "shape", "b_over_bmsy", "f_over_fmsy"
    assert [found[name] for name in names] == pytest.approx([m, k, n, b, f], rel=0.005)
    ends = found["intervals"]["b_over_bmsy"] + found["intervals"]["f_over_fmsy"]
    assert ends == pytest.approx([b_low, b_high, f_low, f_high], rel=0.02)


def test_albacore_in_full(fitted):
    found = fitted("pol_albacore", starts=None).to_dict()
    assert found["negative_log_likelihood"] == pytest.approx(2.065494, abs=2e-6)
    values = [found[name] for name in ("q", "biomass_sd", "fishing_sd", "catch_sd")]
    values.append(found["indices"][0]["sd"]["value"])
    assert values == pytest.approx([0.351255, 0.0128136, 0.367376, 0.0445479, 0.109404], rel=1e-3)
    assert found["bmsy"] == pytest.approx(60.736, abs=0.002)  # 60.744 without noise
    rho = {"f_over_fmsy": 0.648, "b_over_bmsy": -0.340}
    assert found["mohns_rho"] == pytest.approx(rho, abs=0.001)
    assert [check["name"] for check in found["checks"] if not check["passed"]] == ["intervals"]
    assert any("derived for shapes above 1" in text for text in found["warnings"])


@pytest.mark.parametrize(
    "name, m",
    [
        ("pol_albacore", 20.067),
        ("pol_hake", 279.52),
        ("pol_lobster", 3729.6),
        ("yellowfin", 116243),
    ],
)
def test_schaefer(fitted, name, m):
    assert fitted(name, model="schaefer").estimates["deterministic_msy"] == pytest.approx(m, 0.005)


def test_albacore_with_its_index_at_mid_year(fitted):
    found = fitted("pol_albacore", index_timing=0.5).estimates
    assert [found["deterministic_msy"], found["shape"]] == pytest.approx([23.896, 0.449], rel=0.005)


@pytest.mark.slow
def test_swordfish_where_spict_does_not_converge(fitted):
    """Some starts slide to a lower L where the approximation fails. None of them is reported."""
    found = fitted("jabba_swos", starts=None).to_dict()
    assert (found["converged"], found["trust"]) == (True, "low")
    assert found["intervals"]["b_over_bmsy"][0] < found["b_over_bmsy"]
    starts = found["checks"][-1]
    assert (starts["passed"], "--prior" in starts["remedy"]) == (False, True)


@pytest.mark.slow
def test_swordfish_as_saved_is_weighted(outside_data):
    files = sorted((outside_data / "as-saved").glob("*SWO_SA.csv"))
    found = assess(*files, method="state-space").to_dict()
    names = list(pd.read_csv(files[-1], index_col=0))
    assert [index["name"] for index in found["indices"] if index["is_weighted"]] == names
    assert found["b_over_bmsy"] > 0
