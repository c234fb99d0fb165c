import subprocess

from certificates.models import Certificate
from tests.faults.checks import audit, awaiting_certificate, every_row

RUN = "from tests.faults.killed_issue import main; main()"


def test_kill_9_after_any_write_of_an_issue_leaves_nothing_and_after_the_commit_everything(office):
    survey = awaiting_certificate()
    office("status")
    before, kills = every_row(), 0
    argv = [*office.argv, "shell", "--no-imports", "-c", RUN]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    with subprocess.Popen(argv, env=office.env, **pipes) as issuer:
        while (ended := issuer.stdout.readline()) == "-9\n":
            kills += 1
            assert every_row() == before
            issuer.stdin.write("\n")
    assert ended == "committed -9\n"
    # At least the ship, the counter, the certificate, its history, its file's row and the survey.
    assert kills >= 6

    certificate = Certificate.objects.get(ship=survey.ship)
    assert certificate.number == "IAPP-000001"
    assert certificate.documents.get().file.read().startswith(b"%PDF")
    assert audit() == []
