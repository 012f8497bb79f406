"""What the stories look for on a page."""

from datetime import date


def button(scope, name):
    return scope.get_by_role("button", name=name, exact=True)


def press(scope, name):
    button(scope, name).click()


def row(page, text):
    return page.get_by_role("listitem").filter(has_text=text)


def open_tab(page, name):
    page.get_by_role("tab", name=name).first.click()


def fits_the_screen(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def database_of(server):
    arguments = server.process.args
    return f"{arguments[arguments.index('--data') + 1]}/library.db"


def balance_of(patron):
    return patron.get(f"/api/fine/balance/{patron.user_id}")


def move_to(client, day):
    client.move_clock(f"{day}T12:00:00Z")


def today(client):
    return date.fromisoformat(client.get("/api/library")["today"])
