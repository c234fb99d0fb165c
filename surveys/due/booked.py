from surveys.models import DueItem, Survey


def book(item: DueItem, survey: Survey | None) -> DueItem:
    """Note the unfinished survey that would meet the item."""
    if survey or item.survey_id:
        item.survey, item.booked_for = survey, survey.scheduled_for if survey else None
    return item
