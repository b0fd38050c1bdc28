"""Run every command and snippet of the manual, a page at a time, in an empty folder.

`sh` blocks are commands, `python` blocks share a page's names, and `toml` blocks are scenarios. A
block after `<!-- file: NAME -->` is saved under that name first. `text` blocks are not run.
"""

import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import halieut
from halieut.core.version import __version__

ROOT = Path(__file__).parent.parent.parent
PAGES = sorted(path.relative_to(ROOT).as_posix() for path in (ROOT / "docs").rglob("*.md"))
BLOCK = re.compile(r"^(?:<!-- file: (\S+) -->\n)?```(\w*)\n(.*?)^```$", re.M | re.S)


def blocks(page):
    return BLOCK.findall((ROOT / page).read_text(encoding="utf-8"))


def readers_own_files(folder):
    """What the manual supposes that its reader has."""
    annual = halieut.run("textbook-schaefer").annual
    noise = np.exp(np.random.default_rng(0).normal(0, 0.05, len(annual)))
    catches = {
        "Year": 2000 + annual["year"],
        "Catch": annual["catch"],
        "CPUE": annual["biomass"] * noise,
    }
    pd.DataFrame(catches).to_excel(folder / "catches.xlsx", index=False)
    table = pd.DataFrame(catches)
    table[["Year", "Catch"]].to_csv(folder / "catch.csv", index=False)
    table[["Year", "CPUE"]].to_csv(folder / "cpue.csv", index=False)
    table[["Year"]].assign(CPUE=0.05).to_csv(folder / "se.csv", index=False)
    sites = [site["name"] for site in halieut.load("senegal-thiof").parameters["sites"]]
    field = (("time", "site"), np.full((61, len(sites)), 9000.0), {"units": "t"})
    time = ("time", 365.0 * np.arange(61), {"units": "days since 0001-01-01", "calendar": "noleap"})
    xr.Dataset({"K": field}, {"time": time, "site": sites}).to_netcdf(
        folder / "ocean.nc", engine="h5netcdf"
    )


@pytest.mark.parametrize("page", PAGES)
def test_every_block_says_what_it_is(page):
    assert all(
        name or kind in ("sh", "python", "toml", "text") for name, kind, _code in blocks(page)
    )


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)])
def test_the_page_runs(page, command, here):
    readers_own_files(here)
    if page == "docs/workbooks.md":
        halieut.new("boeny-crab", "mine.toml")
    for name, _kind, code in blocks(page):
        if name:
            (here / name).write_text(code, encoding="utf-8")
    names = {"halieut": halieut}
    for _name, kind, code in blocks(page):
        if kind == "python":
            exec(code, names)
        elif kind == "toml":
            (here / "snippet.toml").write_text(code, encoding="utf-8")
            assert halieut.compare("snippet.toml").annual["catch"].sum() > 0
        elif kind == "sh":
            for program, *arguments in (
                shlex.split(line, comments=True) for line in code.splitlines()
            ):
                status, _out, errors = command(*arguments)
                assert (program, status) == ("halieut", 0), errors


def test_the_citation_has_this_version():
    assert f"version: {__version__}\n" in (ROOT / "CITATION.cff").read_text()
