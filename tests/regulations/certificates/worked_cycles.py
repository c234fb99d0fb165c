"""Eight certificate histories, and the standing that each gives on certain days."""

# Issue, expiry, extension and its paragraph; then each survey and any new anniversary.
HISTORIES = {
    "reissued mid cycle": (
        "2025-01-27 2026-12-31",
        ["annual 2022-11-04", "annual 2024-01-05", "intermediate 2025-01-27", "annual 2026-02-20"],
    ),
    "unstruck slot": (
        "2024-10-04 2027-05-05",
        ["annual 2023-04-19", "annual_or_intermediate 2024-07-24"],
    ),
    "printed range": ("2025-08-11 2030-07-11", []),
    "month end": ("2022-06-01 2027-05-31", ["annual 2023-02-28", "intermediate 2024-08-31"]),
    "leap day": ("2023-03-01 2028-02-29", ["annual 2024-05-29"]),
    "revalidated": ("2022-03-16 2027-03-15", ["annual 2023-07-03"]),
    "early survey": (
        "2021-10-01 2026-09-30",
        [
            "annual 2022-03-10 2022-05-20",
            "intermediate 2023-05-01",
            "annual 2024-06-01",
            "annual 2025-05-20",
        ],
    ),
    "extended": (
        "2021-04-21 2026-04-20 2026-07-20 9.5",
        ["annual 2022-04-01", "annual 2023-04-01", "intermediate 2024-04-01", "annual 2025-04-01"],
    ),
}

# The day, then the status and the next survey: its kind, opening, due day, closing and state.
EXPECTED = {
    "reissued mid cycle": [
        "2025-02-01 valid annual 2025-09-30 2025-12-31 2026-03-31 upcoming",
        "2026-02-19 valid annual 2025-09-30 2025-12-31 2026-03-31 open",
        "2026-12-31 valid renewal 2026-09-30 2026-12-31 2026-12-31 open",
        "2027-01-01 expired renewal 2026-09-30 2026-12-31 2026-12-31 overdue",
    ],
    "unstruck slot": [
        "2024-12-01 valid intermediate 2025-02-05 2025-05-05 2025-08-05 upcoming",
        "2025-08-05 valid intermediate 2025-02-05 2025-05-05 2025-08-05 open",
        "2025-08-06 lapsed intermediate 2025-02-05 2025-05-05 2025-08-05 overdue",
    ],
    "printed range": [
        "2026-04-10 valid annual 2026-04-11 2026-07-11 2026-10-11 upcoming",
        "2026-04-11 valid annual 2026-04-11 2026-07-11 2026-10-11 open",
        "2026-10-11 valid annual 2026-04-11 2026-07-11 2026-10-11 open",
        "2026-10-12 lapsed annual 2026-04-11 2026-07-11 2026-10-11 overdue",
    ],
    "month end": [
        "2023-01-01 valid annual 2023-02-28 2023-05-31 2023-08-31 upcoming",
        "2024-02-29 valid annual_or_intermediate 2024-02-29 2024-05-31 2024-08-31 open",
        "2025-03-01 valid annual 2025-02-28 2025-05-31 2025-08-31 open",
    ],
    "leap day": [
        "2024-01-15 valid annual 2023-11-29 2024-02-29 2024-05-29 open",
        "2025-05-28 valid annual_or_intermediate 2024-11-28 2025-02-28 2025-05-28 open",
        "2025-05-29 lapsed annual_or_intermediate 2024-11-28 2025-02-28 2025-05-28 overdue",
    ],
    "revalidated": [
        "2023-06-15 valid annual 2022-12-15 2023-03-15 2023-06-15 open",
        "2023-06-16 lapsed annual 2022-12-15 2023-03-15 2023-06-15 overdue",
        "2023-07-03 valid annual_or_intermediate 2023-12-15 2024-03-15 2024-06-15 upcoming",
    ],
    "early survey": [
        "2022-04-01 valid annual_or_intermediate 2023-02-20 2023-05-20 2023-08-20 upcoming",
        "2026-03-01 valid annual 2026-02-20 2026-05-20 2026-08-20 open",
        "2026-08-21 lapsed annual 2026-02-20 2026-05-20 2026-08-20 overdue",
    ],
    "extended": [
        "2026-04-21 valid renewal 2026-01-20 2026-04-20 2026-07-20 open",
        "2026-07-20 valid renewal 2026-01-20 2026-04-20 2026-07-20 open",
        "2026-07-21 expired renewal 2026-01-20 2026-04-20 2026-07-20 overdue",
    ],
}
