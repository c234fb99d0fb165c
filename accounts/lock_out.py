def folded(username: str) -> str:
    """Names are matched in any case, so attempts are counted in one."""
    return username.strip().upper().casefold()[:150]


def lift(username: str) -> None:
    from axes.utils import reset

    reset(username=folded(username))
