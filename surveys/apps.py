from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class SurveysConfig(AppConfig):
    name = "surveys"
    verbose_name = _("Surveys")

    def ready(self) -> None:
        from ships.changes import follow_changes
        from surveys.documents import failures  # noqa: F401
        from surveys.due.rewrite import rewrite
        from surveys.services.stability import keep_stability_tasks

        follow_changes(keep_stability_tasks)
        follow_changes(rewrite)
