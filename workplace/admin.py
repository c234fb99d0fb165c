"""The admin pages of companies, flags and the office. A ship changes only through dialogs."""

from typing import Any

from django.contrib import admin
from django.db import transaction
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from unfold.admin import TabularInline

from regulations import parties
from regulations.dates import spell
from ships.changes import update_derived
from ships.models import Company, Contact, Flag, Office
from ships.parties import suggested_flags
from ships.roles import REGISTRARS, STAFF
from surveys.dialogs.register import AcceptSuggestedParties
from ui.admin import ByRole, RoleAdmin


class ContactInline(ByRole, TabularInline):
    model = Contact
    extra = 1
    readers, writers, deletable = STAFF, REGISTRARS, True


@admin.register(Company)
class CompanyAdmin(RoleAdmin):
    readers, writers, deletable = STAFF, REGISTRARS, True
    list_display = ["name", "contact_count"]
    search_fields = ["name"]
    ordering = ["name"]
    inlines = [ContactInline]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Company]:
        return Company.objects.annotate(contact_count=Count("contacts")).order_by("name")

    @admin.display(description=_("Contacts who get reminders"), ordering="contact_count")
    def contact_count(self, company: Any) -> int:
        return int(company.contact_count)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        with transaction.atomic():
            super().save_related(request, form, formsets, change)
            # Queued reminders must follow a changed contact.
            ships = form.instance.ships.select_for_update().order_by("pk")
            update_derived(list(ships.values_list("pk", flat=True)), timezone.localdate())


@admin.register(Flag)
class FlagAdmin(RoleAdmin):
    readers, addable = STAFF, False
    list_display = ["name", "code", "party", "listed"]
    list_filter = ["is_party"]
    list_before_template = "workplace/party_suggestions.html"
    search_fields = ["name", "code"]
    fields = ["code", "name", "is_party", "suggestion"]
    readonly_fields = ["code", "suggestion"]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        may_accept = self.has_change_permission(request)
        context = {
            "suggested": suggested_flags().count(),
            "source": parties.SOURCE,
            "accept": AcceptSuggestedParties.action() if may_accept else None,
        }
        response: HttpResponse = super().changelist_view(request, context | (extra_context or {}))
        return response

    @admin.display(description=_("Party to Annex VI"), ordering="is_party")
    def party(self, flag: Flag) -> Any:
        return {True: _("Party"), False: _("Not a Party"), None: _("Not marked")}[flag.is_party]

    @admin.display(description=_("On the list of %s") % spell(parties.LISTED_ON))
    def listed(self, flag: Flag) -> Any:
        if flag.code not in parties.LISTED:
            return _("Not listed")
        return _("Listed: Party is suggested") if flag.is_party is None else _("Listed")

    @admin.display(description=_("Suggestion"))
    def suggestion(self, flag: Flag) -> str:
        return parties.suggestion(flag.code)


@admin.register(Office)
class OfficeAdmin(RoleAdmin):
    addable = False

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return redirect("admin:ships_office_change", 1)

    def get_object(self, request: HttpRequest, object_id: str, from_field: Any = None) -> Office:
        return Office.current()
