"""Names for the claims that sweeps and senders make, and how to tell that one is abandoned."""

import os
import secrets
from datetime import datetime, timedelta
from pathlib import Path

from django.conf import settings
from django.utils import timezone


def new_claim() -> str:
    return f"{_machine()} {os.getpid()} {secrets.token_hex(8)}"


def claim_expiry() -> datetime:
    return timezone.now() + timedelta(seconds=settings.REMINDERS_CLAIM_SECONDS)


def is_abandoned(claim: str, expiry: datetime | None) -> bool:
    """Say whether a claim has run out, or its process is known to have ended."""
    if not claim or expiry is None or expiry <= timezone.now():
        return True
    machine, pid, _ = claim.split(" ")
    if not machine or machine != _machine():
        return False
    try:
        # Signal 0 only asks whether the process exists.
        os.kill(int(pid), 0)
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return False


def _machine() -> str:
    """Identify the space that our process id belongs to; empty where that cannot be told."""
    try:
        boot = Path("/proc/sys/kernel/random/boot_id").read_text().strip()
        return f"{boot}/{Path('/proc/self/ns/pid').stat().st_ino}"
    except OSError:
        return ""
