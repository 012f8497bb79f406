"""A real browser on a real `shelfchain demo`. A console error or a breach of the CSP fails the test."""

import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.commands import Server

QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
# The whole browser spends a second of processor time on each window that it opens.
CHROMIUM = shutil.which("chromium-headless-shell") or shutil.which("chromium")
CAMERA = ["--use-fake-device-for-media-stream", "--use-fake-ui-for-media-stream"]
DESKTOP = {"width": 1280, "height": 860}
PHONE = {"width": 390, "height": 800}
# The browser logs every refusal by the API, and pages are meant to meet those.
REFUSAL = re.compile(r"Failed to load resource: the server responded with a status of 4\d\d")
REPORT_VIOLATIONS = """document.addEventListener("securitypolicyviolation",
    (event) => console.error(`CSP: ${event.violatedDirective} ${event.blockedURI} ${event.sourceFile}`))"""
PATIENCE_MS = 20_000

expect.set_options(timeout=PATIENCE_MS)


# Playwright keeps an event loop running in this thread, which tests elsewhere must not inherit.
@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        running = playwright.chromium.launch(executable_path=CHROMIUM, args=[*QUIET, *CAMERA])
        yield running
        running.close()


@pytest.fixture(scope="module")
def server(new_folder):
    """A stocked sandbox for each file, so that no result depends on how files are shared out."""
    with Server("demo", "--data", new_folder(empty=False).path, "--no-browser") as running:
        yield running


@pytest.fixture
def librarian(server):
    """The API, for setting a scene and for checking what a page did."""
    return server.stranger.sign_in("librarian")


@pytest.fixture
def admin(server):
    return server.stranger.sign_in("admin")


@pytest.fixture
def visit(browser, server):
    """`visit("/desk", "librarian")` opens a page in a browser profile of its own, signed in.

    The account is a sandbox username or a signed-in `Client`. Further options are Playwright's.
    """
    contexts, faults = [], []

    def note(message):
        is_refusal = REFUSAL.match(message.text) and "/api/" in message.location["url"]
        if message.type == "error" and not is_refusal:
            faults.append(f"{message.text} ({message.location['url']})")

    def open_page(path="/", account=None, *, wallets=(), phone=False, on=server, **options):
        defaults = {"viewport": PHONE if phone else DESKTOP, "has_touch": phone, "locale": "en-US"}
        context = browser.new_context(base_url=on.url, reduced_motion="reduce", **defaults | options)
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        context.add_init_script(REPORT_VIOLATIONS)
        context.on("console", note)
        context.on("weberror", lambda error: faults.append(str(error.error)))
        if account:
            client = on.stranger.sign_in(account) if isinstance(account, str) else account
            name = f"shelfchain_{client.get('/api/library')['address'][2:10].lower()}"
            context.add_cookies([{"name": name, "value": client.token, "url": on.url}])
        page = context.new_page()
        for wallet in wallets:
            wallet.install(page)
        page.goto(path)
        return page

    yield open_page
    seen = list(faults)
    for context in contexts:
        context.close()
    assert not seen
