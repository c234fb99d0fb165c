"""Routes of documents, drafts, their settings and verification."""

from django.urls import path

from certificates import settings_page, views
from certificates.verification.views import verify
from ui.downloads import attachment

urlpatterns = [
    path("attachments/<int:pk>/", attachment, name="attachment"),
    path("documents/<int:pk>/", views.document, name="document"),
    path("documents/draft/<slug:slug>/<int:pk>/", views.draft, name="draft"),
    path("documents/settings/", settings_page.document_settings, name="document-settings"),
    path("documents/specimen/<slug:name>/", settings_page.specimen, name="specimen"),
    path("certificates/<int:pk>/pdf/", views.certificate_pdf, name="certificate-pdf"),
    path("verify/", verify, name="verify"),
    path("verify/<str:number>/", verify, name="verify"),
]
