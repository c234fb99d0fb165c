"""The web server, the worker and beat as threads of one process."""

import errno
import ipaddress
import os
import signal
import socket
import threading
from collections.abc import Callable
from typing import Any

from celery import current_app
from celery.utils.imports import symbol_by_name
from django.conf import settings
from django.urls import reverse
from django.utils.module_loading import import_string
from waitress.server import create_server

from regulations.reasons import Refusal

# How long a task under way may take to finish once we are told to stop.
GRACE_SECONDS = 10


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=1024)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise Refusal(
                f"Port {port} is in use, perhaps by another Sextant. Choose another with --port."
            ) from None
        cause = (error.strerror or str(error)).partition(" (while")[0]
        raise Refusal(f"Cannot listen on {host}, port {port}: {cause}.") from None


def bound_to(listener: socket.socket) -> ipaddress.IPv4Address | ipaddress.IPv6Address:
    return ipaddress.ip_address(listener.getsockname()[0])


def address_of(listener: socket.socket, host: str) -> str:
    name = socket.gethostname() if bound_to(listener).is_unspecified else host
    return f"http://{f'[{name}]' if ':' in name else name.lower()}:{listener.getsockname()[1]}"


def run(listener: socket.socket, *, ready: Callable[[], None]) -> None:
    """Serve until a signal comes. If a thread dies the rest stop too, so that somebody notices."""
    application = import_string(settings.WSGI_APPLICATION)

    # Load every view now: a fault shows at the start, and the first page is quick.
    reverse("home")
    server: Any = create_server(
        application,
        sockets=[listener],
        threads=8,
        ident="Sextant",
        max_request_body_size=settings.SEXTANT_MAX_REQUEST_BYTES,
        # Django decides what to believe, from SEXTANT_URL.
        clear_untrusted_proxy_headers=False,
    )
    os.environ["CELERY_SKIP_CHECKS"] = "1"
    worker = current_app.WorkController(
        pool_cls="solo",
        concurrency=1,
        use_eventloop=False,
        without_heartbeat=True,
        without_mingle=True,
        without_gossip=True,
    )
    stopping = threading.Event()
    threads = [
        threading.Thread(target=target, name=name, daemon=True)
        for name, target in (
            ("web server", server.run),
            ("worker", worker.start),
            ("scheduler", lambda: beat(stopping)),
        )
    ]
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: _stop(stopping))
    for thread in threads:
        thread.start()
    ready()
    dead: list[str] = []
    while not dead and not stopping.wait(0.5):
        dead = [thread.name for thread in threads if not thread.is_alive()]
    asked = stopping.is_set()
    stopping.set()
    _finish(server, threads[1])
    if not asked:
        raise Refusal(f"The {dead[0]} has died, so Sextant has stopped. Start it again.")


def beat(stopping: threading.Event) -> None:
    scheduler = symbol_by_name(settings.CELERY_BEAT_SCHEDULER)(current_app, max_interval=5)
    while not stopping.wait(max(scheduler.tick() or 0, 0)):
        pass


def _stop(stopping: threading.Event) -> None:
    # From another thread: the handler may have interrupted code that holds the event's lock.
    threading.Thread(target=stopping.set).start()
    # A second signal does not wait.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_DFL)


def _finish(server: Any, worker: threading.Thread) -> None:
    from celery.worker import state

    server.accepting = False
    state.should_stop = 0
    server.task_dispatcher.shutdown(timeout=GRACE_SECONDS)
    # An idle worker holds nothing, and may be waiting for a broker that is down.
    if state.active_requests or state.reserved_requests:
        worker.join(GRACE_SECONDS)
