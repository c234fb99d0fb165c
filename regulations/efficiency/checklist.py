"""What a surveyor looks at on board for a 5.4 survey. [choice] It is not the HSSC checklist."""

from collections.abc import Iterable

from regulations.checklist import Topic
from regulations.efficiency.verifications import Duty, Trigger

PARTICULARS = Topic(
    "5.4", "Particulars", "Type, tonnage, deadweight and propulsion are as in the register."
)
TOPICS = {
    Duty.EEDI: Topic(
        "22",
        "EEDI technical file",
        "Engines, shaft generators and motors, and energy-saving devices are as in the file. "
        "Its speed and fuel consumption rest on the sea trial and the engines' test reports.",
    ),
    Duty.EEXI: Topic(
        "23",
        "EEXI",
        "The ship is as her EEXI describes her. Any power limitation is fitted and sealed, "
        "with its manual on board.",
    ),
    Duty.SEEMP: Topic("26", "SEEMP", "The plan is on board and is specific to this ship."),
}


def topics(triggers: Iterable[Trigger]) -> list[Topic]:
    return [PARTICULARS, *(TOPICS[trigger.duty] for trigger in triggers)]
