"""Every day of 2026 in the three markets, with the installation down from 27 April to 3 May."""

import json
from collections import Counter
from datetime import date, datetime, timedelta
from decimal import Decimal

import pytest
import time_machine

from casework.models import Mail, Obligation
from casework.services.acts import perform
from casework.services.sweeps import run_sweeps
from declarations.services.quarterly import start_quarterly
from figures.markets import Market
from surveillance.models import Agent
from tests.annual import approve, filed_report
from tests.declarations.costs import TYPED, declare, send_file
from tests.evaluations.tenders import PRICES, published
from tests.markets import make_unit
from tests.surveillance.desk import Desk
from tests.surveillance.xm import Folder

DAYS = [date(2026, 1, 1) + timedelta(days=offset) for offset in range(365)]
DOWN = [day for day in DAYS if date(2026, 4, 27) <= day <= date(2026, 5, 3)]
# From the first whose term had not passed on 1 January at 08:00, to the last that could be declared on 31 December.
SATURDAYS = [date(2026, 1, 3) + timedelta(weeks=week) for week in range(53)]


class Year:
    """What people do, each on the afternoon of its day."""

    def __init__(self, panama, argentina, desk, tender):
        self.panama, self.argentina, self.desk, self.terms = panama, argentina, desk, tender
        self.unit = make_unit(panama.agent.organisation)
        self.plot = {
            date(2026, 1, 30): self.file_the_year,
            date(2026, 2, 4): lambda: declare(panama.agent, date(2026, 2, 7), **TYPED),
            date(2026, 3, 18): lambda: approve(self.report, panama),
            date(2026, 4, 24): lambda: desk.settings(first_day="2026-04-24", is_automatic=True),
            date(2026, 5, 5): self.deliver_the_missed_days,
            date(2026, 5, 6): lambda: self.file_quarter(1),
            date(2026, 5, 7): lambda: desk.settings(is_automatic=False),
            date(2026, 6, 1): self.publish_a_tender,
            date(2026, 6, 9): self.seal_the_prices,
            date(2026, 7, 10): lambda: self.file_quarter(2),
            date(2026, 10, 30): lambda: self.file_quarter(3),
        }

    def file_the_year(self):
        self.report = filed_report(self.panama, [self.unit])

    def file_quarter(self, quarter):
        agent, unit = self.panama.agent, self.unit
        case = start_quarterly(agent, 2026, quarter).case
        send_file(case, "upload_tables", agent, "fecha,cuenta,monto\n2026-01-15,553,1000\n")
        mwh = {f"{unit.pk}-{month}": Decimal(2000) for month in range(1, 3 * quarter + 1)}
        fuel = {f"{unit.plant_id}-{unit.fuel_id}-{name}": Decimal(1) for name in ("quantity", "cost", "associated")}
        perform(case, "set_figures", agent, {"mwh": mwh, "fuel": fuel})
        perform(case, "file", agent)

    def deliver_the_missed_days(self):
        for offset in range(13):
            self.desk.folder.offers(date(2026, 4, 24) + timedelta(days=offset))
        for monday in (date(2026, 4, 20), date(2026, 4, 27), date(2026, 5, 4)):
            hours = [",".join([str(hour), *["400"] * 7]) for hour in range(1, 25)]
            self.desk.folder.write(f"PRONSIN{monday:%m%d}.txt", hours, monday)
        self.desk.deliver()

    def publish_a_tender(self):
        self.tender = published(self.argentina, self.terms)

    def seal_the_prices(self):
        perform(self.tender.case, "seal_prices", self.argentina.regulator, {"prices": PRICES})


def at(day, hour):
    return Market.PANAMA.local(datetime(day.year, day.month, day.day, hour))  # noqa: DTZ001


def stages_owed(term, sweeps):
    """Worked out from the moments at which the installation looked while the term was open."""
    market, stages = Market(term.market), set()
    for now in sweeps:
        if term.opened_at <= now and (term.closed_at is None or now < term.closed_at):
            days = (market.day_of(term.due_at) - market.day_of(now)).days
            stages.add("overdue" if now > term.due_at else "due" if days == 0 else "ahead" if days <= 7 else None)
    return stages - {None}


@pytest.fixture
def sweeps(panama, colombia, argentina, api, work, tmp_path, cases, caplog):
    Agent.objects.create(name="NORTE", key="NORTE", organisation=colombia.agent.organisation)
    desk = Desk(api(colombia.analyst), work, Folder(tmp_path))
    year, moments = Year(panama, argentina, desk, json.loads((cases / "tender.json").read_text())), []
    with time_machine.travel(at(DAYS[0], 0).timestamp(), tick=False) as clock:
        for day in (day for day in DAYS if day not in DOWN):
            for hour in (8, 12, 12) if day.month == 5 and day.day < 8 else (8,):
                clock.move_to(at(day, hour).timestamp())
                run_sweeps()
                moments.append(at(day, hour))
            if day in year.plot:
                clock.move_to(at(day, 15).timestamp())
                year.plot[day]()
            if day in year.plot or date(2026, 5, 5) <= day <= date(2026, 5, 8):
                work()
    assert [record.message for record in caplog.records if record.levelname == "ERROR"] == []
    return moments


@pytest.mark.once
def test_every_obligation_opens_reminds_and_closes_exactly_once(sweeps):
    terms = list(Obligation.objects.prefetch_related("reminders"))
    due = Counter((term.code, Market(term.market).day_of(term.due_at)) for term in terms)
    expected = [
        ("file_annual_report", date(2026, 1, 30)),
        ("decide_unit_factor", date(2026, 1, 1)),  # It has none until April.
        ("review_annual_report", date(2026, 3, 16)),
        *(("quarterly_report", date(2026, month, day)) for month, day in ((4, 30), (7, 31), (10, 30))),
        *(("weekly_declaration", saturday - timedelta(days=2)) for saturday in SATURDAYS),
        *(("weekly_publication", saturday - timedelta(days=1)) for saturday in SATURDAYS),
        *(("report_market_power", date(2026, 4, 25) + timedelta(days=offset)) for offset in range(13)),
        ("seal_prices", date(2026, 6, 11)),
    ]
    assert due == Counter(expected)

    still_open = sorted(Market(term.market).day_of(term.due_at) for term in terms if term.state == "open")
    assert still_open == [date(2026, 12, 25), date(2026, 12, 31), date(2027, 1, 1)]
    for term in terms:
        assert sorted(one.stage for one in term.reminders.all()) == sorted(stages_owed(term, sweeps)), term.key
    first_quarter = next(term for term in terms if term.key.endswith(":2026-1"))
    assert [one.stage for one in first_quarter.reminders.order_by("pk")] == ["ahead", "overdue"]

    prompts = Mail.objects.filter(recipient=None).values_list("reminder", "turn_message", "addresses")
    readers = Counter((*prompt, address) for *prompt, addresses in prompts for address in addresses)
    assert set(readers.values()) == {1}
