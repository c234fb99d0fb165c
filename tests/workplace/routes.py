"""Who may open each route, and how to fill it in. A route that is not here fails the walk."""

from collections.abc import Callable
from dataclasses import dataclass

from django.apps import apps
from django.contrib import admin
from django.contrib.contenttypes.models import ContentType
from django.urls import reverse

from api.urls import operations
from certificates.models import Certificate
from ships.models import Company, Ship
from ships.roles import REGISTRARS, STAFF, WORKERS, Role
from surveys.models import Survey
from ui.dialogs import dialogs
from workplace.queue.queues import QUEUES

EVERYONE = tuple(Role)
ADMINISTRATORS = (Role.ADMINISTRATOR,)
# Open without signing in.
PUBLIC = None


@dataclass(frozen=True)
class Visit:
    url: str
    roles: tuple | None
    # It names a record of the fleet's company, so another company must not get in.
    private: bool = False
    # Where the allowed are not expected to get a page or a redirect.
    answers: tuple[int, ...] = (200, 302)


Route = Callable[[str], list[Visit]]


def first(model, **filters):
    model = apps.get_model(model) if isinstance(model, str) else model
    record = model._base_manager.filter(**filters).order_by("pk").first()
    assert record, f"The walk needs a {model.__name__}: make one in one_of_each.py."
    return record


def page(roles=EVERYONE, *queries, args=(), **options) -> Route:
    return lambda name: [
        Visit(reverse(name, args=args) + query, roles, **options) for query in ("", *queries)
    ]


def record(model, roles=EVERYONE, *queries, answers=(200, 302), **filters) -> Route:
    def visits(name):
        args = [first(model, **filters).pk]
        return page(roles, *queries, args=args, private=True, answers=answers)(name)

    return visits


def listing(name):
    ours = f"?ship={first(Ship).pk}&company={first(Ship).company_id}"
    return page(EVERYONE, "?format=csv", "?format=xlsx", ours)(name)


def every_dialog(name):
    return [
        Visit(each.action(each.model and first(each.model).pk).url, each.roles, bool(each.model))
        for each in dialogs().values()
    ]


def every_queue(name):
    return [Visit(reverse(name, args=[queue.slug]), queue.roles) for queue in QUEUES]


def draft(name):
    url = reverse(name, args=["issue-iapp", first(Survey, kind="renewal", certificate=None).pk])
    return [Visit(url, (Role.CERTIFIER,), private=True, answers=(200, 409))]


def verification(name):
    # Whoever holds the paper may see that one ship, so the leak check gets another's.
    number = first(Certificate, ship__name="OUTSIDER").tracking_number
    return [Visit(reverse(name), PUBLIC), Visit(reverse(name, args=[number]), PUBLIC)]


def view_on_site(name):
    args = [ContentType.objects.get_for_model(Company).pk, first(Ship).company_id]
    return [Visit(reverse(name, args=args), EVERYONE, answers=(404,))]


def admin_routes() -> dict[str, Route]:
    routes = {}
    for model, table in admin.site._registry.items():
        prefix = f"admin:{model._meta.app_label}_{model._meta.model_name}"
        # Whether a table takes additions or deletions is its own matter.
        maybe = {"answers": (200, 302, 403)}
        routes |= {
            f"{prefix}_changelist": page(table.readers),
            f"{prefix}_add": page(table.writers, **maybe),
            f"{prefix}_change": record(model, table.readers),
            f"{prefix}_history": record(model, table.readers),
            f"{prefix}_delete": record(model, table.writers, **maybe),
        }
    return routes


def api_routes() -> dict[str, Route]:
    """A session opens none of them. The API's own tests walk each operation with tokens."""
    return {
        f"api-v1:{pattern.name}": page((), args=[1] * len(pattern.pattern.converters))
        for pattern in operations[0]
    }


def acknowledgement(name):
    mail = first("reminders.Mail", company__ships__name="OUTSIDER")
    return page(PUBLIC, args=[mail.token])(name)


def mail(name):
    return record("reminders.Mail", company=first(Ship).company_id)(name)


POST_ONLY = {"answers": (405,)}
NOT_MADE_YET = {"answers": (200, 404)}

ROUTES: dict[str, Route] = {
    **admin_routes(),
    **api_routes(),
    "api": page(PUBLIC),
    "api-v1:api-root": page(PUBLIC),
    "api-v1:openapi-json": page(PUBLIC),
    "api-v1:openapi-view": page(PUBLIC),
    "api-no-such-path": lambda name: [Visit("/api/v1/nothing", PUBLIC, answers=(404,))],
    "api-tokens": page(),
    "revoke-api-token": page(args=[1], **POST_ONLY),
    "account_login": page(PUBLIC),
    "account_logout": page(PUBLIC),
    "account_inactive": page(PUBLIC),
    "account_reauthenticate": page(),
    "account_change_password": page(),
    "account_set_password": page(),
    "account_reset_password": page(PUBLIC),
    "account_reset_password_done": page(PUBLIC),
    "account_reset_password_from_key": page(PUBLIC, args=["1", "expired"]),
    "account_reset_password_from_key_done": page(PUBLIC),
    "mfa_index": page(),
    "mfa_authenticate": page(PUBLIC),
    "mfa_reauthenticate": page(answers=(302, 403)),
    "mfa_activate_totp": page(),
    "mfa_deactivate_totp": page(answers=(302, 404)),
    "mfa_view_recovery_codes": page(answers=(302, 404)),
    "mfa_generate_recovery_codes": page(),
    "mfa_download_recovery_codes": page(answers=(302, 404)),
    "openid_connect_login": page(PUBLIC, args=["none"], answers=(404,)),
    "openid_connect_callback": page(PUBLIC, args=["none"], answers=(404,)),
    "admin:index": page(),
    "admin:login": page(PUBLIC),
    "admin:logout": page(PUBLIC, answers=(302, 405)),
    "admin:search": page(EVERYONE, "?s=a&extended=1"),
    "admin:password_change": page(),
    "admin:password_change_done": page(),
    "admin:jsi18n": page(),
    "admin:view_on_site": view_on_site,
    "admin:app_list": page(args=["ships"], answers=(200, 404)),
    "admin:autocomplete": lambda name: [
        Visit(reverse(name) + "?app_label=ships&model_name=user&field_name=company", STAFF)
    ],
    "admin:auth_user_password_change": record("ships.User", ADMINISTRATORS),
    "home": page(),
    "queue": every_queue,
    "search": page(EVERYONE, "?q=s", "?q=4", "?q=iapp"),
    "ship": record(Ship, EVERYONE, "?on=2030-01-01"),
    "ship-history": record(Ship),
    "ship-status-report": record(Ship),
    "fleet-status-report": page(),
    "survey": record(Survey),
    "visit": record("surveys.Visit"),
    "book-visit": record(Ship, (Role.COORDINATOR,), "?first_day=9999-12-31"),
    "record-visit": record(Ship, WORKERS, "?first_day=2027-02-01"),
    "move-visit": record("surveys.Visit", (Role.COORDINATOR,)),
    "complete-visit": record("surveys.Visit", WORKERS),
    "dialog": every_dialog,
    "attachment": record("ships.Attachment"),
    "document": record("certificates.Document"),
    "draft": draft,
    "following": page(ADMINISTRATORS),
    "document-settings": page(ADMINISTRATORS),
    "specimen": page(STAFF, args=["iapp"]),
    "certificate-pdf": record(Certificate, recorded=False),
    "verify": verification,
    "ship-archive": record(Ship, (Role.COORDINATOR, Role.CERTIFIER), **POST_ONLY),
    "survey-report": record(Survey, state="completed", recorded=False),
    "check-stability": record(Ship, WORKERS, tanker_kind="oil"),
    "stability-check": record("surveys.StabilityCheck"),
    "technical-file": record("surveys.TechnicalFile"),
    "fuel_report": record("fuel.FuelReport"),
    "ship-list": listing,
    "due-list": listing,
    "survey-list": listing,
    "certificate-list": listing,
    "finding-list": listing,
    "lapse-list": listing,
    "index-list": listing,
    "standing-list": listing,
    "matrix": listing,
    "dashboard": page(),
    "dashboard-windows": page(),
    "dashboard-findings": page(),
    "dashboard-certificates": page(),
    "dashboard-efficiency": page(),
    "outbox": page(EVERYONE, "?q=fleet"),
    "mail": mail,
    "settle-failures": page(REGISTRARS, **POST_ONLY),
    "sweep-now": page(REGISTRARS, **POST_ONLY),
    "test-mail": page(REGISTRARS),
    "reminder-preview": page(STAFF),
    "untold-ships": page(STAFF),
    "mail-and-calendar": page(),
    "acknowledge": acknowledgement,
    "calendar": page(PUBLIC, args=["the-outsiders-calendar"]),
    "reminders-health": page(PUBLIC, answers=(200, 503)),
    "company-names": page(EVERYONE, "?q=h"),
    "planner": page(STAFF),
    "planner-book": page((Role.COORDINATOR,)),
    "fuel-list": page(EVERYONE, "?format=csv", "?format=xlsx"),
    "fuel-due-list": page(EVERYONE, "?format=csv"),
    "fuel-imo-data": page(STAFF),
    "fuel-step": page((Role.CERTIFIER,), args=["issue"]),
    "dashboard-fuel": page(),
    "import-fuel": page((*WORKERS, Role.COMPANY, Role.ADMINISTRATOR)),
    "import": page(ADMINISTRATORS),
    "import-template": page(ADMINISTRATORS, args=["ships"]),
    "export": page(ADMINISTRATORS, args=["all"]),
    "upload": record("exchange.Upload", ADMINISTRATORS),
    "upload-progress": record("exchange.Upload", ADMINISTRATORS),
    "upload-refused": record("exchange.Upload", ADMINISTRATORS, **NOT_MADE_YET),
    "upload-problems": record("exchange.Upload", ADMINISTRATORS, **NOT_MADE_YET),
}
