"""What the engines are asked: the samples, awkward names, and the rules for rows and calendars."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

SAMPLES = Path(__file__).resolve().parents[2] / "sample-kbs"

ColumnType = Literal["TEXT", "BIGINT", "DOUBLE", "DATE", "TIMESTAMP"]

SPELLINGS: dict[ColumnType, str] = {
    "BIGINT": r"0|-?[1-9]\d{0,17}",
    "DOUBLE": r"-?(0|[1-9]\d*)(\.\d+)?",
    "DATE": r"\d{4}-\d\d-\d\d",
    "TIMESTAMP": r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d",
}


@dataclass(frozen=True)
class Table:
    """The rows of one file, in which an empty cell is NULL."""

    file: str
    header: list[str]
    rows: list[list[str]]

    @property
    def name(self) -> str:
        return Path(self.file).name.split(".")[0].lower()

    def types(self) -> list[ColumnType]:
        """The first type that holds all cells of each column."""

        def natural(cells: list[str]) -> ColumnType:
            for name, spelling in SPELLINGS.items():
                if cells and all(re.fullmatch(spelling, cell) for cell in cells):
                    return name
            return "TEXT"

        return [natural([row[column] for row in self.rows if row[column]]) for column in range(len(self.header))]


@dataclass(frozen=True)
class Case:
    """A knowledge base, and queries whose scripts must give what `elucid query` gives."""

    name: str
    kb: str | Path
    queries: list[str]
    tables: list[Table] = field(default_factory=list)
    # Only a random case may have a cycle, for which `sql` points to `--completed`.
    may_be_refused: bool = False
    # What the scripts must fail with instead.
    error: str | None = None


def table(file: str, text: str) -> Table:
    header, *rows = csv.reader(line.strip() for line in text.strip().splitlines())
    return Table(file, header, rows)


def samples() -> Iterator[Case]:
    """The saved queries of each sample."""
    for path in sorted(SAMPLES.rglob("*.kb")):
        text = path.read_text()
        queries = re.findall(r"^(\w+)\(.*\) :=", text, re.MULTILINE)
        files = sorted(set(re.findall(r'^From "([^"]+?)\*?"', text, re.MULTILINE)))
        if queries and all(file.endswith(".csv") for file in files):
            tables = [table(file, (path.parent / file).read_text()) for file in files]
            yield Case(f"sample-{path.stem}", path, queries, tables)


AWKWARD = ["o'neil", "back\\", "\\'; DROP TABLE x; --", 'q"q', "${env:HOME}", "a,b", "/* é 名", "`t`", ":x $$ %_"]


def awkward_names() -> Iterator[Case]:
    """The same texts as individuals, codes, labels and values, in tables and in the script."""

    def name(text: str) -> str:
        return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"

    def string(text: str) -> str:
        return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'

    lines = [
        "Time: integer",
        'From "it\'s `odd`.csv": {who"s} Type has some {Select `1`} at {end}',
        'From "it\'s `odd`.csv": {who"s} note = {x\' --}',
        "'line\\nbreak' Type has some Ill at 3",
    ]
    for position, text in enumerate(AWKWARD):
        lines.append(f"{name('c' + text)} SubClassOf {'Ill' if position % 3 else 'Well'}")
        lines.append(f"{name('c' + text)} Label {string('label ' + text)}")
        lines.append(f"{name('s' + text)} Type has some {name('c' + text)} at {position}")
    rows = [["p" + text, "c" + text, str(position), text] for position, text in enumerate(AWKWARD)]
    notes = " or ".join(f"{{ note(?x) = {string(text)} }}" for text in AWKWARD[1:])
    queries = ["q(?select) := { has(?select, ?y), not Well(?y) }", f"q(?x) := {notes}"]
    odd = Table("it's `odd`.csv", ['who"s', "Select `1`", "end", "x' --"], rows)
    yield Case("awkward-names", "\n".join(lines), queries, [odd])

    # So many codes are packed into lists.
    codes = [f"{text}{number}" for text in AWKWARD for number in range(30)]
    lines = ['From "many.csv": {P} Type {CODE}'] + [f"{name(code)} SubClassOf Ill" for code in codes]
    rows = [[f"p{position}", code] for position, code in enumerate([*codes[::7], "other"])]
    yield Case("many-codes", "\n".join(lines), ["q(?x) := { Ill(?x) }"], [Table("many.csv", ["P", "CODE"], rows)])


def row_rules() -> Iterator[Case]:
    drugs = table(
        "drugs.csv",
        """
        P,CODE,START,STOP,DAYS,STATUS
        p1,1,2020-01-01,2020-01-09,3,done
        p2,1,2020-01-05,,30,
        p3,1,2020-01-05,2020-01-04,,done
        ,1,2020-01-01,2020-01-02,1,done
        p4,,2020-01-01,2020-01-02,1,done
        p5,2,,2020-02-01,2.5,done
        p6,1,unknown,2020-02-01,1,done
        p7,1,NA,NA,1,done
        p8,9,2020-01-31,-,-2,error
        p9,1,2020-03-01T23:30:00-08:00,n/a,,done
        """,
    )
    kb = """Time: day
Prefix: rx: <http://example.org/rx/>
From "drugs.csv": {P} Type takes some rx:{CODE} at {START}..{STOP}
From "drugs.csv" where {STATUS} != "error": {P} Type Supplied
    at {START}..{STOP} else {START} + {DAYS}d else {START} + 1w
From "drugs.csv" where {DAYS} >= 3 and {START} < 2020-01-03: {P} Type Long at {START}, {STOP}
From "drugs.csv" where {STATUS} in ("", "error"): {P} Type Doubtful at {START}..{START} + {DAYS}mo
rx:1 SubClassOf Drug
rx:2 SubClassOf Drug
"""
    queries = [
        "q(?x) := not { takes(?x, ?y), Drug(?y) }",
        "q(?x) := { takes(?x, ?y), not Drug(?y) } or { Long(?x) } or { Doubtful(?x) }",
        "q(?x) := { Supplied(?x) }",
    ]
    yield Case("skipped-rows", kb, queries, [drugs])

    labs = table(
        "labs.csv",
        """
        P,VALUE,DIP,DAY
        p1,13.2,-,1
        p1,9,++,4
        p2,high,+,1
        p3,-,,2
        p3,0389,-,3
        p4,1e1,NA,2
        p1,NA,,6
        p1,-,,5
        """,
    )
    kb = """Time: integer
From "labs.csv": {P} value = {VALUE} at {DAY}
From "labs.csv": {P} dip = {DIP} at {DAY}
From "labs.csv": {P} raw = "{VALUE}" at {DAY}
p5 value = 3 at 2
"""
    queries = [
        "q(?x) := latest[5] { value(?x) <= 10 }",
        'q(?x) := { value(?x) != "high" } or { raw(?x) = "9" }',
        'q(?x) := { dip(?x) != "+" }',
    ]
    yield Case("values", kb, queries, [labs])

    # A fraction is no time point, and a leading zero makes a code.
    ages = table("ages.csv", "P,VALUE\np1,13.2\np2,9\np3,0389\np4,high")
    kb = 'Time: integer\nFrom "ages.csv": {P} value = {VALUE}'
    yield Case("values-against-now", kb, ["q(?x) := { value(?x) <= now - 4 }"], [ages])

    births = table("births.csv", "P,BORN\np1,1951-03-14\np2,1980-01-01\np3,19510314\np4,19800101")
    kb = 'Time: day\nFrom "births.csv": {P} born = {BORN}'
    yield Case("compact-date", kb, ["q(?x) := { born(?x) < 19700101 }"], [births])

    links = table("links.csv", "A,B\nann,w1\nAnnie,Ward 2\nbob,w3")
    kb = """From "links.csv": {A} seenAt {B}
<http://example.org/ann> Label "Annie"
w2 Label "Ward 2"
w1 SameAs w3
"""
    yield Case("known-names", kb, ["q(?x, ?y) := { seenAt(?x, ?y) }"], [links])

    states = table("states.csv", "P,STATE,DAY\np1,Alive,1\np1,Dead,1\np2,Alive,2")
    kb = 'Time: integer\nFrom "states.csv": {P} Type {STATE} at {DAY}\nAlive DisjointWith Dead\nClass: Other'
    yield Case("inconsistent", kb, ["q(?x) := { Other(?x) }"], [states], error="inconsistent")

    dotted = table("dotted.csv", "P,DAY\np1,31.01.2024")
    kb = 'Time: day\nFrom "dotted.csv": {P} Type Seen at {DAY}'
    yield Case("foreign-date", kb, ["q(?x) := { Seen(?x) }"], [dotted], error="no ISO date")


def calendars() -> Iterator[Case]:
    """Each unit, around 1970 and at the ends of months."""
    moments = ["1969-12-28 23:59:58", "1960-02-29 12:30:00", "2000-03-31 00:00:01", "2023-01-30 07:08:09"]
    rows = [[f"p{position}", moment, moment[:10]] for position, moment in enumerate(moments)]
    for unit in ["day", "second", "week", "month", "minute", "hour", "year"]:
        kb = f"""Time: {unit}
From "moments.csv": {{P}} Type Seen at {{MOMENT}}, {{DAY}}
From "moments.csv": {{P}} born = {{MOMENT}}
"""
        age = "18y" if unit == "year" else "13mo"
        queries = [
            f"q(?x) := {{ Seen(?x) }} or {{ born(?x) <= now - {age} }}",
            "q(?x) := { born(?x) = now - 1y } or { born(?x) < 1969-12-28T23:59:58 }",
        ]
        yield Case(f"calendar-{unit}", kb, queries, [Table("moments.csv", ["P", "MOMENT", "DAY"], rows)])


def fixed() -> list[Case]:
    return [*awkward_names(), *row_rules(), *calendars(), *samples()]
