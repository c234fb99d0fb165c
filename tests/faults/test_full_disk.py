import shutil
import subprocess

import pytest

# The mount is seen by that one process only, and goes with it.
PRIVATE_MOUNTS = ["unshare", "--map-root-user", "--mount"]


def test_a_full_disk_loses_no_record_uses_no_number_and_leaves_no_part_of_a_file(office):
    if not shutil.which("unshare") or subprocess.run([*PRIVATE_MOUNTS, "true"]).returncode:
        pytest.skip("Needs Linux user namespaces, to mount a small disk.")
    office.argv = [*PRIVATE_MOUNTS, *office.argv]
    done = office("shell", "--no-imports", "-c", "from tests.faults.full_disk import main; main()")
    assert done.stdout == "survived\n"
