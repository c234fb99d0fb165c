"""Pages and transitions: the large fleet against the small one, and against the stock admin.

Each round times one side and then the other, so that whatever else the machine does meets both.
"""

from collections.abc import Callable, Iterator
from statistics import median
from typing import Any
from urllib.parse import urlencode

from benchmarks.installations import Fleets
from benchmarks.processes import Process
from benchmarks.results import Result, compared

Side = Callable[[int], float]
WARM_UP = 2
DASHBOARDS = ("", "windows/", "findings/", "certificates/", "efficiency/")


def medians(rounds: int, *sides: Side) -> list[float]:
    times: list[list[float]] = [[] for _side in sides]
    for turn in range(WARM_UP + rounds):
        order = list(zip(sides, times, strict=True))
        for side, taken in order[:: 1 if turn % 2 else -1]:
            taken.append(side(turn))
    return [median(taken[WARM_UP:]) for taken in times]


def visits(call: Process) -> dict[str, Side]:
    ships = call("probes.sample")["ships"]

    def get(address: Callable[[dict[str, Any]], str]) -> Side:
        return lambda turn: call("probes.get", address(ships[turn % len(ships)]))

    return {
        "Work queue": get(lambda ship: "/"),
        "Ship page": get(lambda ship: f"/ships/{ship['pk']}/"),
        "Due list": get(lambda ship: "/due/"),
        "Fleet matrix": get(lambda ship: "/matrix/"),
        # One character short, or the one exact match would open the ship's page instead.
        "Search by name": get(lambda ship: f"/search/?{urlencode({'q': ship['name'][:-1]})}"),
        "Search by a common word": get(lambda ship: f"/search/?q={ship['name'].split()[0]}"),
        "Transition: rebook a survey": lambda turn: call("probes.rebook", turn),
        "Transition: complete a survey": lambda turn: call("probes.complete", turn),
    }


def scale(fleets: Fleets, options: Any) -> Iterator[Result]:
    small, large = fleets.small, fleets.large
    with small.process() as few, large.process() as many:
        against = visits(few)
        for name, side in visits(many).items():
            ours, other = medians(options.rounds, side, against[name])
            measure = f"{name}, {large.ships:,} ships against {small.ships:,}"
            yield compared(measure, large.database, ours, other, 1.5)


def dashboards(fleets: Fleets, options: Any) -> Iterator[Result]:
    """The stock list reads the small fleet, where it is at its quickest."""
    large, stock_settings = fleets.large, "benchmarks.stock_admin.settings"
    with (
        large.process() as call,
        fleets.small.process(DJANGO_SETTINGS_MODULE=stock_settings) as stock,
    ):

        def against_stock(name: str, side: Side, most: float, rounds: int) -> Result:
            ours, other = medians(rounds, side, lambda turn: stock("stock_admin.site.get"))
            return compared(f"{name}, against the stock list", large.database, ours, other, most)

        def dashboard(name: str, url: str, rounds: int) -> Result:
            return against_stock(name, lambda turn: call("probes.get", url), 4, rounds)

        yield against_stock("Ship page", visits(call)["Ship page"], 2, options.rounds)
        for path in DASHBOARDS:
            title = f"Dashboard: {path.strip('/') or 'fleet'}"
            yield dashboard(title, f"/dashboards/{path}", options.rounds)
        largest = call("probes.sample")
        filters = {
            f"the largest {name}": {name: largest[name]} for name in ("flag", "type", "company")
        }
        for name, query in (filters | {"ten years": {"period": "10y"}}).items():
            every = [
                dashboard(
                    f"Slowest dashboard for {name} ({path.strip('/') or 'fleet'})",
                    f"/dashboards/{path}?{urlencode(query)}",
                    max(options.rounds // 5, 3),
                )
                for path in DASHBOARDS
            ]
            yield max(every, key=lambda result: float(result.ratio))


def sweeping(fleets: Fleets, options: Any) -> Iterator[Result]:
    medium, large = fleets.medium, fleets.large
    queries: dict[int, set[int]] = {medium.ships: set(), large.ships: set()}

    def side(call: Process, ships: int) -> Side:
        def sweep(turn: int) -> float:
            taken, count = call("probes.idle_sweep")
            if turn >= WARM_UP:
                queries[ships].add(count)
            return float(taken)

        # Another benchmark may have left ships to check.
        call("fleet.seeding.sweep_once")
        return sweep

    with medium.process() as few, large.process() as many:
        ours, other = medians(options.rounds, side(many, large.ships), side(few, medium.ships))
    sizes = f"{large.ships:,} ships against {medium.ships:,}"
    yield compared(f"Idle sweep, {sizes}", large.database, ours, other, 10)
    most, fewer = max(queries[large.ships]), max(queries[medium.ships])
    yield Result(
        f"Its queries, {sizes}", large.database, str(most), str(fewer), "", "equal", most == fewer
    )
