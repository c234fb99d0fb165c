"""The pages on which the office edits its reminder schedules."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from unfold.admin import TabularInline
from unfold.widgets import UnfoldBooleanWidget

from reminders.ladders import restore_default
from reminders.models import Ladder, Rung
from reminders.models.ladders import Audience
from ships.roles import REGISTRARS, STAFF
from ui.admin import ByRole, RoleAdmin


class RungInline(ByRole, TabularInline):
    model = Rung
    extra = 0
    max_num = 30
    hide_title = True
    readers, writers, deletable = STAFF, REGISTRARS, True


class LadderForm(forms.ModelForm[Ladder]):
    restore = forms.BooleanField(
        label=_("Put the default steps back"), required=False, widget=UnfoldBooleanWidget
    )


@admin.register(Ladder)
class LadderAdmin(RoleAdmin):
    readers, writers, addable = STAFF, REGISTRARS, False
    form = LadderForm
    inlines = [RungInline]
    list_display = ["name", "steps", "told"]

    class Media:
        css = {"all": ["reminders/reminders.css"]}

    def get_queryset(self, request: HttpRequest) -> QuerySet[Ladder]:
        return Ladder.objects.prefetch_related("rungs")

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        description = _(
            "A step that follows the opening repeats only for items with no last day. "
            "The coordinators stand in where a company has no contact."
        )
        fields = ["name", "restore"] if self.has_change_permission(request) else ["name"]
        return [(None, {"fields": fields, "description": description})]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["name"]

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        ladder = form.instance
        if form.cleaned_data["restore"]:
            restore_default(ladder)
        if not Rung.objects.filter(ladder=ladder, when=Rung.When.AFTER_CLOSING).exists():
            text = gettext("%s: no step follows the closing, so nobody is told when it is overdue.")
            messages.warning(request, text % ladder)

    @admin.display(description=_("Kind of item"))
    def name(self, ladder: Ladder) -> str:
        return str(ladder)

    @admin.display(description=_("Steps"))
    def steps(self, ladder: Ladder) -> str:
        return " · ".join(map(_in_words, ladder.rungs.all())) or gettext("None: nobody is told")

    @admin.display(description=_("Who is told"))
    def told(self, ladder: Ladder) -> str:
        told = {audience for rung in ladder.rungs.all() for audience in rung.audiences}
        return ", ".join(str(audience.label) for audience in Audience if audience in told)


def _in_words(rung: Rung) -> str:
    if rung.every and rung.when == Rung.When.AFTER_CLOSING:
        return gettext("%(step)s, then every %(days)d days") % {"step": rung, "days": rung.every}
    return str(rung)
