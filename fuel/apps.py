from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class FuelConfig(AppConfig):
    name = "fuel"
    verbose_name = _("Fuel and carbon intensity")
