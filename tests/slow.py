"""Leaves out the tests marked slow, unless they are asked for, and says how many it left out."""

import pytest

LEFT_OUT = pytest.StashKey[int]()


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="run the slow tests too")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    if config.getoption("all") or "slow" in config.getoption("markexpr"):
        return
    named = {(config.invocation_params.dir / arg.split("::")[0]).resolve() for arg in config.args}
    slow = {i for i in items if i.get_closest_marker("slow") and i.path.resolve() not in named}
    items[:] = [item for item in items if item not in slow]
    config.hook.pytest_deselected(items=list(slow))
    config.stash[LEFT_OUT] = len(slow)
    if hasattr(config, "workeroutput"):
        config.workeroutput["slow_left_out"] = len(slow)


@pytest.hookimpl(optionalhook=True)
def pytest_testnodedown(node):
    # Under xdist the workers collect, and the process that prints does not.
    node.config.stash[LEFT_OUT] = getattr(node, "workeroutput", {}).get("slow_left_out", 0)


def pytest_terminal_summary(terminalreporter, config):
    if count := config.stash.get(LEFT_OUT, 0):
        terminalreporter.write_line(
            f"Slow tests left out: {count}. Add --all, or name their file, to run them."
        )
