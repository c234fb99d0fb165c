"""Lock-outs after wrong passwords: the name that they count under, and lifting one."""


def folded(username: str) -> str:
    """Return the name under which attempts are counted, whatever case was typed."""
    return username.strip().upper().casefold()[:150]


def lift(username: str) -> None:
    from axes.utils import reset

    reset(username=folded(username))
