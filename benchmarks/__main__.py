"""Runs the benchmarks and prints one table. Progress goes to standard error."""

import argparse
import os
import sys
from collections.abc import Iterator
from pathlib import Path

import psycopg
from platformdirs import user_cache_path

from benchmarks import bulk, crowd, pages, standalone
from benchmarks.installations import Fleets, Installation, tell
from benchmarks.results import Result, hardware, table

ON_FLEETS = {
    "scale": pages.scale,
    "dashboards": pages.dashboards,
    "sweep": pages.sweeping,
    "crowd": crowd.crowd,
    "export-lists": bulk.lists,
    "export-register": bulk.register,
    "full-sweep": bulk.sweep,
}
STANDALONE = {
    "documents": standalone.documents,
    "importing": standalone.importing,
    "fuel": standalone.fuel,
    "mail": standalone.mail,
}
NAMES = [*ON_FLEETS, *STANDALONE]


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help=f"all if none is named: {', '.join(NAMES)}")
    add("--database", choices=["postgresql", "sqlite", "both"], help="both, if a server is given")
    add(
        "--postgres",
        metavar="URL",
        default=os.environ.get("TEST_POSTGRES_URL", ""),
        help="a server on which to make the databases sextant_benchmark_* (TEST_POSTGRES_URL)",
    )
    add(
        "--sizes",
        nargs=3,
        type=int,
        default=[1_000, 10_000, 100_000],
        metavar=("SMALL", "MEDIUM", "LARGE"),
        help="ships in the three fleets (1000 10000 100000)",
    )
    add("--rounds", type=int, default=15, help="timings of each side of a ratio (15)")
    add("--seconds", type=int, default=120, help="how long the crowd works (120)")
    folder = user_cache_path("sextant-benchmarks")
    add("--folder", type=Path, default=folder, help="where the fleets are kept between runs")
    add("--seed", action="store_true", help="seed the fleets afresh, and measure nothing")
    add("--discard", action="store_true", help="delete the fleets, and measure nothing")
    options = parser.parse_args()
    small, medium, large = options.sizes
    if unknown := set(options.names) - set(NAMES):
        parser.error(f"there is no benchmark {min(unknown)}; choose from {', '.join(NAMES)}")
    if not 200 <= small <= 2000 or not small < medium < large <= 1000 * small:
        parser.error("the sizes must rise, from between 200 and 2000 to at most 1000 times that")
    if medium % small or large % small:
        parser.error("the larger sizes must be multiples of the smallest")
    if options.rounds < 1 or options.seconds < 5:
        parser.error("give at least one round, and at least five seconds")
    if options.database in ("postgresql", "both") and not options.postgres:
        parser.error("PostgreSQL needs --postgres URL")
    return options


def fleets_of(options: argparse.Namespace) -> Iterator[Fleets]:
    servers = {"postgresql": [options.postgres], "sqlite": [""]}
    # A fleet belongs to the size that it was grown from.
    folder = options.folder.resolve() / f"from-{options.sizes[0]}"
    for server in servers.get(options.database, dict.fromkeys([options.postgres, ""])):
        yield Fleets(*(Installation(folder, server, ships) for ships in options.sizes))


def measure(options: argparse.Namespace, versions: list[str]) -> Iterator[Result]:
    names = [] if options.seed or options.discard else options.names or NAMES
    on_fleets = [name for name in names if name in ON_FLEETS]
    for fleets in fleets_of(options):
        for installation in fleets:
            if options.seed or options.discard:
                installation.discard()
            if options.seed or on_fleets:
                installation.prepare(fleets.small.ships)
        if on_fleets:
            with fleets.small.process() as call:
                versions.append(call("probes.database_version"))
        for name in on_fleets:
            yield from ON_FLEETS[name](fleets, options)
    for name in names:
        if name in STANDALONE:
            yield from STANDALONE[name](options)


def main() -> int:
    options, load = arguments(), os.getloadavg()[0]
    results: list[Result] = []
    versions: list[str] = []
    try:
        for result in measure(options, versions):
            tell(f"{result.measure}: {result.measured} {result.against} {result.ratio}".strip())
            results.append(result)
    except (RuntimeError, psycopg.OperationalError) as error:
        tell(f"Stopped: {error}")
        return 2
    finally:
        if results:
            print(table(results))
            print(f"\n{', '.join([hardware(), *versions])}. Load before the run: {load:.1f}.")
    return int(any(result.met is False for result in results))


if __name__ == "__main__":
    sys.exit(main())
