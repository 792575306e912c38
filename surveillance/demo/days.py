"""An invented Colombian market, in which one agent and one parent company are pivotal at the evening peak."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

from casework.demo import Cast, first_person
from casework.services.acts import perform
from figures.calendars import ONE_DAY
from figures.markets import Market
from registry.models import Organisation, User
from registry.roles import Party, Role
from surveillance import selectors
from surveillance.demo.invented_market import InventedMarket, Plant
from surveillance.formats.file_names import monday_of
from surveillance.models import ConductCase
from surveillance.rules.control import ControlKind
from surveillance.rules.scenario import Scenario
from surveillance.rules.schedule import days_between
from surveillance.rules.spot import spot_window
from surveillance.rules.thermal import cost_day
from surveillance.services import control, registers
from surveillance.services.deliveries import receive
from surveillance.services.policy import set_policy
from surveillance.services.runs import request_tests, request_what_if

MARKET = Market.COLOMBIA
HYDRO, RIVER, COAST, COAL, SUN = "HIDRO FICTICIA", "RIO FICTICIO", "COSTA FICTICIA", "CARBON FICTICIO", "SOL FICTICIO"
PARENT = "GRUPO FICTICIO"
AGENTS = {
    HYDRO: "Hidro Ficticia",
    RIVER: "Río Ficticio",
    COAST: "Costa Ficticia",
    COAL: "Carbón Ficticio",
    SUN: "Sol Ficticio",
    "LLANO FICTICIO": "Llano Ficticio",
    "SIERRA FICTICIA": "Sierra Ficticia",
    "VALLE FICTICIO": "Valle Ficticio",
}
INVENTED = InventedMarket(
    (
        Plant(HYDRO, "LAGOALTO", 6, 250, 250),
        Plant(HYDRO, "LAGOBAJO", 4, 225, 190),
        Plant(HYDRO, "CASCADAAZUL", 3, 180, 240),
        Plant(HYDRO, "TERMOBRUMA", 1, 260, 470, "GAS", 290, runs_every=9),
        Plant(RIVER, "RIOCLARO", 5, 250, 230),
        Plant(RIVER, "RIOHONDO", 3, 210, 170),
        Plant(COAST, "BAHIACC", 3, 270, 350, "GAS", 250, configurations=2),
        Plant(COAST, "TERMOFARO", 1, 310, 410, "GAS"),
        Plant(COAL, "TERMOPIEDRA", 4, 300, 250, "CARBON", 120),
        Plant(COAL, "TERMOHULLA", 2, 280, 265, "CARBON", 130, runs_every=2),
        Plant(SUN, "SOLARUNO", 1, 19, varies=True),
        Plant(SUN, "MINIHIDRO", 1, 18),
        Plant("LLANO FICTICIO", "TERMOLLANO", 4, 300, 820, "ACPM", 640, runs_every=3),
        Plant("SIERRA FICTICIA", "NEVADA", 7, 260, 210),
        Plant("VALLE FICTICIO", "VEGA", 6, 200, 205),
    ),
    peak_mw=9_750,
)
HISTORY_DAYS, REPORTED_DAYS = 14, 3
_RAISED_PRICES = {"LAGOALTO": 380, "BAHIACC": 410}
RAISED = replace(
    INVENTED, plants=[replace(plant, price=_RAISED_PRICES.get(plant.name, plant.price)) for plant in INVENTED.plants]
)
"""The market of the last days, in which two plants offer above their references."""


def load(cast: Cast) -> None:
    analyst, supervisor, agents = _people(cast)
    last = cast.days_ago(2)
    first, first_reported = last - timedelta(HISTORY_DAYS - 1), last - timedelta(REPORTED_DAYS - 1)
    with cast.on(MARKET, first):
        registers.set_cro1(first, Decimal(1700), "Valor supuesto para la demostración", analyst)
        set_policy(True, first_reported, 5)
        _deliver(cast, analyst, first, first, settled_from=min(spot_window(first)))
        registers.confirm_matches(selectors.proposals().exclude(proposed__name="VEGA"), analyst)
        for name in (RIVER, COAST):
            control.verify(control.declare(agents[name], PARENT, ControlKind.AGENT, name), analyst)
        control.verify(control.declare(agents[HYDRO], HYDRO, ControlKind.RESOURCE, "MINIHIDRO"), analyst)
    with cast.on(MARKET, first_reported, hour=12):
        _deliver(cast, analyst, first + ONE_DAY, first_reported - ONE_DAY)
        request_tests(analyst, first, first_reported - ONE_DAY, send_notices=False)
    for day in days_between(first_reported, last):
        with cast.on(MARKET, day + ONE_DAY, hour=11):
            _deliver(cast, analyst, day, day)
            request_tests(None, day, day, send_notices=True)
    with cast.on(MARKET, cast.days_ago(1), hour=15):
        _deliver(cast, analyst, cast.days_ago(1), cast.today)
        _answer_and_forward(supervisor)
        request_what_if(analyst, last, Scenario(Decimal("1.05"), outages=("TERMOHULLA",)))
        control.declare(agents[COAL], PARENT, ControlKind.AGENT, COAL)


def _people(cast: Cast) -> tuple[User, User, dict[str, User]]:
    operator = cast.organisation(MARKET, Party.OPERATOR, "Operador del mercado (demostración)", "XM", city="Medellín")
    analyst, supervisor = (cast.person(operator, role, featured=True) for role in (Role.ANALYST, Role.SUPERVISOR))
    name = "Superintendencia de Servicios Públicos Domiciliarios (demostración)"
    cast.person(cast.organisation(MARKET, Party.REGULATOR, name, "SSPD", city="Bogotá"), Role.REGULATOR, featured=True)
    agents = {
        key: cast.person(_agent(cast, short_name), Role.AGENT, featured=key == HYDRO)
        for key, short_name in AGENTS.items()
    }
    return analyst, supervisor, agents


def _agent(cast: Cast, short_name: str) -> Organisation:
    return cast.organisation(MARKET, Party.AGENT, f"{short_name} S.A. E.S.P.", short_name)


def _deliver(cast: Cast, analyst: User, first: date, last: date, settled_from: date | None = None) -> None:
    """Deliver the offers and demand of those days, and the settlements that their tests need."""
    market = RAISED if first > cast.days_ago(2 + REPORTED_DAYS) else INVENTED
    files = [file for day in days_between(first, last) for file in (market.offers(day), market.demand(monday_of(day)))]
    for day in days_between(settled_from or cost_day(first), cost_day(last)):
        files += [*INVENTED.settlement(day), INVENTED.charges(day)]
    receive(dict(files).items(), analyst)
    cast.work()


def _answer_and_forward(supervisor: User) -> None:
    text = "La oferta refleja el costo de oportunidad del agua: el embalse está por debajo de su senda de referencia."
    for place, known in enumerate(ConductCase.objects.order_by("pk")[:2]):
        perform(known.case, "answer", first_person(known.organisation, Role.AGENT), {"text": text})
        if place == 0:
            perform(known.case, "forward", supervisor)
