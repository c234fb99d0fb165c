"""A real SMTP server on loopback, which keeps what it takes and can be told to misbehave."""

import asyncio
import email
import email.policy
import threading

from aiosmtpd.controller import Controller

from tests import parts


class MailServer:
    def __init__(self):
        self.port = parts.free_port()
        self.url = f"smtp://127.0.0.1:{self.port}"
        self.messages, self.peers = [], set()
        # By address: the reply to RCPT, or to the message itself.
        self.refuse_recipient, self.refuse_message = {}, {}
        self.refuse_sender = None
        self.most_per_connection, self.hang_up = None, False
        # Takes the message to this address and then says nothing.
        self.stall_on, self.stalled = None, threading.Event()
        # Keeps the sender to this address waiting until it is set to None.
        self.pause_on = None
        self._controller = None

    def start(self):
        self._controller = Controller(
            self,
            hostname="127.0.0.1",
            port=self.port,
            server_hostname="mail.test",
            ready_timeout=30,
        )
        self._controller.start()
        return self

    def stop(self):
        if self._controller:
            self._controller.stop()
        self._controller = None

    def to(self, address):
        return [message for message in self.messages if message["To"] == address]

    async def handle_MAIL(self, server, session, envelope, address, options):
        session.carried = getattr(session, "carried", 0) + 1
        if self.most_per_connection and session.carried > self.most_per_connection:
            return "421 Too many messages on this connection"
        if self.refuse_sender:
            return self.refuse_sender
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):
        if self.hang_up:
            server.transport.abort()
        while address == self.pause_on:
            await asyncio.sleep(0.05)
        if address in self.refuse_recipient:
            return self.refuse_recipient[address]
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        (address,) = envelope.rcpt_tos
        if address in self.refuse_message:
            return self.refuse_message[address]
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        message.raw = envelope.content
        self.messages.append(message)
        self.peers.add(session.peer)
        if address == self.stall_on:
            self.stall_on = None
            self.stalled.set()
            await asyncio.sleep(120)
        return "250 OK"


def text_of(message):
    """With its lines joined, since they are wrapped."""
    return " ".join(message.get_body(["plain"]).get_content().split())


def html_of(message):
    return message.get_body(["html"]).get_content()
