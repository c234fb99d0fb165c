from django.contrib import admin
from django.urls import include, path

urlpatterns = [
    path("accounts/", include("config.sign_in.urls")),
    path("admin/", admin.site.urls),
    path("", include("ships.urls")),
    path("", include("certificates.urls")),
    path("", include("surveys.documents.urls")),
    path("", include("exchange.api.urls")),
    path("", include("exchange.stability.urls")),
    path("", include("reminders.urls")),
    path("", include("reports.urls")),
    path("", include("exchange.urls")),
]
