from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from declarations.api.base import CASE_FIELDS, InCaseSerializer
from declarations.forms.fuel import DemandForm, StockForm
from declarations.models import AccountsPeriod, FuelMovement, FuelStock, Revaluation, SupportDemand
from declarations.rules.fuel_price import associated_cost
from declarations.selectors.fuel import Inventory, accounts_for, demands_for, movements_for, stocks_for
from declarations.selectors.petitions import method_on
from declarations.services.fuel import open_stock
from declarations.services.support import demand_support
from declarations.views.base import ForBoth
from portal.api.serializers import Exact, ModelSerializer, Traced
from portal.api.views import CreateViewSet, ReadViewSet
from portal.locale import today
from registry.roles import AGENTS, STAFF
from registry.selectors import edition_for


class RevaluationSerializer(ModelSerializer):
    week = serializers.DateField(source="declaration.week")

    class Meta:
        model = Revaluation
        fields = ["declaration", "week", "price_then", "price_now", "heat_value_then", "heat_value_now"]


class FuelStockSerializer(InCaseSerializer):
    measure = serializers.CharField(read_only=True)
    method = serializers.SerializerMethodField()
    today = serializers.SerializerMethodField(help_text="The price, heat value and associated cost, with traces.")
    associated_costs = serializers.SerializerMethodField(help_text="Today's, by account: 501 for steam, else 547.")
    revaluations = RevaluationSerializer(many=True, read_only=True, help_text="Filed weeks that would now differ.")

    class Meta:
        model = FuelStock
        fields = [*CASE_FIELDS, "plant", "fuel", "measure", "method", "today", "associated_costs", "revaluations"]

    def get_method(self, stock: FuelStock) -> str | None:
        return method_on(stock.plant.organisation, today())

    def get_today(self, stock: FuelStock) -> dict[str, Any]:
        items = Inventory(stock).items(today(), edition_for(today().year))
        return {item.value: figure.to_json() for item, figure in items.items()}

    def get_associated_costs(self, stock: FuelStock) -> dict[str, Any]:
        costs = Inventory(stock).associated_costs(today(), edition_for(today().year))
        return {account: figure.to_json() for account, figure in costs.items()}


class Stocks(ForBoth, CreateViewSet):
    """Fuel inventories. Their entries are the acts of the procedure `fuel_stock`."""

    write_roles = AGENTS
    serializer_class = FuelStockSerializer
    form_class = StockForm
    filterset_fields = ["plant", "fuel"]

    def visible(self) -> QuerySet[Any]:
        return stocks_for(self.viewer)

    def save(self, form: StockForm) -> FuelStock:
        return open_stock(self.viewer, **form.cleaned_data)


class ValuedMovementSerializer(serializers.Serializer[Any]):
    quantity = Exact()
    unit_price = Exact(allow_null=True)
    value = Exact()
    stock_quantity = Exact()
    stock_value = Exact(allow_null=True)


class FuelMovementSerializer(ModelSerializer):
    valued = serializers.SerializerMethodField(help_text="In the inventory's unit. Null if voided, or with no method.")

    class Meta:
        model = FuelMovement
        fields = [
            *("id", "stock", "day", "kind", "quantity", "fuel_unit", "unit_price", "heat_value", "reference"),
            *("source", "evidence", "recorded_at", "voided_at", "valued"),
        ]

    @extend_schema_field(ValuedMovementSerializer(allow_null=True))
    def get_valued(self, row: FuelMovement) -> Any:
        inventories = self.context.setdefault("inventories", {})
        if row.stock_id not in inventories:
            inventories[row.stock_id] = Inventory(row.stock)
        line = inventories[row.stock_id].lines.get(row.pk)
        return ValuedMovementSerializer(line).data if line else None


class Movements(ForBoth, ReadViewSet):
    """Each movement as it was entered, and as the approved method values it."""

    serializer_class = FuelMovementSerializer
    filterset_fields = {"stock": ["exact"], "kind": ["exact"], "day": ["gte", "lte"]}

    def visible(self) -> QuerySet[Any]:
        return movements_for(self.viewer)


class FuelAccountsSerializer(ModelSerializer):
    associated_cost = serializers.SerializerMethodField()

    class Meta:
        model = AccountsPeriod
        fields = [
            "id",
            "stock",
            "first_day",
            "last_day",
            "account",
            "total",
            "from_inventory",
            "quantity",
            "associated_cost",
        ]

    @extend_schema_field(Traced)
    def get_associated_cost(self, period: AccountsPeriod) -> Any:
        edition = edition_for(period.last_day.year)
        return associated_cost(period.figures, period.stock.measure.symbol, edition).to_json()


class Accounts(ForBoth, ReadViewSet):
    """The periods of account 501 or 547 that give the associated costs."""

    serializer_class = FuelAccountsSerializer
    filterset_fields = ["stock"]

    def visible(self) -> QuerySet[Any]:
        return accounts_for(self.viewer).select_related("stock__fuel")


class SupportDemandSerializer(InCaseSerializer):
    class Meta:
        model = SupportDemand
        fields = [*CASE_FIELDS, "plant", "fuel", "first_day", "last_day"]


class Demands(ForBoth, CreateViewSet):
    """The CND's demands that an agent document a period's fuel price."""

    write_roles = STAFF
    serializer_class = SupportDemandSerializer
    form_class = DemandForm
    filterset_fields = ["plant", "fuel"]

    def visible(self) -> QuerySet[Any]:
        return demands_for(self.viewer)

    def save(self, form: DemandForm) -> SupportDemand:
        return demand_support(self.viewer, **form.cleaned_data)
