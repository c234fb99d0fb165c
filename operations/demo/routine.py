"""Most of the fleet: in good standing, spread over the five years of a term."""

from operations.demo.office import Demo
from regulations.dates import add_years

SHIPS = 150
# Issuing renders and signs documents, so most certificates are recorded as others' to start sooner.
ISSUED_HERE = 14


def build(demo: Demo) -> None:
    for number in range(SHIPS):
        issued_here = number < ISSUED_HERE
        started = demo.day(-demo.random.randint(10, 700 if issued_here else 1780))
        ship = demo.ship(started)
        if issued_here:
            certificate = demo.certify(ship, started)
        else:
            certificate = demo.take_over(ship, add_years(started, 5))
        demo.keep_up(certificate)
