"""A small real library as one release left it, for every later release to open.

Its keys and passwords were made for it, and guard nothing.
"""

import io
import json
import shutil
import tarfile
import tempfile
from datetime import UTC, datetime, timedelta
from pathlib import Path

from PIL import Image

from shelfchain.storage.folder import Folder
from tests.support.commands import shelfchain
from tests.support.real_library import ADMIN_PASSWORD
from tests.support.sandbox import run_sandbox
from tests.support.stations import Paired

SPECIMENS = Path(__file__).with_name("specimens")
FOLDER, BACKUP, CHECKPOINT, NOTES = "folder.tar.xz", "backup.tar.gz", "checkpoint.json", "notes.json"
PATRON_PASSWORD = "specimen-patron"


def _stock(admin):
    picture = io.BytesIO()
    Image.new("RGB", (20, 30), "teal").save(picture, "PNG")
    stored = admin.request("POST", "/api/cover", None, {"Content-Type": "image/png"}, picture.getvalue())
    cover = stored.data["cover"]
    record = {
        "isbn": "9780141439587",
        "author_ids": [admin.post("/api/author/create", name="Jane Austen", country="England")["author_id"]],
        "category_id": admin.post("/api/category/create", category_name="Novels")["category_id"],
        "publisher_id": admin.post("/api/publisher/create", name="John Murray")["publisher_id"],
    }
    titles = {
        "Emma": record | {"cover": cover},
        "İnce Memed": {"language": "tr"},
        "Truyện Kiều": {},
        "紅樓夢": {},
    }
    for number, (title, fields) in enumerate(titles.items(), 1):
        book_id = admin.post("/api/book/create", title=title, **fields)["book_id"]
        admin.post("/api/copy/create", book_id=book_id, count=1, price=200, barcode=f"00{number}")
        admin.post("/api/copy/tag", barcode=f"00{number}", tag=f"E200000{number}")
    return cover


def _enrol(admin):
    for card, name in enumerate(("Ayşe", "Bình", "Cat"), 1):
        details = {"real_name": name, "email": f"reader{card}@example.org", "password": PATRON_PASSWORD}
        yield admin.post("/api/patron/create", username=f"reader{card}", card=str(card), **details)["user_id"]


def _import_late_loan(folder, scratch):
    """A real library's clock cannot be moved, so this is how it comes by a fine."""
    lent, due = (datetime.now(UTC).date() - timedelta(days) for days in (60, 40))
    (scratch / "loans.csv").write_text(f"barcode,card,lent_at,due_day\n002,2,{lent},{due}\n")
    shelfchain("import", "loans", scratch / "loans.csv", "--data", folder.path)


def _live(site, scratch, target):
    """Ayşe has Emma, Bình still owes part of a fine, and Cat waits for Emma. Gives the notes."""
    admin = site.admin
    cover = _stock(admin)
    ayse, binh, cat = _enrol(admin)
    _import_late_loan(site.library.folder, scratch)
    admin.take_back("002")
    admin.post("/api/fine/pay", user_id=binh, amount=50)
    admin.post("/api/fine/waive", user_id=binh, amount=25, reason="A flood")
    (lent,) = admin.lend("1", "001")
    admin.renew("001")
    admin.post("/api/hold/create", book_id=1, user_id=cat)
    admin.put(f"/api/wishlist/{binh}/1")
    kiosk = Paired(admin, "kiosk")
    number = admin.post("/api/checkpoint/create")["checkpoint_id"]
    (target / CHECKPOINT).write_bytes(admin.request("GET", f"/api/checkpoint/{number}").content)
    asked = ["book/list", "book/1", "author/list", "copy/find?item=E2000001", "policy", "patron/list"]
    asked += [f"borrow/user/{ayse}", f"borrow/user/{binh}", f"fine/statement/{binh}", f"hold/user/{cat}"]
    asked += [f"wishlist/{binh}", "station/list"]
    replies = {path: admin.get(f"/api/{path}") for path in asked}
    # The open loan will fall overdue.
    for name in ("status", "days_late", "fine"):
        del replies[f"borrow/user/{ayse}"][0][name]
    return {
        "made_at": site.library.clock.now(),
        "cover": cover,
        "receipt": admin.get(f"/api/receipt/{lent['tx_hash']}")["link"],
        "kiosk_token": kiosk.token,
        "screen_token": kiosk.screen.token,
        "replies": replies,
    }


def _pack(folder, archive):
    def plain(entry):
        # The node's logs name the machine's paths.
        is_log = entry.name.startswith("./chain/node.") or entry.name.endswith("/LOG")
        return None if is_log else entry.replace(uid=0, gid=0, uname="", gname="", deep=False)

    with tarfile.open(archive, "w:xz", preset=9) as tar:
        tar.add(folder.path, ".", filter=plain)


def make_specimen(target):
    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        folder, made = Folder(scratch / "library"), scratch / "specimen"
        made.mkdir()
        founding = ("--name", "Specimen School", "--timezone", "Europe/Istanbul", "--currency", "TRY")
        shelfchain(
            "init", "--data", folder.path, *founding, env={"SHELFCHAIN_ADMIN_PASSWORD": ADMIN_PASSWORD}
        )
        with run_sandbox(folder) as site:
            notes = _live(site, scratch, made)
        (made / NOTES).write_text(json.dumps(notes, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
        shelfchain("backup", made / BACKUP, "--data", folder.path)
        _pack(folder, made / FOLDER)
        shutil.copytree(made, target, dirs_exist_ok=True)


def unpack(specimen, path):
    folder = Folder(path)
    folder.create()
    with tarfile.open(specimen / FOLDER) as tar:
        tar.extractall(path, filter="data")
    return folder
