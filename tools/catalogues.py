"""Bring the French catalogues up to date with the source: `python tools/catalogues.py`.

A source file's messages go to the `fr.po` of its own folder, or of the nearest above it. A message
that another catalogue already translates is copied; the rest are listed, to be filled in.
"""

import ast
import io
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

PACKAGE = Path(__file__).parent.parent / "src" / "halieut"
_HEADER = 'msgid ""\nmsgstr ""\n"Language: fr\\n"\n"Content-Type: text/plain; charset=utf-8\\n"\n\n'


def _messages(source: Path) -> Iterator[str]:
    if source.suffix == ".html":
        entries = extract_from_file("jinja2.ext:babel_extract", source, {"_": None})
        yield from (str(entry[1]) for entry in entries)
        return
    # On Python 3.11, Babel's own reader misses the calls inside f-strings.
    for node in ast.walk(ast.parse(source.read_text(encoding="utf-8"))):
        match node:
            case ast.Call(ast.Name("_" | "N_"), [ast.Constant(str(message)), *_rest]):
                yield message


def messages_in_source() -> dict[Path, list[str]]:
    """The messages that each catalogue should hold."""
    found: dict[Path, dict[str, None]] = defaultdict(dict)
    for source in sorted(PACKAGE.rglob("*")):
        if source.suffix in (".py", ".html") and source.parent != PACKAGE:
            folder = next(parent for parent in source.parents if (parent / "__init__.py").exists())
            for message in _messages(source):
                found[folder / "fr.po"][message] = None
    return {path: list(messages) for path, messages in found.items()}


def translations(path: Path) -> dict[str, str]:
    if not path.exists():
        return {}
    with path.open("rb") as file:
        return {str(message.id): str(message.string) for message in read_po(file) if message.id}


def write(path: Path, french: dict[str, str]) -> None:
    catalogue = Catalog(locale="fr")
    for message in sorted(french):
        catalogue.add(message, french[message]).flags.clear()
    content = io.BytesIO()
    write_po(content, catalogue, width=100, omit_header=True)
    path.write_bytes(_HEADER.encode() + content.getvalue().rstrip() + b"\n")


def main() -> None:
    known = {k: v for path in PACKAGE.rglob("fr.po") for k, v in translations(path).items() if v}
    for path, messages in messages_in_source().items():
        write(path, {message: known.get(message, "") for message in messages})
        for message in messages:
            if message not in known:
                print(f"{path.relative_to(PACKAGE)}: {message}")


if __name__ == "__main__":
    main()
