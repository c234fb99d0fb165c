"""Calls functions in a process of its own, since Django serves one database to a process."""

import json
import os
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from typing import Any, Self

ROOT = Path(__file__).resolve().parent.parent


class Process:
    def __init__(self, environment: dict[str, str]) -> None:
        self._child = subprocess.Popen(
            [sys.executable, "-m", __name__],
            cwd=ROOT,
            env=environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def __call__(self, function: str, *args: Any) -> Any:
        """`function` is "module.name", within `benchmarks`."""
        assert self._child.stdin and self._child.stdout
        print(json.dumps([function, args]), file=self._child.stdin, flush=True)
        if not (answer := self._child.stdout.readline()):
            raise RuntimeError(f"{function} failed: see above.")
        return json.loads(answer)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: Any, *details: Any) -> None:
        if failure:
            self._child.kill()
        self._child.communicate()


def peak_megabytes(pid: int | None = None) -> float:
    """The most that a process has held in memory. Linux only."""
    status = Path(f"/proc/{pid or os.getpid()}/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def _answer() -> None:
    import django

    answers, sys.stdout = sys.stdout, sys.stderr
    django.setup()
    for line in sys.stdin:
        function, args = json.loads(line)
        module, name = function.rsplit(".", 1)
        result = getattr(import_module(f"benchmarks.{module}"), name)(*args)
        print(json.dumps(result), file=answers, flush=True)


if __name__ == "__main__":
    _answer()
