"""The last days of the yearly cycle. `year` is always the year that the data cover."""

from datetime import date

from regulations.dates import add_months


def report_due(year: int) -> date:
    """Give the last day for the fuel report and the attained CII: 27.3, 28.2. [law]"""
    return date(year + 1, 3, 31)


def statement_due(year: int) -> date:
    """Give the last day for verifying the report and issuing the Statement: 6.6. [law]"""
    return date(year + 1, 5, 31)


def corrective_plan_due(reported_on: date) -> date:
    """Give the last day for the revised SEEMP, a month after the CII was reported: 28.8. [law]"""
    return add_months(reported_on, 1)


def imo_transfer_due(issued_on: date) -> date:
    """Give the last day for sending the data to IMO, a month after the Statement: 27.9. [law]"""
    return add_months(issued_on, 1)


def company_audit_due(issued_on: date) -> date:
    """Give the last day for a company audit, if one is held: 26.3.3. [unconfirmed]"""
    return add_months(issued_on, 6)


def records_kept_until(year: int) -> date:
    """Give the last day on which the underlying records must be accessible: 27.8. [law]"""
    return date(year + 1, 12, 31)
