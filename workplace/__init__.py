"""The pages of each day: work queue, ship, survey, planner, search and calculators."""

import released  # noqa: F401
