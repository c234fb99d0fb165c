"""Settings come from the environment; docs/configuration.md lists the variables."""

from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
from django.templatetags.static import static

from accounts.settings import *  # noqa: F403
from common import environment
from operations.home import open_home, secret_key, served_address

django_stubs_ext.monkeypatch()

SEXTANT_HOME = open_home()
SEXTANT_URL = environment.public_address() or served_address(SEXTANT_HOME)
SECRET_KEY = environment.text("SEXTANT_SECRET_KEY") or secret_key(SEXTANT_HOME)
DEBUG = False
ALLOWED_HOSTS = [urlsplit(SEXTANT_URL).hostname, "127.0.0.1", "localhost", "[::1]"]

# An https address means that a proxy ends TLS and sets X-Forwarded-Proto and X-Forwarded-For.
SEXTANT_PROXIES = environment.proxies(SEXTANT_URL)
CSRF_TRUSTED_ORIGINS = [SEXTANT_URL]
if SEXTANT_URL.startswith("https:"):
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = ["^health/"]
    SECURE_SSL_HOST = urlsplit(SEXTANT_URL).netloc
    SECURE_HSTS_SECONDS = 365 * 24 * 60 * 60
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = (
        environment.choice("SEXTANT_HSTS", "subdomains", "host") == "subdomains"
    )
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        # Unfold's Alpine.js compiles the expressions in its attributes.
        "script-src": ["'self'", "'unsafe-eval'"],
        "style-src": ["'self'", "'unsafe-inline'"],
        "img-src": ["'self'", "data:"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'self'"],
    }
}

INSTALLED_APPS = [
    "ships",
    "ui",
    "accounts",
    "certificates",
    "surveys",
    "fuel",
    "reminders",
    "reports",
    "workplace",
    "exchange",
    "api",
    "operations",
    "config",
    "ninja",
    "unfold.apps.BasicAppConfig",
    "ui.admin_apps.SiteConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "axes",
]
# Each is called with the ships' ids and today's date at the end of every change, in its
# transaction. A step comes after those whose results it reads.
AFTER_CHANGE = [
    "fuel.companies.keep_company_periods",
    "surveys.services.stability.keep_stability_tasks",
    "surveys.due.rewrite.rewrite",
    "reminders.changed_ships.mark_changed",
    "reports.search.index.reindex",
    "reports.dashboards.tallies.retally",
]
# What the packages above `surveys` add to a ship's due items and verdict: `surveys.due.sources`.
DUE_SOURCES = ["fuel.due.load"]
MIDDLEWARE = [
    "operations.health.probes",
    "operations.middleware.client_address",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "operations.middleware.request_log",
    "operations.middleware.Outages",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "accounts.guard.SignInRules",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "accounts.pages.frame",
            ]
        },
    }
]

DATABASES = {"default": environment.database(SEXTANT_HOME)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "ships.User"

LANGUAGE_CODE = "en"
# The strings are written in English, and looking each one up costs a tenth of a page's time.
USE_I18N = LANGUAGE_CODE != "en"
FORMAT_MODULE_PATH = "config.formats"
TIME_ZONE = environment.time_zone()
USE_TZ = True

MEDIA_ROOT = SEXTANT_HOME / "documents"
STORAGES = {
    "default": {"BACKEND": "operations.storage.DurableStorage"},
    "staticfiles": {"BACKEND": "operations.storage.PackagedFiles"},
}
FILE_UPLOAD_PERMISSIONS = 0o600
FILE_UPLOAD_DIRECTORY_PERMISSIONS = 0o700
# Each kind of upload has its own, lower limit and a message to go with it.
SEXTANT_MAX_REQUEST_BYTES = 256 * 1024 * 1024
# Without a PKCS#12 file of the office's own, documents are signed with a generated key.
SEXTANT_SIGNING_KEY = environment.text("SEXTANT_SIGNING_KEY")
SEXTANT_SIGNING_PASSWORD = environment.text("SEXTANT_SIGNING_PASSWORD")
SEXTANT_FONTS = environment.text("SEXTANT_FONTS") or SEXTANT_HOME / "fonts"
SEXTANT_WORDING = environment.text("SEXTANT_WORDING") or SEXTANT_HOME / "wording"
# Requests a minute, for each user.
SEXTANT_API_RATE = environment.number("SEXTANT_API_RATE", 600)
STATIC_URL = "/static/"
# Served from the installed packages, so that there is no collectstatic step.
WHITENOISE_USE_FINDERS = True

# Without a mail server, mail waits in the outbox.
EMAIL_URL = environment.text("EMAIL_URL")
vars().update(environment.mail_server())
EMAIL_TIMEOUT = 30
DEFAULT_FROM_EMAIL = environment.text("SEXTANT_MAIL_FROM", "Sextant <sextant@localhost>")
# Staff are warned when the last sweep, or a waiting mail, is older than this.
REMINDERS_LATE_MINUTES = {"hourly": 90, "daily": 26 * 60}[
    environment.choice("SEXTANT_SWEEP_EXPECTED", "hourly", "daily")
]
# Certificates imported without their surveys look lapsed until the next file follows.
REMINDERS_QUIET_MINUTES = 10
# How long a silent sweep or sender keeps its claim, and the first wait after a failure.
REMINDERS_CLAIM_SECONDS = 600
REMINDERS_RETRY_SECONDS = 30

REDIS_URL = environment.redis()
if REDIS_URL:
    # Several processes must count towards the same rate limits, and go on when Redis is down.
    CACHES = {
        "default": {
            "BACKEND": "django.core.cache.backends.db.DatabaseCache",
            "LOCATION": "sextant_cache",
            "OPTIONS": {"MAX_ENTRIES": 20_000},
        }
    }
CELERY_BROKER_URL = REDIS_URL or "memory://localhost/"
CELERY_TIMEZONE = TIME_ZONE
CELERY_TASK_IGNORE_RESULT = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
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
    "follow-expiries": {"task": "config.tasks.follow_expiries", "schedule": 60 * 60},
    "clear-sessions": {"task": "config.tasks.clear_sessions", "schedule": 24 * 60 * 60},
    "make-documents": {"task": "certificates.tasks.make_documents", "schedule": 60},
    "settle-tallies": {"task": "reports.tasks.settle_tallies", "schedule": 300},
}

_LOG_LEVEL = environment.choice("SEXTANT_LOG_LEVEL", "warning", "info", "error").upper()
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"()": "operations.logs.Redacting"}},
    "handlers": {
        "stderr": {"class": "logging.StreamHandler", "formatter": "plain", "level": _LOG_LEVEL}
    },
    "root": {"handlers": ["stderr"], "level": _LOG_LEVEL},
    "loggers": {
        # Waitress warns whenever a request has to wait for a thread.
        "waitress.queue": {"level": "ERROR"},
        # Axes repeats the name that was typed, which is sometimes a password.
        "axes": {"level": "ERROR"},
    },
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
        lambda request: static("sextant/tabs.js"),
    ],
    "ACCOUNT": {"navigation": "accounts.pages.account_links"},
    "SIDEBAR": {"navigation": "workplace.navigation.sidebar"},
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
