"""The three engines. Each lives in a scratch folder, and none listens beyond this machine."""

import csv
import io
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Protocol

import duckdb
import pyspark
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

from cases import Table

# As text, with an empty cell for NULL.
Row = tuple[str, ...]


class ScriptError(Exception):
    """The engine has rejected a script, or ended it."""


class Engine(Protocol):
    def load(self, table: Table) -> None:
        """Replaces any table of its name."""

    def run(self, script: str) -> list[Row]: ...


def as_text(cells: tuple[object, ...]) -> Row:
    return tuple("" if cell is None else str(cell) for cell in cells)


def quoted(name: str, quote: str = '"') -> str:
    return quote + name.replace(quote, quote * 2) + quote


class DuckDb:
    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self.connection = connection

    def load(self, table: Table) -> None:
        columns = ", ".join(f"{quoted(name)} {kind}" for name, kind in zip(table.header, table.types(), strict=True))
        cells = [[quoted(cell, "'") if cell else "NULL" for cell in row] for row in table.rows]
        rows = ", ".join(f"({', '.join(row)})" for row in cells)
        self.connection.execute(f"CREATE OR REPLACE TABLE {quoted(table.name)} ({columns})")
        self.connection.execute(f"INSERT INTO {quoted(table.name)} VALUES {rows}")

    def run(self, script: str) -> list[Row]:
        try:
            return [as_text(row) for row in self.connection.execute(script).fetchall()]
        except duckdb.Error as error:
            raise ScriptError(error) from None


@contextmanager
def start_duckdb(scratch: Path) -> Iterator[Engine]:
    with duckdb.connect(config={"autoinstall_known_extensions": False, "temp_directory": str(scratch)}) as connection:
        yield DuckDb(connection)


class PostgreSql:
    """Driven through psql, as a user would."""

    def __init__(self, psql: Path, socket_folder: Path) -> None:
        self.command = [str(psql), "-X", "-q", "-t", "--csv", "-h", str(socket_folder), "-U", "elucid", "postgres"]

    def load(self, table: Table) -> None:
        kinds = ["DOUBLE PRECISION" if kind == "DOUBLE" else kind for kind in table.types()]
        columns = ", ".join(f"{quoted(name.lower())} {kind}" for name, kind in zip(table.header, kinds, strict=True))
        rows = io.StringIO()
        csv.writer(rows, lineterminator="\n").writerows(table.rows)
        name = quoted(table.name)
        self.run(
            f"DROP TABLE IF EXISTS {name}; CREATE TABLE {name} ({columns});\n"
            f"COPY {name} FROM STDIN (FORMAT csv);\n{rows.getvalue()}\\.\nANALYZE {name};"
        )

    def run(self, script: str) -> list[Row]:
        command = [*self.command, "-v", "ON_ERROR_STOP=1"]
        done = subprocess.run(command, input=script, capture_output=True, text=True, env=without("PG"), check=False)
        if done.returncode:
            raise ScriptError(done.stderr)
        return [tuple(row) for row in csv.reader(io.StringIO(done.stdout))]


def without(prefix: str) -> dict[str, str]:
    """The environment, less the variables that could point an engine at somebody's own server."""
    return {name: value for name, value in os.environ.items() if not name.startswith(prefix)}


@contextmanager
def start_postgresql(scratch: Path) -> Iterator[PostgreSql]:
    packaged = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    programs = (packaged[-1] if packaged else Path(shutil.which("initdb") or "initdb")).parent
    # The server will not run as root.
    user = "postgres" if os.geteuid() == 0 else None
    if user:
        shutil.chown(scratch, user)

    def call(program: str, *arguments: str) -> None:
        command = [str(programs / program), "-D", str(scratch / "data"), *arguments]
        subprocess.run(command, user=user, cwd=scratch, env=without("PG"), stdout=subprocess.DEVNULL, check=True)

    call("initdb", "--username=elucid", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync")
    settings = f"-c listen_addresses='' -c unix_socket_directories='{scratch}' -c fsync=off"
    call("pg_ctl", "start", "--wait", "--log", str(scratch / "log"), "--options", settings)
    try:
        yield PostgreSql(programs / "psql", scratch)
    finally:
        call("pg_ctl", "stop", "--mode=immediate")


class Spark:
    def __init__(self, session: SparkSession) -> None:
        self.session = session

    def load(self, table: Table) -> None:
        kinds = [{"TEXT": "STRING", "TIMESTAMP": "TIMESTAMP_NTZ"}.get(kind, kind) for kind in table.types()]
        columns = ", ".join(
            f"CAST(CAST(col{position} AS STRING) AS {kind}) AS {quoted(name, '`')}"
            for position, (name, kind) in enumerate(zip(table.header, kinds, strict=True), 1)
        )
        # As bytes, which need no quoting.
        cells = [[f"X'{cell.encode().hex()}'" if cell else "NULL" for cell in row] for row in table.rows]
        rows = ", ".join(f"({', '.join(row)})" for row in cells)
        self.run(f"CREATE OR REPLACE TEMPORARY VIEW {quoted(table.name, '`')} AS SELECT {columns} FROM VALUES {rows}")

    def run(self, script: str) -> list[Row]:
        try:
            return [as_text(row) for row in self.session.sql(script).collect()]
        except PySparkException as error:
            raise ScriptError(error) from None


@contextmanager
def start_spark(scratch: Path, master: str = "local-cluster[2,1,1024]") -> Iterator[Spark]:
    """By default with two executors, each a process of its own."""
    # The master and the workers serve status pages whatever the settings, but on SPARK_LOCAL_IP only.
    # The workers keep their files below the home folder.
    home = scratch / "home"
    home.mkdir()
    for part in Path(pyspark.__file__).parent.iterdir():
        (home / part.name).symlink_to(part)
    os.environ.update(SPARK_HOME=str(home), SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    os.environ.update(SPARK_SCALA_VERSION="2.13", SPARK_LOCAL_DIRS=str(scratch))

    # Sessions are too short for the optimising compiler to pay.
    java_options = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
    settings: dict[str, bool | float | int | str | None] = {
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": False,
        "spark.master.rest.enabled": False,
        "spark.ui.showConsoleProgress": False,
        "spark.log.level": "OFF",
        "spark.driver.extraJavaOptions": java_options,
        "spark.executor.extraJavaOptions": java_options,
        "spark.sql.shuffle.partitions": 2,
        "spark.sql.warehouse.dir": str(scratch / "warehouse"),
    }
    session = SparkSession.builder.master(master).config(map=settings).getOrCreate()
    try:
        yield Spark(session)
    finally:
        # The driver's process ends with this one.
        session.stop()
