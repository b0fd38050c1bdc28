"""Installed outside the checkout, read-only, under an awkward name and with a cp1252 console."""

import json
import os
import re
import shutil
import stat
import subprocess
import sys
import urllib.request
from importlib.metadata import distributions
from pathlib import Path

import pytest

from halieut.files.examples import example_names

pytestmark = pytest.mark.slow
ROOT = Path(__file__).parents[2]
SOURCES = ROOT / "src" / "halieut"


def call(*words, cwd):
    done = subprocess.run(list(map(str, words)), cwd=cwd, capture_output=True, check=False)
    assert done.returncode == 0, done.stderr.decode(errors="replace")


def state(folder):
    return {p: (p.lstat().st_size, p.lstat().st_mtime_ns) for p in folder.rglob("*")}


def allow_writing(folder, allowed):
    """Folders alone: uv shares the files with its cache."""
    for path, _folders, _files in os.walk(folder):
        Path(path).chmod(0o555 | stat.S_IWUSR * allowed)


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    home = tmp_path_factory.mktemp("installed") / "Pêche à Saint-Louis"
    home.mkdir()
    # The versions in use here, which uv already has, and for which the kernels are compiled.
    pins = (f"{d.name}=={d.version}\n" for d in distributions() if d.name != "halieut")
    (home / "versions.txt").write_text("".join(pins))
    call("uv", "venv", "--python", sys.executable, "env", cwd=home)
    return home


def wheel(folder):
    call("uv", "build", "--wheel", "--out-dir", folder, ROOT, cwd=folder)
    return next(folder.glob("*.whl"))


def git_url(folder):
    """A repository of the sources as they are now, committed or not."""
    shutil.copytree(ROOT / "src", folder / "src")
    for file in (file for file in ROOT.iterdir() if file.is_file() and file.name != ".git"):
        shutil.copy(file, folder)
    author = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for words in (["init"], ["add", "."], [*author, "commit", "--no-gpg-sign", "-m", "Sources"]):
        call("git", *words, cwd=folder)
    return f"git+{folder.as_uri()}"


@pytest.fixture(scope="module", params=[wheel, git_url])
def install(request, home, tmp_path_factory):
    source, folder = request.param(tmp_path_factory.mktemp("source")), home / "env"
    options = ("--python", "env", "-c", "versions.txt", "--reinstall-package", "halieut")
    call("uv", "pip", "install", *options, source, cwd=home)
    allow_writing(folder, False)
    before = state(folder)
    yield folder
    after = state(folder)
    allow_writing(folder, True)
    assert after == before, "the install was written to, as only root may"


@pytest.fixture
def work(tmp_path):
    (folder := tmp_path / "Données d'été").mkdir()
    return folder


@pytest.fixture
def start(install, work):
    program = install / ("Scripts" if os.name == "nt" else "bin") / "halieut"
    variables = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "VIRTUAL"))}
    variables |= {
        "PYTHONIOENCODING": "cp1252",
        "PYTHONWARNDEFAULTENCODING": "1",
        "PYTHONPYCACHEPREFIX": str(install.parent / "bytecode"),
    }
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "cp1252"}
    return lambda *words: subprocess.Popen([program, *words], cwd=work, env=variables, **pipes)


@pytest.fixture
def halieut(start):
    def run(*words):
        with start(*words) as process:
            output, errors = process.communicate()
        assert process.returncode == 0, errors
        assert not re.search(r"halieut[\\/]\S+\.py:\d+: \w*Warning", errors), errors
        assert not re.search(r"\S\?|\?\S", output), "a character that the console lacks"
        return output

    return run


def test_every_file_is_installed(install):
    def files(folder):
        found = (path for path in folder.rglob("*") if "__pycache__" not in path.parts)
        return {path.relative_to(folder) for path in found if path.is_file()}

    assert files(next(install.glob("**/site-packages/halieut"))) == files(SOURCES)


def test_the_main_job(halieut, work):
    listed = json.loads(halieut("examples", "--json"))["examples"]
    assert tuple(example["name"] for example in listed) == example_names()
    halieut("new", "boeny-crab", "crabe étudié.xlsx", "--lang", "fr")
    words = ("--years", "2", "--out", "mes résultats", "--figures", "svg", "--lang", "fr")
    assert "année" in halieut("compare", "crabe étudié.xlsx", *words)
    report = (work / "mes résultats" / "report.html").read_text(encoding="utf-8")
    assert '<html lang="fr"' in report
    assert "vegaEmbed" in report
    assert len(report) > 500_000, "the chart script is in the page"
    assert list((work / "mes résultats" / "figures").glob("*.svg"))


def test_assess(halieut, work):
    table = (SOURCES / "examples" / "data" / "atlantic-yellowfin.csv").read_text(encoding="utf-8")
    french = table.replace(",", ";").replace(".", ",").replace("year", "année")
    (work / "captures à quai.csv").write_text(french, encoding="cp1252")
    assert (
        "estim"
        in halieut("assess", "captures à quai.csv", "--out", "évalué", "--lang", "fr").lower()
    )
    assert (work / "évalué" / "report.html").is_file()


def test_reproduce(halieut):
    assert "textbook-schaefer" in halieut("reproduce", "textbook-schaefer")


def test_the_app(start):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with start("app", "--no-browser", "--port", "0") as process:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+", process.stdout.readline())
            assert address, process.stderr.read()
            with direct.open(address[0], timeout=300) as page:
                assert b"/charts.js" in page.read()
            with direct.open(f"{address[0]}/charts.js", timeout=300) as script:
                assert b"vegaEmbed" in script.read()
        finally:
            process.kill()
