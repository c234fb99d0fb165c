from surveys.models import DueItem, Survey


def book(item: DueItem, survey: Survey | None) -> DueItem:
    """Note the unfinished survey that would meet the item."""
    item.survey, item.booked_for = survey, survey.scheduled_for if survey else None
    return item
