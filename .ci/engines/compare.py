"""Compares the rows that engines give for `elucid sql` with the answers of `elucid query`."""

import argparse
import csv
import json
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import cases
import engines
import generator
from cases import Case
from engines import Engine, Row, ScriptError


@dataclass(frozen=True)
class Trial:
    """An engine, and how much it is asked. A query costs Spark seconds."""

    start: Callable[[Path], AbstractContextManager[Engine]]
    random_cases: int
    # Whether each query is also run with `--completed`.
    both_ways: bool = True


TRIALS = {
    "duckdb": Trial(engines.start_duckdb, random_cases=100),
    "postgresql": Trial(engines.start_postgresql, random_cases=40),
    "spark": Trial(engines.start_spark, random_cases=8, both_ways=False),
}


class Mismatch(Exception):
    """The script does not do what `elucid query` does."""


@dataclass(frozen=True)
class Question:
    binary: Path
    kb: Path
    query: str

    def ask(self, command: str, *flags: str) -> subprocess.CompletedProcess[str]:
        arguments = [str(self.binary), command, str(self.kb), "--logic", "el", "--query", self.query, *flags]
        return subprocess.run(arguments, capture_output=True, text=True, timeout=120, check=False)


def moment(time: object) -> str:
    """One spelling for a time, however coarse it is."""
    text = "" if time is None else str(time).replace(" ", "T")
    is_date = "-" in text[1:]
    return text + "0000-01-01T00:00:00"[len(text) :] if is_date else text


def normal(rows: list[Row]) -> Counter[Row]:
    return Counter((*row[:-2], moment(row[-2]), moment(row[-1])) for row in rows)


def answers(report: str) -> list[Row]:
    found = json.loads(report)["answers"]
    return [(*answer["bindings"], *map(moment, interval)) for answer in found for interval in answer["intervals"]]


def check(engine: Engine, case: Case, question: Question, flags: list[str]) -> str:
    """Raises a Mismatch, or else says how the two agree."""
    expected = question.ask("query", "--format", "json")
    script = question.ask("sql", *flags)
    if script.returncode:
        if case.may_be_refused and "--completed" in script.stderr and "--completed" not in flags:
            return "need --completed"
        if script.returncode == expected.returncode and (case.may_be_refused or case.error):
            return "refused by both"
        raise Mismatch(f"sql: {script.stderr}")

    is_inconsistent = expected.returncode == 1
    error = "inconsistent" if is_inconsistent else None if "--completed" in flags else case.error
    try:
        rows = engine.run(script.stdout)
    except ScriptError as problem:
        if error and error in str(problem):
            return "fail as they should"
        raise Mismatch(str(problem)[:1000]) from None
    if error or expected.returncode:
        raise Mismatch(f"the script gives rows, but should fail: {error or expected.stderr}")

    wanted = normal(answers(expected.stdout))
    got = normal(rows)
    if got != wanted:
        raise Mismatch(f"missing {list(wanted - got)[:5]}, extra {list(got - wanted)[:5]}")
    return "give the same rows" if rows else "give none"


def write(case: Case, folder: Path) -> Path:
    if isinstance(case.kb, Path):
        return case.kb
    for table in case.tables:
        with (folder / table.file).open("w", newline="") as file:
            csv.writer(file).writerows([table.header, *table.rows])
    (folder / "case.kb").write_text(case.kb + "\n")
    return folder / "case.kb"


def run(dialect: str, binary: Path, chosen: list[Case]) -> Counter[str]:
    trial = TRIALS[dialect]
    ways = [[], ["--completed"]] if trial.both_ways else [[]]
    outcomes: Counter[str] = Counter()
    with (
        tempfile.TemporaryDirectory() as folder,
        tempfile.TemporaryDirectory() as scratch,
        trial.start(Path(scratch)) as engine,
    ):
        for case in chosen:
            kb = write(case, Path(folder))
            for table in case.tables:
                engine.load(table)
            for query, way in product(case.queries, ways):
                try:
                    outcomes[check(engine, case, Question(binary, kb, query), ["--dialect", dialect, *way])] += 1
                except Mismatch as mismatch:
                    outcomes["failed"] += 1
                    print(f"--- {dialect} {case.name} {' '.join(way)}\n{case.kb}\n{query}\n{mismatch}", flush=True)
    print(f"{dialect}: " + ", ".join(f"{count} {outcome}" for outcome, count in outcomes.most_common()), flush=True)
    return outcomes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", type=Path, default=Path("target/debug/elucid"), help="the elucid to test")
    parser.add_argument("--seed", type=int, default=0, help="that of the first random case")
    parser.add_argument("--cases", type=int, help="how many random cases each engine gets")
    parser.add_argument("--only", default="", help="run only the cases whose name starts so")
    parser.add_argument("engines", nargs="*", default=list(TRIALS), help=", ".join(TRIALS))
    arguments = parser.parse_args()
    if unknown := set(arguments.engines) - set(TRIALS):
        parser.error(f"no such engine: {', '.join(unknown)}")
    if not arguments.bin.is_file():
        parser.error(f"there is no {arguments.bin}: run cargo build")
    # An exception stops the engine on its way out.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("terminated"))

    outcomes: Counter[str] = Counter()
    for dialect in arguments.engines:
        count = TRIALS[dialect].random_cases if arguments.cases is None else arguments.cases
        every = cases.fixed() + [generator.case(arguments.seed + number) for number in range(count)]
        chosen = [case for case in every if case.name.startswith(arguments.only)]
        outcomes += run(dialect, arguments.bin.resolve(), chosen)

    failed = outcomes.pop("failed", 0)
    print(f"{outcomes.total()} passed, {failed} failed")
    sys.exit(1 if failed or not outcomes else 0)


if __name__ == "__main__":
    main()
