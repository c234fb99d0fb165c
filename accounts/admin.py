"""The admin pages of users."""

from importlib import import_module
from typing import Any

from django import forms
from django.apps import apps
from django.contrib import admin
from django.contrib.auth.admin import UserAdmin as DjangoUserAdmin
from django.contrib.auth.models import Group
from django.utils.translation import gettext_lazy as _
from unfold.admin import ModelAdmin
from unfold.forms import AdminPasswordChangeForm, UserChangeForm, UserCreationForm

from ships.models import User
from ships.roles import STAFF, Role
from ui.admin import ByRole

admin.site.unregister(Group)
# Allauth's tables stay out of the admin: they show secrets, and could add a way to sign in.
for label in ("account", "mfa", "socialaccount"):
    import_module(f"allauth.{label}.admin")
    for model in filter(admin.site.is_registered, apps.get_app_config(label).get_models()):
        admin.site.unregister(model)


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
