"""Every route, with data in it, passes axe-core in both colour schemes and fits a narrow phone."""

import re
import time
from collections import Counter
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support.client import Client
from tests.support.wallet import Wallet

from .inspection import faults_of, go
from .looking import button

FEATURES = Path(__file__).parents[2] / "frontend/src/features"
LONG_TITLE = (
    "The Life and Strange Surprizing Adventures of Robinson Crusoe, of York, Mariner: Who lived Eight and "
    "Twenty Years, all alone in an un-inhabited Island on the Coast of America"
)
LONG_NAME = "Çekoslovakyalılaştıramadıklarımızdan Nguyễn Thị Minh Khai"
PATRON_TABS = ["balance", "holds", "wishlist", "details", "ledger", "privacy"]

# An address, and after it the buttons whose dialogs are looked at too.
WALKS = {
    "visitor": [
        "/",
        "/rules",
        "/sign-in",
        "/register",
        "/forgot-password",
        "/set-password#spent",
        "/guest",
        "/mailbox",
        "/privacy/erase",
        "/no/such/page",
        "{receipt}",
        "/kiosk#{kiosk}",
        "/drop#{book_drop}",
    ],
    "patron": [
        "/titles/{wanted}",
        "/loans > Lost it?",
        "/holds > Cancel hold",
        "/balance",
        "/reading",
        "/wishlist",
        "/search-list",
        "/profile",
        "/credential",
        "/privacy",
        "/account/password",
        "/account/wallet",
        "/virtual",
    ],
    "admin": [
        "/desk?patron={patron} > Take payment",
        "/desk/holds",
        "/desk/losses",
        "/patrons > Enrol a patron",
        "/patrons/{patron}",
        *(f"/patrons/{{patron}}?tab={tab}" for tab in PATRON_TABS),
        "/patrons/{wallet_holder}?tab=credential",
        "/titles/{book} > Place a hold",
        "/titles/new",
        "/titles/{book}/edit",
        "/titles/{book}/copies",
        "/titles/{book}/versions",
        "/copy?item={barcode}",
        "/labels",
        "/tagging",
        "/shelves",
        "/shelves/sweep?row=1",
        "/headings",
        "/import",
        "/export",
        "/staff",
        "/trusted-libraries",
        "/retention",
        "/dashboard",
        "/reports",
        "/reports/overdue-borrow",
        "/policies",
        "/policies/fees",
        "/policies/settings",
        "/policies/history",
        "/calendar",
        "/stations > Add a station",
        "/stations/conflicts",
        "/alarms",
        "/branches",
        "/notices",
        "/notices/server",
        "/system",
        "/setup",
        "/ledger",
        "/ledger/blocks",
        "/ledger/blocks/{block}",
        "/ledger/transactions/{transaction}",
        "/ledger/settings",
        "/checkpoints",
        "/takings",
    ],
}


def test_the_walks_visit_every_route():
    routes = [
        path
        for file in FEATURES.glob("*/feature.ts")
        for path in re.findall(r'path: "(.+?)"', file.read_text())
    ]
    stops = [stop.replace("{receipt}", "/proof/0x") for walk in WALKS.values() for stop in walk]
    paths = {re.split(r"[?# ]", stop)[0] for stop in stops}

    def is_visited(route):
        # A path that is a route of its own, such as /titles/new, does not stand for /titles/:bookId.
        candidates = paths - set(routes) if ":" in route else paths
        return any(re.fullmatch(re.sub(r":\w+", "[^/]+", route), path) for path in candidates)

    assert len(routes) > 60 and [route for route in routes if not is_visited(route)] == []


def return_at_a_drop(admin, tag):
    station_id = admin.post("/api/station/create", name="Porch", kind="book_drop")["station_id"]
    code = admin.post(f"/api/station/{station_id}/code")["code"]
    device = Client(admin.send, Client(admin.send).post("/api/device/pair", code=code)["token"])
    device.post("/api/device/report", key="a" * 32, kind="return", at=int(time.time()), items=[tag])


@pytest.fixture(scope="module")
def scene(server):
    """Adds to the sandbox what leaves no list empty, with long and non-Latin names."""
    admin, patron = server.stranger.sign_in("admin"), server.stranger.sign_in("jane")
    admin.post("/api/branch/create", name="Harbour annex")
    admin.put(f"/api/account/update/{patron.user_id}", real_name=LONG_NAME)
    book, (barcode, _) = admin.add_book(LONG_TITLE, count=2, authors=["Daniel Defoe"])
    others = [admin.add_copy(title) for title in ("ألف ليلة وليلة", "源氏物語")]
    lent, lost, _ = admin.lend("1003", barcode, *others, override_reason="For an essay")
    patron.put(f"/api/loss/report/{lost['borrow_id']}")
    held, wanted = (admin.add_book(title)[0] for title in ("Преступление и наказание", "Số đỏ"))
    server.stranger.sign_in("patron").post("/api/hold/create", book_id=wanted)
    admin.post("/api/hold/create", book_id=held, user_id=patron.user_id)
    patron.put(f"/api/wishlist/{patron.user_id}/{book}")
    patron.put(f"/api/search-list/{book}")
    tag = next(
        one["tag"] for one in admin.get("/api/demo/virtual/books") if one["tagged"] and not one["due_day"]
    )
    return_at_a_drop(admin, tag)
    admin.post("/api/checkpoint/create")
    stations = server.stranger.post("/api/demo/virtual/start")["stations"]
    server.stranger.post("/api/demo/virtual/carry", past="gate", items=[tag])
    return {
        "patron": patron.user_id,
        "wallet_holder": admin.add_patron(address=Wallet().address).user_id,
        "book": book,
        "wanted": wanted,
        "barcode": barcode,
        "transaction": lent["tx_hash"],
        "block": admin.get("/api/explorer/blocks")["blocks"][0]["number"],
        "receipt": "/proof/" + admin.get(f"/api/receipt/{lent['tx_hash']}")["link"].partition("/proof/")[2],
        **{one["kind"]: one["screen"].partition("#")[2] for one in stations if one["screen"]},
    }


@pytest.mark.parametrize(("walk", "account"), [("visitor", None), ("patron", "jane"), ("admin", "admin")])
def test_every_page_is_accessible_and_has_a_title_of_its_own(visit, scene, walk, account):
    page, faults, titles = visit("/", account), [], {}
    for stop in WALKS[walk]:
        address, *buttons = stop.format(**scene).split(" > ")
        go(page, address)
        assert page.url.endswith(address)
        assert page.get_by_text(re.compile("could not be shown|not for your role")).count() == 0, stop
        titles[re.split("[?#]", address)[0]] = page.title()
        faults += [f"{stop}: {fault}" for fault in faults_of(page)]
        for name in buttons:
            button(page, name).first.click()
            expect(page.get_by_role("dialog")).to_be_visible()
            faults += [f"{stop}: dialog: {fault}" for fault in faults_of(page)]
            page.keyboard.press("Escape")
    assert not faults, "\n".join(faults)
    assert [title for title, pages in Counter(titles.values()).items() if pages > 1] == []
