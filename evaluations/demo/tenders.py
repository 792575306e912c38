"""Argentina: a tender that was decided and awarded, one that awaits its opening, and one that is receiving offers."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from django.core.files.base import ContentFile

from casework.demo import Cast
from casework.selectors import unacknowledged_by
from casework.services.acts import perform
from casework.services.notices import acknowledge
from evaluations.demo import tender_offers
from evaluations.demo.tender_offers import Project
from evaluations.formats.terms_tables import TABLES
from evaluations.models import Bid, Tender
from evaluations.rules.resolution import PARAMETERS
from evaluations.services.bids import start_bid
from evaluations.services.terms import create_tender
from figures.markets import Market
from registry.models import User
from registry.roles import Party, Role

MARKET = Market.ARGENTINA
BIDDERS = ("Pampa Ficticia", "Litoral Ficticia", "Austral Ficticia")


@dataclass(frozen=True)
class People:
    analyst: User
    supervisor: User
    authority: User
    bidders: dict[str, User]


def load(cast: Cast) -> None:
    people = _people(cast)
    closing = date(cast.today.year - 4, 8, 9)
    first = _receive(cast, people, "Cierre de ciclos y cogeneración, etapa I", closing, tender_offers.FIRST_STAGE)
    _supply(cast, people, _decide(cast, people, first, closing))
    second = _receive(
        cast, people, "Cierre de ciclos y cogeneración, etapa II", cast.days_ago(2), tender_offers.SECOND_STAGE
    )
    with cast.on(MARKET, cast.days_ago(2), 13):
        perform(second.case, "close", None)
    with cast.on(MARKET, cast.days_ago(1)):
        third = _publish(people, "Cierre de ciclos y cogeneración, etapa III", cast.days_ago(-30))
        start_bid(third, people.bidders[tender_offers.THIRD_STAGE.bidder], tender_offers.THIRD_STAGE.offer())


def _people(cast: Cast) -> People:
    city = "Buenos Aires"
    operator = cast.organisation(MARKET, Party.OPERATOR, "CAMMESA (demostración)", "CAMMESA", city=city)
    authority = cast.organisation(
        MARKET, Party.REGULATOR, "Secretaría de Energía Eléctrica (demostración)", "SEE", city=city
    )
    firms = [cast.organisation(MARKET, Party.AGENT, f"Generadora {name}, S.A.", name) for name in BIDDERS]
    return People(
        cast.person(operator, Role.ANALYST, featured=True),
        cast.person(operator, Role.SUPERVISOR, featured=True),
        cast.person(authority, Role.REGULATOR, featured=True),
        {firm.short_name: cast.person(firm, Role.AGENT, featured=firm is firms[0]) for firm in firms},
    )


def _publish(people: People, name: str, closing: date) -> Tender:
    tender = create_tender(people.analyst, name, datetime.combine(closing, time(12), MARKET.zone))
    parameters = asdict(PARAMETERS) | {"signing_date": closing + timedelta(days=105)}
    perform(tender.case, "set_parameters", people.analyst, parameters)
    fuels = TABLES["fuels"].cells(tender.terms_document())
    fuels = [line | {"heat_value": line["heat_value"] or tender_offers.COAL_HEAT_VALUE} for line in fuels]
    for table, lines in {"fuels": fuels, **tender_offers.TABLES}.items():
        perform(tender.case, "set_table", people.analyst, {"table": table, "lines": lines})
    perform(tender.case, "publish", people.supervisor)
    return Tender.objects.get(pk=tender.pk)


def _receive(cast: Cast, people: People, name: str, closing: date, projects: Sequence[Project]) -> Tender:
    with cast.on(MARKET, closing - timedelta(days=45)):
        tender = _publish(people, name, closing)
    for number, project in enumerate(projects):
        with cast.on(MARKET, closing - timedelta(days=len(projects) - number), 11):
            bidder = people.bidders[project.bidder]
            perform(start_bid(tender, bidder, project.offer()).case, "seal", bidder)
    with cast.on(MARKET, closing, 9):
        prices = {fuel: Decimal(price) for fuel, price in tender_offers.PRICES.items()}
        perform(tender.case, "seal_prices", people.authority, {"prices": prices})
        _acknowledge(people)
    return tender


def _decide(cast: Cast, people: People, tender: Tender, closing: date) -> Bid:
    """Decide the tender, and return the offer of firm gas."""
    with cast.on(MARKET, closing, 14):
        perform(tender.case, "open", people.supervisor)
    firm_gas, _, _, simulated, late = Bid.objects.filter(tender=tender).order_by("pk")
    with cast.on(MARKET, closing + timedelta(days=12)):
        replacement = {
            "offer": simulated,
            "benefit": Decimal(46_900_000),
            "text": "La simulación detallada muestra restricciones de despacho en la zona durante el verano.",
            "file": ContentFile(b"escenario;beneficio anual (USD)\nbase;46900000\n", "simulacion-ficticia.csv"),
        }
        perform(tender.case, "replace_benefit", people.analyst, replacement)
        perform(tender.case, "refer", people.supervisor)
    with cast.on(MARKET, closing + timedelta(days=30)):
        placings = tender.rankings.latest("number").placings.filter(has_transport=True).exclude(bid=late)
        grounds = "Califican las ofertas con transporte disponible cuyo ingreso está dentro del plazo admitido."
        perform(tender.case, "decide", people.authority, {"qualified": [one.bid for one in placings], "text": grounds})
    return firm_gas


def _supply(cast: Cast, people: People, bid: Bid) -> None:
    year = cast.today.year - 1
    with cast.on(MARKET, date(year - 3, 10, 16)):
        award = {"supply_starts_on": date(year, 2, 22), "text": "Se adjudica por su puesto en la lista de mérito."}
        perform(bid.case, "award", people.authority, award)
        _acknowledge(people)
    with cast.on(MARKET, date(year, 9, 5)):
        for first, days, overcost in ((date(year, 6, 18), 45, None), (date(year, 8, 10), 3, Decimal("4.85"))):
            cuts = {"first_day": first, "last_day": first + timedelta(days=days - 1), "overcost": overcost}
            perform(bid.case, "record_cuts", people.analyst, cuts)


def _acknowledge(people: People) -> None:
    for person in (people.authority, *people.bidders.values()):
        for notice in unacknowledged_by(person):
            acknowledge(notice, person)
