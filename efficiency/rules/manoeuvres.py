"""The kinds of start and stop that each technology has."""

from decimal import Decimal

from figures.editions import DEFAULT_EDITION, Edition
from figures.editions.rulebook import Provision
from figures.messages import LabelledEnum, Message
from figures.technology import Technology


class Manoeuvre(LabelledEnum):
    START = "start", Message("Unit start")
    HOT_START = "hot_start", Message("Hot start")
    COLD_START = "cold_start", Message("Cold start")
    BANKING = "banking", Message("Boiler banking")
    STOP = "stop", Message("Unit stop")


def manoeuvres_of(technology: Technology) -> tuple[Manoeuvre, ...]:
    if technology is Technology.STEAM:
        return (Manoeuvre.HOT_START, Manoeuvre.COLD_START, Manoeuvre.BANKING, Manoeuvre.STOP)
    return (Manoeuvre.START, Manoeuvre.STOP)


def steam_start_after(hours_off: Decimal, edition: Edition = DEFAULT_EDITION) -> Manoeuvre:
    return Manoeuvre.HOT_START if hours_off < edition.rules.hot_start_hours.value else Manoeuvre.COLD_START


def requires_test(kind: Manoeuvre, edition: Edition) -> Provision[bool]:
    return edition.rules.requires_stop_test if kind is Manoeuvre.STOP else edition.rules.requires_start_test
