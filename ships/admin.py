"""Settings tables. Ships and their records have no admin form: they change through dialogs."""

from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth.admin import UserAdmin as DjangoUserAdmin
from django.contrib.auth.models import Group
from django.db import transaction
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from unfold.admin import ModelAdmin, TabularInline
from unfold.forms import AdminPasswordChangeForm, UserChangeForm, UserCreationForm

from regulations import parties
from regulations.dates import spell
from ships.changes import run_followers
from ships.dialogs import AcceptSuggestedParties
from ships.models import Company, Contact, Flag, Office, User
from ships.pages import user_of
from ships.parties import suggested_flags
from ships.roles import REGISTRARS, STAFF, Role

admin.site.unregister(Group)


class ByRole:
    """Permissions for a ModelAdmin or an inline, from our roles."""

    readers: tuple[Role, ...] = (Role.ADMINISTRATOR,)
    writers: tuple[Role, ...] = (Role.ADMINISTRATOR,)
    addable = True
    deletable = False

    def holds(self, request: HttpRequest, roles: tuple[Role, ...]) -> bool:
        return request.user.is_authenticated and user_of(request).has_role(*roles)

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.holds(request, self.readers)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.holds(request, self.readers)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.holds(request, self.writers)

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.addable and self.holds(request, self.writers)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.deletable and self.holds(request, self.writers)


class RoleAdmin(ByRole, ModelAdmin):
    actions = None
    list_per_page = 50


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
            run_followers(list(ships.values_list("pk", flat=True)), timezone.localdate())


@admin.register(Flag)
class FlagAdmin(RoleAdmin):
    readers, addable = STAFF, False
    list_display = ["name", "code", "party", "listed"]
    list_filter = ["is_party"]
    list_before_template = "ships/party_suggestions.html"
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


class UserForm(UserChangeForm):
    def clean(self) -> dict[str, Any]:
        cleaned: dict[str, Any] = super().clean()
        stays = cleaned.get("is_active") and cleaned.get("is_administrator")
        others = User.objects.exclude(pk=self.instance.pk)
        was = self.instance.has_role(Role.ADMINISTRATOR)
        if was and not stays and not any(user.has_role(Role.ADMINISTRATOR) for user in others):
            raise forms.ValidationError(_("Make somebody else an administrator first."))
        return cleaned


ROLE_FIELDS: Any = (_("Roles"), {"fields": [*(f"is_{role}" for role in STAFF), "company"]})


@admin.register(User)
class UserAdmin(ByRole, DjangoUserAdmin, ModelAdmin):
    form, add_form, change_password_form = UserForm, UserCreationForm, AdminPasswordChangeForm
    actions = None
    list_display = ["username", "__str__", "email", "role_names", "is_active"]
    list_filter = ["is_active"]
    filter_horizontal = ()
    autocomplete_fields = ["company"]
    fieldsets = [
        (
            None,
            {"fields": ["username", "password", "first_name", "last_name", "email", "is_active"]},
        ),
        ROLE_FIELDS,
    ]
    add_fieldsets = [
        (
            None,
            {"fields": ["username", "first_name", "last_name", "email", "password1", "password2"]},
        ),
        ROLE_FIELDS,
    ]

    @admin.display(description=_("Roles"))
    def role_names(self, user: User) -> str:
        return ", ".join(str(role.label) for role in user.roles)
