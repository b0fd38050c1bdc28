"""Feed a reader with damaged files. All but a result or a prompt InputError is a fault.

    python tools/fuzz.py scenario --minutes 10

The first input to show each fault is written to `--out`. A seed always gives the same inputs.
"""

import argparse
import copy
import csv
import datetime
import io
import multiprocessing
import random
import re
import shutil
import sys
import tempfile
import time
import tomllib
import traceback
import zipfile
from collections import Counter
from contextlib import suppress
from functools import cache
from pathlib import Path
from xml.sax.saxutils import escape

import xlsxwriter

import halieut
from halieut.assessment.reading import Layout, read_series
from halieut.core.policies import KINDS
from halieut.core.scenario import KEYS
from halieut.files.examples import FOLDER, example_file, example_names
from halieut.files.scenario_writer import to_toml, to_workbook
from halieut.files.tables import read_tables
from halieut.files.toml_values import inline
from halieut.models import REGISTRY

SLOW_SECONDS, STUCK_SECONDS, MEMORY = 5, 120, 2 << 30
NUMBERS = [0, 1, -1, 2, 13, 366, 0.5, -0.0, 1e-320, 1e15, 1e308, 2**63, 10**400, 10**9, 1000]
NUMBERS += [float("nan"), float("inf")]
TEXTS = ["", " ", "*", ".", "a.b", '"', "*.*", "\0", "\n", "é", "²", "٣", "{x}", "%s", "=1/0", "0"]
TEXTS += ["02-29", "13-01", "1,234", "1 234,5", "1e999", "NA", "total", "5%", "[", "[[1]]", "{}"]
TEXTS += ["→", "→ x", "..", "x.csv", "x.nc", "a:b", "x" * 5000, "9" * 5000, "a." * 500, "-1", "1.0"]
OTHERS = [True, [], {}, [[]], [{}], [0], [[0, 0], [0, 0]], {"*": 1}, {"en": 1}, {"file": ""}]
OTHERS += [datetime.date(2020, 1, 1), datetime.time(1, 2)]
WORDS = [
    *KEYS,
    *KINDS,
    *REGISTRY,
    "extends",
    "model",
    "variants",
    "set",
    "multiply",
    "year",
    "step",
]


def damaged_bytes(content, dice):
    at, size = dice.randint(0, len(content)), dice.choice([1, 1, 2, 4, 40])
    other = dice.randint(0, len(content))
    pieces = [
        b"",
        dice.randbytes(size),
        bytes([dice.choice(b"\0\xff\x7f\r\n\t;,\"'[]{}=.- <>")]) * size,
        content[other : other + size],
        content[at : at + size] * dice.choice([2, 1000]),
        str(dice.choice(NUMBERS + TEXTS)).encode(),
    ]
    rest = content[at + dice.choice([0, size, size]) :] if dice.random() < 0.95 else b""
    return content[:at] + dice.choice(pieces) + rest


def places(node, path=()):
    if isinstance(node, dict | list):
        for key in node if isinstance(node, dict) else range(len(node)):
            yield node, key, (*path, key)
            yield from places(node[key], (*path, key))


def damage_document(document, dice):
    """Change, rename, move or remove a key, or name it where a parameter's name is taken."""
    every = list(places(document))
    shallow = [place for place in every if len(place[2]) <= dice.randint(1, 6)] or every
    (parent, key, _path), (donor, given, path) = dice.choice(shallow), dice.choice(every)
    odd = dice.choice(dice.choice([NUMBERS, NUMBERS, TEXTS, OTHERS, WORDS, [donor[given]]]))
    odd = copy.deepcopy(odd)
    keys = [str(k + 1) if isinstance(k, int) else k for k in path[1:]]
    name = ".".join(dice.choice(["*", *TEXTS[:12]]) if dice.random() < 0.05 else k for k in keys)
    match dice.randrange(9):
        case 0:
            del parent[key]
        case 1 if isinstance(parent, dict):
            word = dice.choice(dice.choice([TEXTS, WORDS, [str(given)]]))
            parent[word] = parent.pop(key) if dice.random() < 0.5 else odd
        case 1:
            parent += [copy.deepcopy(parent[key])] * dice.choice([1, 300])
        case 2:
            document["changes"] = [{"year": 2, dice.choice(["set", "multiply"]): {name: odd}}]
        case 3:
            keys = dice.choice([{"remove": [name]}, {"parameters": {name: odd}}])
            document["variants"] = {dice.choice(TEXTS + WORDS): keys}
        case 4:
            law = dice.choice(["normal({}, {})", "uniform({}, {})", "lognormal({}, {})", "{},{}"])
            document["uncertain"] = [f"{name}={law.format(odd, dice.choice(NUMBERS))}"]
        case 5 | 6 if type(donor[given]) in (int, float):
            donor[given] = dice.choice(NUMBERS)
        case _:
            parent[key] = odd


@cache
def examples():
    """Each with two variants at most, since more only take longer to read."""
    small = []
    for name in example_names():
        document = tomllib.loads(to_toml(halieut.load(name)))
        document["variants"] = dict(list(document.get("variants", {}).items())[:2])
        small.append(document)
    return small


def scenario_input(dice):
    if dice.random() < 0.2:
        return damaged_bytes(example_file(dice.choice(example_names())).read_bytes(), dice)
    document = copy.deepcopy(dice.choice(examples()))
    for _ in range(dice.choice([1, 1, 2, 3])):
        damage_document(document, dice)
    return "".join(inline({k: v}, 1e9)[1:-1] + "\n" for k, v in document.items()).encode()


def damaged_cell(xml, dice):
    """Give a cell an odd value or another cell's, or remove it."""
    cells = list(re.finditer(rb'<c r="(\w+)"([^>/]*)>.*?</c>', xml))
    if not cells:
        return xml
    cell, other = dice.choice(cells), dice.choice(cells)
    text = escape(dice.choice(TEXTS + WORDS).replace("\0", "_x0000_"))
    new = dice.choice(
        [
            f'<c r="@"><v>{dice.choice(NUMBERS)}</v></c>',
            f'<c r="@" s="{dice.randrange(30)}"><v>{dice.choice(NUMBERS)}</v></c>',
            f'<c r="@" t="inlineStr"><is><t>{text}</t></is></c>',
            f'<c r="@" t="s"><v>{dice.randrange(200)}</v></c>',
            f'<c r="@" t="{dice.choice("bed")}"><v>{dice.choice(["1", "2020-02-01"])}</v></c>',
            other[0].decode(errors="replace").replace(other[1].decode(), "@", 1),
            "",
        ]
    )
    return xml[: cell.start()] + new.encode().replace(b"@", cell[1], 1) + xml[cell.end() :]


def damaged_workbook(content, dice):
    if not content.startswith(b"PK") or dice.random() < 0.05:
        return damaged_bytes(content, dice)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    sheets = [name for name in parts if "worksheets/sheet" in name]
    for _ in range(dice.choice([1, 1, 2, 4])):
        name, kind = dice.choice(list(parts)), dice.random()
        if kind < 0.7 and sheets:
            name = dice.choice(sheets)
            parts[name] = damaged_cell(parts[name], dice)
        elif kind < 0.9 and (values := list(re.finditer(rb'="([^"]*)"', parts[name]))):
            start, end = dice.choice(values).span(1)
            odd = dice.choice([*NUMBERS, "", "A0", "XFD1048576", "A1:XFD1048576", "x" * 5000])
            parts[name] = parts[name][:start] + str(odd).encode() + parts[name][end:]
        else:
            parts[name] = damaged_bytes(parts[name], dice)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, part in parts.items():
            archive.writestr(zipfile.ZipInfo(name), part)
    return packed.getvalue()


@cache
def workbooks():
    return [to_workbook(halieut.load(document)) for document in examples()]


def workbook_input(dice):
    return damaged_workbook(dice.choice(workbooks()), dice)


def table_input(dice):
    if dice.random() < 0.05:
        content = (Path(__file__).parent.parent / "tests" / "tables" / "kayar.xls").read_bytes()
        at = dice.randrange(len(content))
        return content[:at] + dice.randbytes(2) + content[at + 2 :]
    file = dice.choice(sorted(FOLDER.glob("*/*.csv")))
    rows = list(csv.reader(file.read_text(encoding="utf-8").splitlines()))
    for _ in range(dice.choice([0, 1, 2, 6])):
        row = dice.choice([rows[0], dice.choice(rows)])
        at = dice.randint(0, len(row))
        odd = str(dice.choice(dice.choice([NUMBERS, TEXTS, dice.choice(rows) or [""]])))
        match dice.randrange(6):
            case 0:
                rows.insert(dice.randint(0, len(rows)), dice.choice([[], [odd], row[:]]))
            case 1:
                rows = [list(column) for column in zip(*filter(None, rows), strict=False)] or rows
            case 2:
                rows = rows[: dice.randint(1, 3)]
            case _:
                row[at : at + dice.choice([0, 1, 1, 1])] = dice.choice([[odd], [odd], []])
    if dice.random() < 0.15:
        packed = io.BytesIO()
        with xlsxwriter.Workbook(packed, {"in_memory": True}) as book:
            book.set_properties({"created": datetime.datetime(2020, 1, 1)})
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        return damaged_workbook(packed.getvalue(), dice)
    cut = dice.choice([",", ",", ";", "\t", "|", " ", "   "])
    text = dice.choice(["\n", "\r\n", "\r"]).join(cut.join(row) for row in rows)
    content = text.encode(dice.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]), "replace")
    return damaged_bytes(content, dice) if dice.random() < 0.4 else content


def read_scenario(content, folder):
    (folder / "input").write_bytes(content)
    scenario = halieut.load(folder / "input")
    return scenario.warnings, to_toml(scenario)


def read_table(content, folder):
    """As a table, as the data of an assessment, and as a scenario's linked table."""
    file = folder / "input.csv"
    file.write_bytes(content)
    for table in read_tables(file).values():
        for row in range(min(len(table.rows), 50)):
            for column in range(min(len(table.columns), 50)):
                with suppress(halieut.InputError):
                    table.number(row, column)
    with suppress(halieut.InputError):
        read_series([file], Layout())
    coast = (folder / "scenario.toml").read_text(encoding="utf-8")
    for name, word in {"sites": b"latitude", "links": b"from", "movement": b"site"}.items():
        if word in content:
            return read_scenario(coast.replace(f"{name}.csv", file.name).encode(), folder)
    return None


READERS = {
    "scenario": (scenario_input, read_scenario),
    "workbook": (workbook_input, read_scenario),
    "table": (table_input, read_table),
}


def working_folder(parent):
    """It holds the tables that an example links to."""
    return shutil.copytree(FOLDER / "illustrative-coast", parent / "coast")


def outcome(reader, content, folder):
    """Either "read", "refused", or the fault and its place."""
    start = time.process_time()
    try:
        READERS[reader][1](content, folder)
        verdict = "read"
    except halieut.InputError:
        verdict = "refused"
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        ours = [frame for frame in frames if Path(frame.filename).is_relative_to(FOLDER.parent)]
        last = (ours or frames)[-1]
        return f"{type(error).__name__} in {Path(last.filename).name}, line {last.lineno}"
    return verdict if time.process_time() - start < SLOW_SECONDS else "slow"


def serve(reader, pipe, folder):
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    while True:
        pipe.send(outcome(reader, pipe.recv(), folder))


def outcomes(reader, seed, folder):
    """Inputs are read in another process, since one may hang or abort it."""
    context, dice = multiprocessing.get_context("spawn"), random.Random(seed)
    while True:
        pipe, other_end = context.Pipe()
        worker = context.Process(target=serve, args=(reader, other_end, folder), daemon=True)
        worker.start()
        other_end.close()
        verdict = ""
        try:
            while verdict not in ("stuck", "aborted"):
                pipe.send(content := READERS[reader][0](dice))
                try:
                    verdict = pipe.recv() if pipe.poll(STUCK_SECONDS) else "stuck"
                except (EOFError, ConnectionError):
                    verdict = "aborted"
                yield content, verdict
        finally:
            worker.kill()
            worker.join()


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("reader", choices=READERS)
    parser.add_argument("--minutes", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--out", type=Path, default=Path("halieut-results", "faults"))
    options = parser.parse_args()
    counts, end = Counter(), time.monotonic() + 60 * options.minutes
    with tempfile.TemporaryDirectory() as scratch:
        folder = working_folder(Path(scratch))
        for content, verdict in outcomes(options.reader, options.seed, folder):
            counts[verdict] += 1
            is_new = counts[verdict] == 1 or verdict in ("slow", "stuck", "aborted")
            if is_new and verdict not in ("read", "refused"):
                file = options.out / f"{options.reader}-{options.seed}-{counts.total()}"
                file.parent.mkdir(parents=True, exist_ok=True)
                file.write_bytes(content)
                print(f"{file}: {verdict}", flush=True)
            if time.monotonic() > end:
                break
    print(f"{counts.total()} inputs:", dict(counts))
    return bool(counts.keys() - {"read", "refused"})


if __name__ == "__main__":
    sys.exit(main())
