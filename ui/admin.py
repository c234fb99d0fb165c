"""Admin pages that are opened by our roles, and not by Django's permissions."""

from typing import Any

from django.http import HttpRequest
from unfold.admin import ModelAdmin

from ships.roles import Role
from ui.pages import user_of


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
