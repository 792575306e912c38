"""Inventories, their accounts, and the demands for support."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import django_filters
from django.db.models import Case as Choice
from django.db.models import Count, Max, Q, QuerySet, When
from django.utils.translation import gettext_lazy as _

from casework.columns import findings_table
from casework.views.base import CasePage, InCase
from casework.views.checking import CheckedPage
from declarations.formats.fuel import MOVEMENTS
from declarations.forms.fuel import DemandForm, StockForm
from declarations.models import FuelMovement, FuelStock
from declarations.rules.fuel import MovementKind
from declarations.rules.fuel_price import associated_cost, summarise
from declarations.rules.weekly import Item
from declarations.selectors.fuel import Inventory, lots_without_evidence, stocks_for, unopened_stocks_for
from declarations.selectors.petitions import approved_methods, method_on, pending_method
from declarations.selectors.weekly import declared_prices
from declarations.services.fuel import open_stock
from declarations.services.support import demand_support
from declarations.views.base import ForAgents, ForBoth, ForStaff, WorkbookDownload, act_url, exchange_in
from figures.messages import Message
from figures.units import FuelUnit
from portal.errors import Text
from portal.lists import ListPage
from portal.locale import today
from portal.pages import FormPage
from portal.tables import Column, Table, to_own_page
from registry.models import Organisation
from registry.selectors import edition_for
from sheets import Sheet

REVALUATION_COLUMNS = (
    Column("price_then", _("Price when filed"), places=6),
    Column("price_now", _("Price now"), places=6),
    Column("heat_value_then", _("Heat value when filed"), places=2),
    Column("heat_value_now", _("Heat value now"), places=2),
)


def _method_context(agent: Organisation) -> dict[str, Any]:
    later = [change for change in approved_methods(agent) if change[0] > today()]
    return {"method": method_on(agent, today()), "later_methods": later, "pending_method": pending_method(agent)}


class StockList(ForBoth, ListPage):
    template_name = "declarations/fuel/stocks.html"
    title = _("Fuel inventories")
    intro = _("One for each plant and fuel. They give the price and heat value of each weekly declaration.")
    empty = _("No inventory is open yet. Each agent opens its own, and then uploads or records its movements.")
    search_fields = ("plant__name", "fuel__name", "plant__organisation__name")
    columns = (
        Column("plant__name", _("Plant"), sort=True, link=to_own_page),
        Column("fuel__name", _("Fuel"), sort=True),
        Column("plant__organisation__short_name", _("Agent"), sort=True),
        Column("method", _("Valuation method"), lambda stock: method_on(stock.plant.organisation, today())),
        Column("measure", _("Unit of measure")),
        Column("last_movement", _("Last movement"), sort=True),
        Column("revalued", _("Filed weeks that would change"), places=0, sort=True),
    )
    links = {
        "declarations:new_demand": _("Demand support for a price"),
        "declarations:new_stock": _("Open an inventory"),
    }

    def get_queryset(self) -> QuerySet[FuelStock]:
        last = Max("movements__day", filter=Q(movements__voided_at=None))
        stocks = stocks_for(self.viewer).annotate(last_movement=last, revalued=Count("revaluations", distinct=True))
        return stocks.order_by("plant__name", "fuel__name")

    def get_context_data(self, rows: QuerySet[Any]) -> dict[str, Any]:
        context = {} if self.viewer.is_operator else _method_context(self.viewer.employer)
        return context | {"unopened": unopened_stocks_for(self.viewer)}


class NewStock(ForAgents, FormPage):
    form_class = StockForm
    title = submit_label = _("Open an inventory")
    done_message = ""
    back_route = "declarations:stocks"

    def get_initial(self) -> dict[str, Any]:
        return self.request.GET.dict()

    def save(self, form: StockForm) -> str:
        return open_stock(self.viewer, **form.cleaned_data).get_absolute_url()


class MovementFilter(django_filters.FilterSet):
    since = django_filters.DateFilter("day", "gte", label=_("From"))
    until = django_filters.DateFilter("day", "lte", label=_("Until"))

    class Meta:
        model = FuelMovement
        fields = ["kind"]


class MovementsTab(ForBoth, InCase, ListPage):
    procedure = "fuel_stock"
    template_name = "declarations/fuel/stock.html"
    title = _("Movements")
    empty = _("There are no movements yet. Begin with the opening stock, in a file or by hand.")
    filterset_class = MovementFilter
    search_fields = ("reference", "source")

    @cached_property
    def inventory(self) -> Inventory:
        return Inventory(self.case.fuel_stock)

    def get_queryset(self) -> QuerySet[FuelMovement]:
        place_in_day = Choice(*(When(kind=kind, then=place) for place, kind in enumerate(MovementKind)))
        return self.case.fuel_stock.movements.select_related("evidence").order_by("-day", place_in_day.desc(), "-pk")

    def get_columns(self) -> Sequence[Column]:
        symbol, lines = self.inventory.stock.measure.symbol, self.inventory.lines

        def valued(key: str, label: Text, unit: str, places: int) -> Column:
            return Column(key, f"{label} ({unit})", lambda row: getattr(lines.get(row.pk), key, None), places)

        return [
            Column("day", _("Date"), sort=True),
            Column("kind", _("Kind of movement"), sort=True),
            valued("quantity", _("Quantity"), symbol, 2),
            valued("unit_price", _("Unit price"), f"B/./{symbol}", 4),
            valued("value", _("Value"), "B/.", 2),
            valued("heat_value", _("Heat value"), f"BTU/{symbol}", 0),
            valued("stock_quantity", _("Stock"), symbol, 2),
            valued("stock_value", _("Value of the stock"), "B/.", 2),
            Column("reference", _("Lot or document"), self._described),
            Column(
                "evidence",
                _("Evidence"),
                lambda row: row.evidence and _("Yes"),
                link=lambda row: row.evidence and row.evidence.get_absolute_url(),
            ),
            Column(
                "voided_at", _("Voiding"), self._voiding, link=self._void_url, tone=lambda row: row.voided_at and "bad"
            ),
        ]

    def _described(self, row: FuelMovement) -> str:
        """Describe a movement, with the quantity as entered where the other columns do not show it."""
        is_shown = row.pk in self.inventory.lines and row.fuel_unit == self.inventory.stock.measure
        entered = "" if is_shown else f"{row.quantity:,f} {FuelUnit(row.fuel_unit).symbol}"
        return " · ".join(
            filter(None, (row.reference, "" if row.reference and not row.imported_id else row.source, entered))
        )

    def _voiding(self, row: FuelMovement) -> Text:
        return _("Voided") if row.voided_at else _("Void") if self._void_url(row) else ""

    def _void_url(self, row: FuelMovement) -> str | None:
        may_void = not (row.voided_at or row.imported_id or self.viewer.is_operator or self.request.GET.get("export"))
        return act_url(self.case, "void_movements", movements=row.pk) if may_void else None

    def get_context_data(self, rows: QuerySet[Any]) -> dict[str, Any]:
        stock, edition = self.inventory.stock, edition_for(today().year)
        items = [it for item, it in self.inventory.items(today(), edition).items() if item is not Item.ASSOCIATED_COST]
        items += [
            replace(cost, label=Message("Associated costs, account {account}", account=account))
            for account, cost in self.inventory.associated_costs(today(), edition).items()
        ]
        week = Column("declaration__week", _("Dispatch week"), link=lambda row: row.declaration.get_absolute_url())
        return _method_context(self.case.organisation) | {
            "stock": stock,
            "closing": next(reversed(self.inventory.lines.values()), None),
            "items": [figure for figure in items if figure.value is not None],
            "unproven": lots_without_evidence(stock).count(),
            "revaluations": Table((week, *REVALUATION_COLUMNS), stock.revaluations.select_related("declaration")),
        }


class AccountsTab(ForBoth, CasePage):
    procedure = "fuel_stock"
    template_name = "declarations/fuel/accounts.html"

    def contents(self) -> dict[str, Any]:
        stock = self.case.fuel_stock
        periods, symbol = list(stock.accounts.all()), stock.measure.symbol
        columns = (
            Column("first_day", _("First day")),
            Column("last_day", _("Last day")),
            Column("account", _("Account")),
            Column("total", _("Total of the account"), places=2),
            Column("from_inventory", _("Charged from account 151"), places=2),
            Column("quantity", f"{_('Quantity transferred')} ({symbol})", places=2),
            Column(
                "cost",
                f"{Item.ASSOCIATED_COST.label} (B/./{symbol})",
                lambda period: associated_cost(period.figures, symbol, edition_for(period.last_day.year)),
                4,
            ),
            Column("recorded_at", _("Added")),
        )
        empty = _(
            "No period is recorded yet. The agent records the totals of account 501 or 547 as each period closes."
        )
        findings = Inventory(stock).accounts_findings(periods[0]) if periods else []
        return {"periods": Table(columns, periods, empty), "findings": findings_table(findings, with_subject=False)}


class MovementsForm(WorkbookDownload):
    def sheets(self) -> Sequence[Sheet]:
        return [Sheet.for_layout(MOVEMENTS)]


class NewDemand(ForStaff, CheckedPage):
    form_class = DemandForm
    title = _("Demand support for a price")
    intro = _("The agent gets a notice that lists the prices it declared in the period, and a term to document them.")
    submit_label = _("Send the demand")
    done_message = _("Support demanded")
    back_route = "declarations:stocks"

    def get_initial(self) -> dict[str, Any]:
        return self.request.GET.dict()

    def save(self, form: DemandForm) -> str:
        return demand_support(self.viewer, **form.cleaned_data).get_absolute_url()


class DemandTab(ForBoth, CasePage):
    procedure = "fuel_support"
    template_name = "declarations/fuel/demand.html"

    def contents(self) -> dict[str, Any]:
        demand = self.case.support_demand
        stock = FuelStock.objects.filter(plant=demand.plant, fuel=demand.fuel).first()
        valuation = Inventory(stock).up_to(demand.last_day) if stock else None
        columns = (
            Column("week", _("Dispatch week"), lambda row: row[0].week, link=lambda row: row[0].get_absolute_url()),
            Column("line", _("Unit"), lambda row: row[1].line.name),
            Column("price", _("Declared price"), lambda row: row[1].declaration.fuel_price, 4),
            Column("then", _("The inventory's price when filed"), lambda row: row[1].sources.get(Item.FUEL_PRICE), 4),
            Column("associated", Item.ASSOCIATED_COST.label, lambda row: row[1].declaration.associated_cost, 4),
        )
        return {
            "demand": demand,
            "stock": stock,
            "summary": summarise(valuation, demand.first_day) if valuation else None,
            "prices": Table(columns, declared_prices(demand), _("No declaration was filed for this period.")),
            "exchange": exchange_in(self.case, self.viewer),
        }
