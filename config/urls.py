"""The root URL configuration."""

from django.contrib import admin
from django.urls import include, path

urlpatterns = [
    path("accounts/", include("accounts.urls")),
    path("admin/", admin.site.urls),
    path("", include("ui.urls")),
    path("", include("certificates.urls")),
    path("", include("surveys.documents.urls")),
    path("", include("fuel.urls")),
    path("", include("api.urls")),
    path("", include("reminders.urls")),
    path("", include("workplace.urls")),
    path("", include("reports.urls")),
    path("", include("exchange.urls")),
]
