import time
from functools import cache

from django.contrib import admin
from django.test import Client
from django.urls import path

from ships.models import Ship, User

admin.site.register(
    Ship,
    list_display=["name", "imo", "flag", "company", "ship_type", "gross_tonnage"],
    list_select_related=["flag", "company"],
)
urlpatterns = [path("admin/", admin.site.urls)]


@cache
def _client() -> Client:
    rights = {"is_staff": True, "is_superuser": True}
    client = Client(HTTP_HOST="localhost")
    client.force_login(User.objects.get_or_create(username="stock", defaults=rights)[0])
    return client


def get() -> float:
    client, start = _client(), time.perf_counter()
    response = client.get("/admin/ships/ship/")
    taken = (time.perf_counter() - start) * 1000
    if response.content.count(b'name="_selected_action"') != 100:
        raise RuntimeError("The stock list does not show 100 ships.")
    return taken
