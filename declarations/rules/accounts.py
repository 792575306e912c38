"""The uniform system of accounts, and the kinds of expense."""

import re
from functools import lru_cache

from figures.editions import in_every_edition
from figures.messages import LabelledEnum, Message

SYSTEM_ACCOUNTS = in_every_edition(lambda rules: rules.uniform_system)
SUPPLIES_ACCOUNTS = frozenset({"508", "550.1"})
MAINTENANCE_ACCOUNTS = frozenset({"512", "513", "514", "553"})
STEAM_FUEL = in_every_edition(lambda rules: rules.steam_fuel_account)
OTHER_FUEL = in_every_edition(lambda rules: rules.other_fuel_account)
FUEL_ACCOUNTS = frozenset({STEAM_FUEL, OTHER_FUEL})
PURCHASED_ENERGY = "555"
NOT_OM = "none"
"""What an agent maps one of its own codes to, in place of an account, when it is no O&M expense."""

ACCOUNT_NAMES = {
    "151": Message("Fuel inventory"),
    "501": Message("Fuel of steam plants"),
    "508": Message("Operating supplies of steam plants"),
    "512": Message("Boiler maintenance"),
    "513": Message("Maintenance of the electric plant"),
    "514": Message("Maintenance of other steam plant"),
    "547": Message("Fuel of other plants"),
    "550.1": Message("Operating supplies"),
    "553": Message("Maintenance of generating equipment"),
    "555": Message("Purchased energy"),
}

_SEPARATORS = re.compile(r"[.\-/_\s]+")


class Category(LabelledEnum):
    VARIABLE = "variable", Message("Variable")
    START_STOP = "start_stop", Message("Starts and stops")
    CORRECTIVE_MAIN = "corrective_main", Message("Corrective, main equipment")
    CORRECTIVE_AUXILIARY = "corrective_auxiliary", Message("Corrective, auxiliary equipment")
    CORRECTIVE_OTHER = "corrective_other", Message("Corrective, other")
    ROUTINE_UNAPPROVED = "routine_unapproved", Message("Routine, not approved")
    UNPLANNED = "unplanned", Message("Unplanned")
    OUT_OF_SERVICE = "out_of_service", Message("Out of service")
    OUT_OF_SERVICE_DAMAGE = "out_of_service_damage", Message("Out of service through damage")


@lru_cache(maxsize=4096)
def parent_account(code: str) -> str:
    """Return the account of the uniform system that a code belongs to, or "" for a code outside the system."""
    main, *subdivisions = _SEPARATORS.split(code.strip())
    if main not in SYSTEM_ACCOUNTS:
        return ""
    # The methodology names 550.1 as an account in its own right: 550 and its other subdivisions are not it.
    return "550.1" if (main, subdivisions[:1]) == ("550", ["1"]) else main


def account_label(account: str) -> Message:
    if account == NOT_OM:
        return Message("Not an O&M expense")
    if name := ACCOUNT_NAMES.get(account):
        return Message("{account} · {name}", account=account, name=name)
    return Message("Account {account}", account=account) if account else Message("Outside the uniform system")
