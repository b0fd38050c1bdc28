"""Cut a text file into cells: at semicolons, tabs, bars, commas or runs of spaces."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice, pairwise

from halieut.core.errors import InputError
from halieut.core.messages import _
from halieut.files.tables.grid import Grid, Row, line_place, require_size, tidy
from halieut.files.tables.numbers import is_number, is_words

_DELIMITERS = ";\t|,"  # a comma may also be a decimal mark, so it comes last
_SAMPLE = 500
_QUOTED = re.compile(r'"[^"]*"')
# Cells of aligned text: between runs of spaces, or between single ones with a unit kept attached.
_WIDE = re.compile(r'"[^"]*"|[^ \t]+(?: [^ \t"]+)*')
_NARROW = re.compile(r'"[^"]*"|[^ \t]+(?: [(\[][^)\]]*[)\]])?')

Tokens = list[re.Match[str]]


def _delimiter(text: str) -> str:
    """The mark that cuts the most lines; a space if none does."""
    lines = [line for line in _QUOTED.sub("x", text[:200_000]).split("\n") if line.strip()]
    lines = [re.sub(r"[ \t]*([,;])[ \t]*(?=[^ \t])", r"\1", line) for line in lines[:_SAMPLE]]
    cut = {mark: [line for line in lines if mark in line] for mark in _DELIMITERS}
    spaced = [
        line for line in lines if len(words := line.split()) > 1 and not any(map(is_words, words))
    ]
    # Commas are decimal marks if they cut no line of names, or cut rows of numbers badly.
    cuts_names = any(re.search(r"[^0-9],|,[^0-9]|^,", line) for line in cut[","])
    badly_cut = sum("," in line and any(map(is_words, line.strip().split(","))) for line in spaced)
    if not cuts_names or 2 * badly_cut >= len(cut[","]):
        cut[","] = []
    most = max(map(len, cut.values()))
    if most < max(min(2, len(lines)), len(spaced) / 2):
        return " "
    mark = next(mark for mark in _DELIMITERS if len(cut[mark]) >= 0.6 * most)
    widths = {line.count("\t") for line in cut["\t"]}
    if mark == "\t" and len(widths) > 1:
        # Tabs typed to line up the columns, as many as it took.
        filled = {len(re.split(r"\t+", line.strip())) for line in cut["\t"]}
        return " " if len(filled) == 1 else mark
    return mark


def _separated_rows(text: str, delimiter: str, source: str) -> Iterator[Row]:
    # Python's reader refuses spaces between a closing quote and the delimiter.
    text = re.sub(rf'" +(?={re.escape(delimiter)}|$)', '"', text, flags=re.MULTILINE)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            yield Row(line, tuple(map(tidy, cells)))
            line = reader.line_num + 1
    except csv.Error:
        cause = _("A quote is not closed, or is out of place.")
        raise InputError(cause, source=line_place(source, line)) from None


def _word(token: re.Match[str]) -> str:
    return str(tidy(token[0].strip('"')))


def _is_data(line: str) -> bool:
    words = [_word(token) for token in _NARROW.finditer(line)]
    return any(map(is_number, words)) and 2 * sum(map(is_words, words)) <= len(words)


def _tokens(line: str, *, wide: bool) -> Tokens:
    """A run of numbers that is not one number with its thousands set off is cut anyway."""
    if not wide:
        return list(_NARROW.finditer(line))
    tokens: Tokens = []
    for token in _WIDE.finditer(line):
        is_run = is_words(token[0]) and not any(map(is_words, token[0].split(" ")))
        tokens += _NARROW.finditer(line, *token.span()) if is_run else [token]
    return tokens


def _placed(tokens: Tokens, spans: list[tuple[int, int]]) -> list[str] | None:
    """Put the values of a row with gaps in the columns that they lie under, if that is clear."""
    cells = [""] * len(spans)
    for token in tokens:
        under = [i for i, (a, b) in enumerate(spans) if token.start() < b and a < token.end()]
        if len(under) != 1 or cells[under[0]]:
            return None
        cells[under[0]] = _word(token)
    return cells


def _aligned_rows(text: str) -> Iterator[Row]:
    lines = text.expandtabs().split("\n")
    data = list(islice((i for i, line in enumerate(lines) if _is_data(line)), _SAMPLE))
    above = [i for i in range(data[0] if data else 1) if re.search(r"[^\W\d_]", lines[i])]
    header = lines[above[-1]] if above else ""
    # Take the way of cutting under which most rows are as long as the line of names.
    ways = [(names, values) for values in (True, False) for names in (True, False)]
    cut = {w: [_tokens(lines[i], wide=w) for i in data] for w in (True, False)}

    def fit(way: tuple[bool, bool]) -> tuple[int, int]:
        ends = {name.end() for name in _tokens(header, wide=way[0])}
        count = len(ends)
        # A row with gaps is whole too, if each of its values ends where a name does.
        counts = [count if {t.end() for t in row} <= ends else len(row) for row in cut[way[1]]]
        whole, longer = counts.count(count), sum(length > count for length in counts)
        if counts.count(count + 1) == len(counts):  # R's row names
            return 0, count
        return (whole - longer if count > 1 else -len(counts) - 1), count

    wide_names, wide_values = max(ways, key=fit)
    rows = [_tokens(line, wide=wide_names if line == header else wide_values) for line in lines]
    names = _tokens(header, wide=wide_names)
    whole = [names, *(rows[i] for i in data if len(rows[i]) == len(names))]
    spans = [
        (min(token.start() for token in column), max(token.end() for token in column))
        for column in zip(*whole, strict=True)
    ]
    is_aligned = "  " in text and all(left[1] < right[0] for left, right in pairwise(spans))
    for index, (line, tokens) in enumerate(zip(lines, rows, strict=True)):
        cells = [_word(token) for token in tokens]
        if not _is_data(line) and cells and is_words(cells[0]) and line != header:
            is_row = len(cells) == len(names) and index > min(data or [0])
            cells = cells if is_row or not data else [line.strip()]
        elif is_aligned and 0 < len(tokens) < len(names):
            cells = _placed(tokens, spans) or cells
        yield Row(index + 1, tuple(cells))


def text_grid(text: str, source: str) -> Grid:
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        cause = _("This is a web page or XML, not a table. Open it and save it as xlsx or CSV.")
        raise InputError(cause, source=source)
    if declared := re.match(r'"?sep=([^\n"])"?[;,\t]*(?=\n)', text, re.IGNORECASE):  # for Excel
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = _delimiter(text)
    cuts = len(text.split()) if delimiter == " " else text.count(delimiter)
    require_size(cuts + text.count("\n"), source)
    rows = _aligned_rows(text) if delimiter == " " else _separated_rows(text, delimiter, source)
    quoted = frozenset(i for i, line in enumerate(text.split("\n"), 1) if line.startswith('"'))
    return Grid(source, list(rows), delimiter, quoted_lines=quoted)
