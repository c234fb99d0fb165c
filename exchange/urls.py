"""Routes of the import and export pages."""

from django.urls import path

from exchange.exporting import views as exporting
from exchange.uploads import views as uploads

urlpatterns = [
    path("import/", uploads.start, name="import"),
    path("import/fuel/", uploads.start_fuel, name="import-fuel"),
    path("import/<int:pk>/", uploads.detail, name="upload"),
    path("import/<int:pk>/progress/", uploads.progress, name="upload-progress"),
    path(
        "import/<int:pk>/refused/",
        uploads.result_file,
        {"field": "refused_rows", "suffix": "refused"},
        name="upload-refused",
    ),
    path(
        "import/<int:pk>/problems/",
        uploads.result_file,
        {"field": "problems", "suffix": "problems"},
        name="upload-problems",
    ),
    path("import/templates/<slug:kind>/", exporting.template, name="import-template"),
    path("export/<slug:kind>/", exporting.export, name="export"),
]
