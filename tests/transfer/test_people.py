import json
from datetime import datetime, timedelta

from shelfchain.clock import day_date


def patrons(mover):
    return {row["card"]: row for row in json.loads(mover.take("patrons", "json"))}


def test_kohas_patron_file_enrols_each_patron_once_and_a_changed_row_updates(mover):
    content = (
        "cardnumber,surname,firstname,address,email,branchcode,categorycode,dateexpiry,userid,password,debarred\n"
        "00451,Núñez,Inés,1 High St,ines@example.org,CPL,ST,30/06/2041,ines,long enough,\n"
        "00452,Okafor,Chidi,,,CPL,T,31/12/9999,,!,9999-12-31\n"
    )
    assert mover.counts("patrons", content, dry_run=True) == (2, 0, 0)
    assert "00451" not in patrons(mover)
    assert mover.counts("patrons", content, types={"T": "lecturer"}) == (2, 0, 0)
    assert mover.counts("patrons", content) == (0, 0, 2)
    assert mover.sandbox.stranger.sign_in("ines", "long enough").user_id
    assert mover.counts("patrons", "Card,Name,Phone,Expires\n451,Inés Núñez,555 01,2042-01-31\n") == (0, 1, 0)

    ines, chidi = patrons(mover)["00451"], patrons(mover)["00452"]
    assert (ines["email"], ines["phone"], ines["expires_on"]) == ("ines@example.org", "555 01", "2042-01-31")
    assert (chidi["real_name"], chidi["patron_type"]) == ("Chidi Okafor", "lecturer")
    assert (chidi["username"], chidi["expires_on"], chidi["active"]) == ("00452", None, False)


def test_a_patron_row_never_takes_over_another_persons_account(mover):
    barcode = mover.sandbox.librarian.add_copy()
    content = (
        "card,username,name,email\n"
        f"P1,admin,,\n1001,zed,Zed Stranger,\nP2,good,,\nP2,again,,\nP3,mail,,not an address\n{barcode},b,,\n"
    )
    for dry_run in (True, False):
        report = mover.bring("patrons", content, dry_run=dry_run)
        assert (report.created, [rejection.row for rejection in report.rejected]) == (1, [2, 3, 5, 6, 7])
    assert patrons(mover)["1001"]["username"] == "patron"


def test_an_open_loan_keeps_its_dates_and_is_not_lent_again_after_its_return(mover):
    desk = mover.sandbox.librarian
    patron = desk.add_patron(card="00770")
    first, second, third = (desk.add_copy() for _ in range(3))
    today = day_date(mover.library.clock.today())
    lent, due = today - timedelta(days=40), today - timedelta(days=10)
    content = (
        "cardnumber;barcode;issuedate;date_due;renewals\n"
        f"770;{first};{lent:%d %b %Y} 14:30;{due} 23:59:00;1\n"
        f"00770;{second};{due};{lent};\n"
        f"nobody;{third};{lent};{due};\n"
        f"1.001;{first};{lent};{due};\n"
        f"00770;{third};{today};{today};\n"
    )
    for dry_run in (True, False):
        report = mover.bring("loans", content, dry_run=dry_run)
        assert (report.created, [rejection.row for rejection in report.rejected]) == (2, [3, 4, 5])
        assert "Row 5: The card 1.001 was taken for 1001." in report.warnings

    loan = min(desk.get(f"/api/borrow/user/{patron.user_id}"), key=lambda loan: loan["borrow_id"])
    assert datetime.fromisoformat(loan["borrow_date"]) == datetime.fromisoformat(f"{lent}T14:30Z")
    assert loan["status"] == "overdue"
    assert all(loan.migrated for loan in mover.sandbox.read_model()["loans"])

    assert desk.take_back(first)[0]["fine"] > 0
    again = mover.bring("loans", content)
    assert (again.created, again.unchanged) == (0, 2)
    assert first not in mover.take("loans") and first in mover.take("loans", history=True)
