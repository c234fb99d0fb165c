from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ReportsConfig(AppConfig):
    name = "reports"
    verbose_name = _("Reports")

    def ready(self) -> None:
        from reports.dashboards.tallies import retally
        from reports.search.index import reindex
        from ships.changes import follow_changes

        follow_changes(reindex)
        follow_changes(retally)
