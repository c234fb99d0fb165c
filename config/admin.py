"""Allauth's tables stay out of the admin: they show secrets, and could add a way to sign in."""

from importlib import import_module

from django.apps import apps
from django.contrib import admin

for label in ("account", "mfa", "socialaccount"):
    import_module(f"allauth.{label}.admin")
    for model in filter(admin.site.is_registered, apps.get_app_config(label).get_models()):
        admin.site.unregister(model)
