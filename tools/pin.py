"""Pin what Halieut promises to keep, for `tests/promises/` to check.

With no option it only adds what is missing: the files of a new model, the baseline of a new
example, and new names in the listing.
"""

import argparse
import dis
import inspect
import re
import shutil
import sys
import tempfile
from pathlib import Path

import halieut
from halieut.cli.main import build_app
from halieut.core.policies import KINDS
from halieut.core.settings import Change, Settings
from halieut.core.shapes import shape_of
from halieut.core.version import FORMAT
from halieut.files.examples import example_names
from halieut.files.netcdf import write_netcdf
from halieut.files.scenario_writer import to_toml
from halieut.files.spreadsheets import write_csv
from halieut.models import REGISTRY, model_named

PINNED = Path(__file__).parent.parent / "tests" / "promises" / f"format-{FORMAT}"
LISTING, BASELINES = PINNED / "names.txt", PINNED / "baselines"
_HEADING = """\
# What is public, written by tools/pin.py. After " <- " come the arguments: optional ones in
# brackets, those that have only a place in capitals, and those that have only a name after "*".
"""


def _arguments(function):
    words = []
    for one in inspect.signature(function).parameters.values():
        if one.kind is one.KEYWORD_ONLY and "*" not in words:
            words.append("*")
        name = one.name.upper() if one.kind is one.POSITIONAL_ONLY else one.name
        if one.kind in (one.VAR_POSITIONAL, one.VAR_KEYWORD):
            words.append(f"[{name.upper()}...]")
        elif one.name != "self":
            words.append(name if one.default is one.empty else f"[{name}]")
    return words


def _returned(function):
    """Our classes that a function's annotation names, even if it imports them late."""
    annotation = inspect.formatannotation(inspect.signature(function).return_annotation)
    modules = [module for name, module in sys.modules.items() if name.startswith("halieut.")]
    for word in re.findall(r"\b[A-Z]\w+", annotation):
        homes = (sys.modules[function.__module__], *modules)
        kind = next((vars(home)[word] for home in homes if word in vars(home)), None)
        if inspect.isclass(kind) and kind.__module__.startswith("halieut."):
            yield kind


def _members(kind):
    for base in (base for base in kind.__mro__ if base.__module__.startswith("halieut.")):
        names = {*vars(base), *inspect.get_annotations(base)}
        if inspect.isfunction(start := vars(base).get("__init__")):
            names |= {op.argval for op in dis.get_instructions(start) if op.opname == "STORE_ATTR"}
        for name in (name for name in names if not name.startswith("_")):
            member = getattr(kind, name, None)
            is_method = inspect.isfunction(member) or inspect.ismethod(member)
            yield f"member {kind.__name__}.{name}", _arguments(member) if is_method else []


def _python_names():
    import halieut.studies.across_models  # `compare` imports it only when it is needed

    public = {name: getattr(halieut, name) for name in halieut.__all__}
    for name, item in public.items():
        is_called = inspect.isfunction(item) or item in (halieut.Simulation, halieut.InputError)
        yield f"python {name}", _arguments(item) if is_called else []
        for kind in _returned(item) if inspect.isfunction(item) else [item] * inspect.isclass(item):
            yield from _members(kind)


def _commands():
    app = build_app()
    for name in (name for name in app if not name.startswith("-")):
        places, flags = [], []
        for one in app[name].assemble_argument_collection(default_parameter=app.default_parameter):
            is_flag = one.field_info.kind is one.field_info.KEYWORD_ONLY
            for word in one.names if is_flag else [one.field_info.name.upper()]:
                if one.show:
                    (flags if is_flag else places).append(word if one.required else f"[{word}]")
        yield f"command {name}", [*places, "*", *flags]


def _declared(prefix, root):
    for path, shape in root.declared():
        yield (name := f"{prefix} {'.'.join(path)}"), []
        for choice in (choice for one in shape.alternatives() for choice in one.choices):
            yield f"{name} = {choice}", []


def public_names():
    """Each name, with its arguments."""
    names = dict(_python_names()) | dict(_commands())
    names |= _declared("setting", shape_of(Settings))
    names |= _declared("change", shape_of(Change))
    for kind, policy in KINDS.items():
        needed = [key for key, field in policy.model_fields.items() if field.is_required()]
        names[f"policy {kind}"] = [
            "*",
            *(k if k in needed else f"[{k}]" for k in policy.model_fields),
        ]
        names |= (pair for pair in _declared(f"policy {kind}", shape_of(policy)) if "=" in pair[0])
    for model in map(model_named, REGISTRY):
        names |= _declared(f"parameter {model.name}", model.shape)
        names |= {f"policy {kind} in {model.name}": [] for kind in model.policies}
        for name, output in model.results.items():
            by = f" by {', '.join(output.dims)}" if output.dims else ""
            names[f"output {model.name} {name}{by}"] = []
    return names | {f"example {name}": [] for name in example_names()}


def listed_names():
    lines = LISTING.read_text(encoding="utf-8").splitlines()
    parts = (line.partition(" <- ") for line in lines if not line.startswith("#"))
    return {name: arguments.split() for name, _arrow, arguments in parts}


def breaks(promised, present):
    """What would stop a call that worked when the names were pinned."""

    def places(words):
        return [word.strip("[]") for word in words[: [*words, "*"].index("*")]]

    for name, old in promised.items():
        if (new := present.get(name)) is None:
            yield f"{name} is gone"
            continue
        for word in (word.strip("[]") for word in old if word != "*"):
            if word not in new and f"[{word}]" not in new:
                yield f"{name} has lost {word}"
        for word in new:
            if word != "*" and not word.startswith("[") and word not in old:
                yield f"{name} now requires {word}"
        if places(new)[: len(places(old))] != places(old):
            yield f"{name} takes its arguments in another order"


def yearly_results(example):
    return halieut.compare(halieut.load(example).edit(replicates=1, detail="yearly")).annual


def _pin_files(model, folder):
    """The model's example with most variants, and two years of its first and last options."""
    examples = [one for one in halieut.examples().values() if one.model == model]
    scenario = max(examples, key=lambda one: len(one.variants))
    ends = dict.fromkeys([scenario.variants[0], scenario.variants[-1]])
    short = (scenario.variant(name).edit(years=2, replicates=1, detail="yearly") for name in ends)
    result = halieut.compare(*short)
    (folder / "out").mkdir(parents=True)
    for name, content in {"scenario.toml": scenario, "out/scenario.toml": result.scenario}.items():
        (folder / name).write_text(to_toml(content), encoding="utf-8", newline="\n")
    halieut.new(scenario, folder / "scenario.xlsx")
    write_netcdf(result, folder / "out" / "results.nc")
    write_csv(result.annual, folder / "out" / "annual.csv")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--overwrite", action="store_true", help="pin files and names anew, breaking the promises"
    )
    parser.add_argument(
        "--refresh-baselines", action="store_true", help="accept the examples' present results"
    )
    options = parser.parse_args()
    names = public_names()
    if LISTING.exists() and not options.overwrite and (broken := [*breaks(listed_names(), names)]):
        sys.exit("\n".join(broken))
    BASELINES.mkdir(parents=True, exist_ok=True)
    lines = (f"{name} <- {' '.join(words)}" if words else name for name, words in names.items())
    LISTING.write_text(_HEADING + "\n".join(sorted(lines)) + "\n", encoding="utf-8", newline="\n")
    for model in REGISTRY:
        if options.overwrite or not (PINNED / model).exists():
            with tempfile.TemporaryDirectory() as scratch:
                _pin_files(model, Path(scratch))
                shutil.copytree(scratch, PINNED / model, dirs_exist_ok=True)
            print("pinned", model, flush=True)
    for example in example_names():
        if options.refresh_baselines or not (BASELINES / f"{example}.csv").exists():
            text = yearly_results(example).to_csv(
                index=False, float_format="%.8g", lineterminator="\n"
            )
            (BASELINES / f"{example}.csv").write_text(text, encoding="utf-8", newline="\n")
            print("baseline of", example, flush=True)


if __name__ == "__main__":
    with halieut.language("en"):
        main()
