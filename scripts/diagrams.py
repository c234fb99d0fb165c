"""Prints docs/state-machines.md from the django-fsm transitions of every model."""

import os
import sys
from pathlib import Path

HEAD = """# State machines

Generated from the code by `.venv/bin/python scripts/diagrams.py > docs/state-machines.md`.

A state says what was done to a record. Whether a certificate is valid, lapsed or expired is never
stored: it follows from its dates, as [Surveys and certificates](surveys.md) explains.
"""


def document() -> str:
    from django.apps import apps

    from ships.models.base import StateMachine

    parts = [HEAD]
    for model in (m for m in apps.get_models() if issubclass(m, StateMachine)):
        field, name = model._meta.get_field("state"), str(model._meta.verbose_name)
        steps = sorted(
            (str(t.source), str(t.target), t.name) for t in field.get_all_transitions(model)
        )
        sources = {source for source, _, _ in steps}
        reached = {target for source, target, _ in steps if source != target}
        starts = [s for s, _ in field.choices if s == field.default or s in sources - reached]
        lines = [f'    state "{label}" as {state}' for state, label in field.choices]
        lines += [f"    [*] --> {state}" for state in starts]
        lines += [f"    {a} --> {b}: {step.replace('_', ' ')}" for a, b, step in steps]
        diagram = "\n".join(lines)
        parts.append(
            f"## {name[0].upper()}{name[1:]}\n\n```mermaid\nstateDiagram-v2\n{diagram}\n```\n"
        )
    return "\n".join(parts)


if __name__ == "__main__":
    import django

    sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    print(document(), end="")
