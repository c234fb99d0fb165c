"""Issues a certificate again and again, each time killed one write later. Run by test_kill.py."""

import os
import signal
import sys
from itertools import count

from django.db import connection
from django.utils import timezone

import certificates.pdf.signing  # noqa: F401  (imported once, not by every child)
from ships.roles import Operator
from surveys.models import Survey
from surveys.services.certification import issue_iapp


def issue_and_die(after_writes):
    writes = count(1)

    def watch(execute, sql, *rest):
        result = execute(sql, *rest)
        if not sql.startswith(("SELECT", "BEGIN", "SAVEPOINT", "RELEASE")):  # noqa: SIM102
            if next(writes) == after_writes:
                os.kill(os.getpid(), signal.SIGKILL)
        return result

    with connection.execute_wrapper(watch):
        issue_iapp(Survey.objects.get(), actor=Operator(), today=timezone.localdate())
    # Committed, and killed before it could close anything.
    print("committed", end=" ", flush=True)
    os.kill(os.getpid(), signal.SIGKILL)


def main():
    for after_writes in count(1):
        connection.close()
        if not (child := os.fork()):
            issue_and_die(after_writes)
        print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)
        if not sys.stdin.readline():
            return
