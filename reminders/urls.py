"""The routes of the outbox, a user's preferences, the recipient's page and the health check."""

from django.urls import path, re_path

from reminders.views import outbox, personal, public, tools

urlpatterns = [
    path("outbox/", outbox.outbox, name="outbox"),
    path("outbox/<int:pk>/", outbox.mail, name="mail"),
    path("outbox/failed/", outbox.resolve_failures, name="settle-failures"),
    path("outbox/sweep/", tools.sweep_now, name="sweep-now"),
    path("outbox/test/", tools.send_test, name="test-mail"),
    path("outbox/preview/", tools.preview_day, name="reminder-preview"),
    path("outbox/no-contact/", tools.no_contact_ships, name="untold-ships"),
    path("mail-and-calendar/", personal.preferences, name="mail-and-calendar"),
    path("reminder/<str:token>/", public.acknowledge, name="acknowledge"),
    # With or without the slash, since a monitor may count a redirect as healthy.
    re_path(r"^health/reminders/?$", public.health, name="reminders-health"),
]
