"""Settings come from the environment; docs/configuration.md lists the variables."""

from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
from django.templatetags.static import static

from config import environment
from config.home import open_home, secret_key, served_address

django_stubs_ext.monkeypatch()

SEXTANT_HOME = open_home()
SEXTANT_URL = environment.public_address() or served_address(SEXTANT_HOME)
SECRET_KEY = environment.text("SEXTANT_SECRET_KEY") or secret_key(SEXTANT_HOME)
DEBUG = False
ALLOWED_HOSTS = [urlsplit(SEXTANT_URL).hostname, "127.0.0.1", "localhost", "[::1]"]

INSTALLED_APPS = [
    # Lowest first: each follower of a change runs after those that it reads from.
    "ships",
    "certificates",
    "surveys",
    "reminders",
    "reports",
    "exchange",
    "config",
    "unfold.apps.BasicAppConfig",
    "ships.admin_apps.SiteConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "config.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]

DATABASES = {"default": environment.database(SEXTANT_HOME)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "ships.User"
LOGIN_URL = "admin:login"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "admin:login"

LANGUAGE_CODE = "en"
FORMAT_MODULE_PATH = "config.formats"
TIME_ZONE = environment.time_zone()
USE_TZ = True

MEDIA_ROOT = SEXTANT_HOME / "documents"
FILE_UPLOAD_PERMISSIONS = 0o600
FILE_UPLOAD_DIRECTORY_PERMISSIONS = 0o700
# Each kind of upload has its own, lower limit and a message to go with it.
SEXTANT_MAX_REQUEST_BYTES = 256 * 1024 * 1024
# Without a PKCS#12 file of the office's own, documents are signed with a generated key.
SEXTANT_SIGNING_KEY = environment.text("SEXTANT_SIGNING_KEY")
SEXTANT_SIGNING_PASSWORD = environment.text("SEXTANT_SIGNING_PASSWORD")
SEXTANT_FONTS = environment.text("SEXTANT_FONTS") or SEXTANT_HOME / "fonts"
SEXTANT_WORDING = environment.text("SEXTANT_WORDING") or SEXTANT_HOME / "wording"
STATIC_URL = "/static/"
# Served from the installed packages, so that there is no collectstatic step.
WHITENOISE_USE_FINDERS = True

# Without a mail server, mail waits in the outbox.
EMAIL_URL = environment.text("EMAIL_URL")
vars().update(environment.mail_server())
EMAIL_TIMEOUT = 30
DEFAULT_FROM_EMAIL = environment.text("SEXTANT_MAIL_FROM", "Sextant <sextant@localhost>")
# Staff are warned when the last sweep, or a waiting mail, is older than this.
REMINDERS_LATE_MINUTES = 60
# How long a silent sweep or sender keeps its claim, and the first wait after a failure.
REMINDERS_CLAIM_SECONDS = 600
REMINDERS_RETRY_SECONDS = 30

REDIS_URL = environment.redis()
CELERY_BROKER_URL = REDIS_URL or "memory://localhost/"
CELERY_TIMEZONE = TIME_ZONE
CELERY_TASK_IGNORE_RESULT = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_BEAT_SCHEDULER = "config.celery:CatchingUp"
CELERY_BEAT_SCHEDULE: dict[str, Any] = {
    # They expire, so that a stopped worker does not come back to a heap of them.
    "sweep-reminders": {
        "task": "reminders.tasks.sweep_reminders",
        "schedule": 60,
        "options": {"expires": 600},
    },
    "send-mail": {"task": "reminders.tasks.send_mail", "schedule": 15, "options": {"expires": 600}},
    "run-imports": {"task": "exchange.tasks.run_imports", "schedule": 60},
    "make-documents": {"task": "certificates.tasks.make_documents", "schedule": 60},
    "settle-tallies": {"task": "reports.tasks.settle_tallies", "schedule": 300},
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    # Waitress warns whenever a request has to wait for a thread.
    "loggers": {"waitress.queue": {"level": "ERROR"}},
}

UNFOLD = {
    "SITE_TITLE": "Sextant",
    "SITE_HEADER": "Sextant",
    "SITE_SYMBOL": "explore",
    "SITE_URL": None,
    "SITE_FAVICONS": [
        {"rel": "icon", "type": "image/svg+xml", "href": lambda request: static("sextant/icon.svg")}
    ],
    "STYLES": [
        lambda request: static("sextant/sextant.css"),
        lambda request: static("sextant/frame.css"),
        lambda request: static("sextant/workplace.css"),
    ],
    "SCRIPTS": [
        lambda request: static("sextant/dialogs.js"),
        lambda request: static("sextant/popovers.js"),
        lambda request: static("sextant/search.js"),
        lambda request: static("sextant/forms.js"),
    ],
    "SIDEBAR": {"navigation": "config.navigation.sidebar"},
    "COLORS": {
        "primary": {
            "50": "#eff6fb",
            "100": "#dcebf6",
            "200": "#b9d7ed",
            "300": "#8bbce0",
            "400": "#62a5d6",
            "500": "#4a97cf",
            "600": "#17629b",
            "700": "#134f7e",
            "800": "#124267",
            "900": "#123856",
            "950": "#0b2339",
        }
    },
}
