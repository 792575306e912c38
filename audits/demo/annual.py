"""Three years of annual reports, the first under the 2012 edition, with a case in every state."""

from collections.abc import Callable, Iterator
from datetime import date, timedelta
from decimal import Decimal

from django.utils import timezone

from audits.demo.annual_story import Alteration, Story, with_own_account, with_repair_counted
from audits.demo.misstatements import with_misstatements
from audits.services.missing_factors import cover_open_reports
from casework.demo import Cast, first_person
from declarations.models.factors import OM_FACTOR
from declarations.services.factors import record_efficient_cost
from efficiency.demo.generators import GENERATORS
from figures.editions import DEFAULT_EDITION
from figures.markets import Market
from figures.technology import Technology
from registry.models import EditionPeriod
from registry.roles import Role
from registry.selectors import operator_of

Scene = tuple[date, Callable[[], object]]

# Each step has its day: from 1 January of the year of filing, or, if negative, before today.
_APPROVED = {"file": 26, "propose_approval": 48, "approve": 52}
_ORDERED = {"file": 28, "ask_clarification": 50, "answer": 60, "order_audit": 68}
_DISPUTED = _ORDERED | {"file_results": 105, "request_information": 110, "give_information": 120}
_ORDERED_LATELY = {"file": 28, "ask_clarification": 55, "answer": 65, "order_audit": -70}
_DISPUTED_LATELY = _ORDERED_LATELY | {"file_results": -35, "request_information": -30, "give_information": -18}

_YEARS: tuple[dict[str, dict[str, int]], ...] = (
    {
        **{generator.short_name: {"file": 27, "record_own_audit": 70} for generator in GENERATORS},
        "Beta": _DISPUTED | {"propose_agreement": 125, "accept_agreement": 130},
        "Zeta": _DISPUTED | {"escalate": 128, "no_objection": 140},
        "Omega": {},
    },
    {
        "Alfa": _APPROVED,
        "Beta": _ORDERED_LATELY | {"order_audit": -40, "file_results": -3},
        "Gamma": _ORDERED_LATELY | {"file_results": -12, "request_information": -6},
        "Delta": {"file": 25, "ask_adjustment": 45, "correct": 55, "propose_approval": 66, "approve": 70},
        "Épsilon": _APPROVED,
        "Zeta": _APPROVED,
        "Kappa": _DISPUTED_LATELY,
        "Omega": _DISPUTED_LATELY | {"propose_agreement": -5},
    },
    {
        "Alfa": {"file": 26, "ask_clarification": 58, "answer": 70, "ask_adjustment": -6},
        "Beta": _APPROVED,
        "Gamma": _APPROVED,
        "Delta": _DISPUTED_LATELY | {"escalate": -4},
        "Épsilon": {"file": 29, "ask_clarification": 60, "correct": -38},
        "Zeta": _ORDERED_LATELY | {"order_audit": -20},
        "Kappa": {"file": 24, "ask_adjustment": 58, "correct": -25, "propose_approval": -2},
        "Omega": {"file": 45, "report_accounts": 70, "ask_clarification": -8},
    },
)
_EFFICIENT_COSTS = {
    Technology.STEAM: "4.10",
    Technology.COMBINED_CYCLE: "3.00",
    Technology.GAS_TURBINE: "5.50",
    Technology.ENGINE: "7.50",
}
_A_WEEK_INTO_APRIL = 99


def load(cast: Cast) -> None:
    first_year = cast.today.year - len(_YEARS)
    EditionPeriod.objects.create(first_year=first_year, edition="2012")
    EditionPeriod.objects.create(first_year=first_year + 1, edition=DEFAULT_EDITION)
    scenes: list[Scene] = [(date(first_year, 12, 1), _record_efficient_costs)]
    for year, plots in enumerate(_YEARS, first_year):
        scenes += _season(cast, year, plots)
    for day, scene in sorted(scenes, key=lambda scene: scene[0]):
        with cast.on(Market.PANAMA, day):
            scene()
    _begin_this_year(cast)


def _begin_this_year(cast: Cast) -> None:
    """Start a draft with the months that have ended, of which January has none. Another agent withdraws its own."""
    story, months = Story(cast, GENERATORS[0], cast.today.year), cast.today.month - 1
    with cast.on(Market.PANAMA, cast.today, hour=0):
        story.open()
        if months:
            story.fill_in(months)
        Story(cast, GENERATORS[1], cast.today.year).withdraw()


def _season(cast: Cast, year: int, plots: dict[str, dict[str, int]]) -> Iterator[Scene]:
    new_year, yesterday = date(year + 1, 1, 1), cast.days_ago(1)
    for generator in GENERATORS:
        plot = plots[generator.short_name]
        story, day = Story(cast, generator, year, _alteration(plot)), min(new_year, yesterday)
        yield day, story.open
        for step, offset in plot.items():
            # Early in a year its steps crowd together, but they keep their order and stay in the past.
            day = min(max(day, (new_year if offset > 0 else cast.today) + timedelta(days=offset)), yesterday)
            yield day, getattr(story, step)
    if (april := new_year + timedelta(days=_A_WEEK_INTO_APRIL)) <= yesterday:
        yield april, lambda: cover_open_reports(timezone.now())


def _alteration(plot: dict[str, int]) -> Alteration:
    if plot is _YEARS[-1]["Épsilon"]:
        return with_misstatements
    if "report_accounts" in plot:
        return with_own_account
    return with_repair_counted if {"ask_adjustment", "order_audit"} & plot.keys() else list


def _record_efficient_costs() -> None:
    supervisor, today = first_person(operator_of(Market.PANAMA), Role.SUPERVISOR), timezone.localdate()
    for technology, value in _EFFICIENT_COSTS.items():
        source = "Valor ficticio de la demostración"
        record_efficient_cost(
            supervisor, technology=technology, concept=OM_FACTOR, value=Decimal(value), first_day=today, source=source
        )
