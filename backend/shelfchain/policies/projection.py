from ..chain import abi
from ..chain.changes import Changes
from ..chain.events import Event, projects
from .tables import (
    branches,
    closed_dates,
    closed_weeks,
    copy_types,
    ledger_facts,
    patron_types,
    policy_events,
    rules,
)

SUBJECTS = {
    "PatronTypeSet": "types",
    "PatronTypeDeleted": "types",
    "CopyTypeSet": "types",
    "CopyTypeDeleted": "types",
    "RuleSet": "rules",
    "RuleDeleted": "rules",
    "FeePolicySet": "fees",
    "RewardsSet": "rewards",
    "ClosedWeekdaysSet": "calendar",
    "DatesSet": "calendar",
    "BranchSet": "branches",
    "SettingsSet": "settings",
}


@projects(*SUBJECTS)
def policy_changed(changes: Changes, event: Event) -> None:
    changes.add(policy_events, id=event.id, subject=SUBJECTS[event.name])


@projects("Founded")
def founded(changes: Changes, event: Event) -> None:
    changes.put(ledger_facts, "library_code", value=event["library_code"])


@projects("TimeZoneSet")
def time_zone_set(changes: Changes, event: Event) -> None:
    changes.put(ledger_facts, "time_zone", value=event.args)


@projects("ClosedWeekdaysSet")
def closed_weekdays_set(changes: Changes, event: Event) -> None:
    changes.put(ledger_facts, "closed_weekdays", value=event["weekdays"])
    changes.add(closed_weeks, id=event.id, **event.args)


@projects("DatesSet")
def dates_set(changes: Changes, event: Event) -> None:
    for day in range(event["first_day"], event["last_day"] + 1):
        if event["closed"]:
            changes.put(closed_dates, day, note=event["note"])
        else:
            changes.delete(closed_dates, day)


@projects("FeePolicySet")
def fee_policy_set(changes: Changes, event: Event) -> None:
    changes.put(ledger_facts, "fees", value=event.args)


@projects("SettingsSet")
def settings_set(changes: Changes, event: Event) -> None:
    changes.put(ledger_facts, "settings", value=abi.SETTING.names(event["settings"]))


@projects("PatronTypeSet")
def patron_type_set(changes: Changes, event: Event) -> None:
    changes.put(patron_types, event["patron_type"], name=event["name"], loan_limit=event["loan_limit"])


@projects("PatronTypeDeleted")
def patron_type_deleted(changes: Changes, event: Event) -> None:
    changes.delete(patron_types, event["patron_type"])


@projects("CopyTypeSet")
def copy_type_set(changes: Changes, event: Event) -> None:
    changes.put(copy_types, event["copy_type"], name=event["name"])


@projects("CopyTypeDeleted")
def copy_type_deleted(changes: Changes, event: Event) -> None:
    changes.delete(copy_types, event["copy_type"])


@projects("BranchSet")
def branch_set(changes: Changes, event: Event) -> None:
    changes.put(branches, event["branch"], name=event["name"])


@projects("RuleSet")
def rule_set(changes: Changes, event: Event) -> None:
    changes.put(rules, _rule_id(event), **event.args)


@projects("RuleDeleted")
def rule_deleted(changes: Changes, event: Event) -> None:
    changes.delete(rules, _rule_id(event))


def _rule_id(event: Event) -> int:
    return int(event["patron_type"] << 8 | event["copy_type"])
