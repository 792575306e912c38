"""What every edition must say. Nothing has a default, and an edition that is silent says `ABSENT` or ""."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar

from figures.messages import Message
from figures.parameters import Parameter
from figures.technology import Technology

Value = TypeVar("Value")


class Provision(Parameter[Value, str]):
    """A value beside its article. It is true when its value is, so a yes or a no can be asked directly."""

    def __bool__(self) -> bool:
        return bool(self.value)


ABSENT: Provision[Any] = Provision(None, "")


class ByTechnology(NamedTuple):
    steam: str
    combined_cycle: str
    gas_turbine: str
    engine: str

    def of(self, technology: Technology) -> str:
        return str(getattr(self, technology))


@dataclass(frozen=True, kw_only=True)
class Rulebook:
    code: str  # Stored with each case, so it never changes.
    order: int  # In lists.
    label: Message
    title: str  # As letters cite it.
    # The annual report and its review
    cost_basis_article: str
    uniform_system: Provision[frozenset[str]]
    requires_audit_firm: Provision[bool]
    review_days: Provision[int]
    requires_yearly_audit: Provision[bool]
    inconsistencies_article: str
    annual_report_due: Provision[tuple[int, int]]  # The month and the day.
    tolerance: Provision[Decimal]
    after_dispute_article: str
    not_declared_article: str
    # The O&M factor
    boiler_accounts: Provision[tuple[str, ...]]  # Of steam plants and combined cycles.
    combustion_accounts: Provision[tuple[str, ...]]  # Of gas turbines and engines.
    counted_categories: Provision[tuple[str, ...]]
    requires_programme: Provision[bool]
    first_month_in_force: Provision[int]
    starts_with_dispatch_week: Provision[bool]  # Or else on the month's first day.
    fixes_factor_for_a_year: Provision[bool]
    factor_in_force_article: str
    has_special_cases: Provision[bool]
    late_entry_after: Provision[tuple[int, int]]
    longest_idle_months: Provision[int]
    years_averaged: Provision[int]
    # Fuel
    valuation_article: str
    method_notice_months: Provision[int]
    associated_cost_article: str
    steam_fuel_account: Provision[str]
    other_fuel_account: Provision[str]
    fuel_support_article: str
    heat_value_article: str
    # Starts and stops
    requires_start_test: Provision[bool]  # Or else the fallback applies.
    requires_stop_test: Provision[bool]
    start_test_article: str
    stop_test_article: str
    cim_technologies: Provision[tuple[Technology, ...]]
    cim_needs_approval: Provision[bool]
    hot_start_hours: Provision[Decimal]
    banking_article: str
    start_articles: ByTechnology
    stop_articles: ByTechnology
    # Declarations
    weekly_article: str
    form_article: str
    quarterly_months: Provision[tuple[int, int, int]]
    # Efficiency tests
    curves_article: str
    specific_consumption_article: str
    design_data_article: str
    first_test_months: Provision[int]  # How long design data may stand in.
    certificates_article: str
    standards_article: str
    validation_article: str
    fit_article: str
    steam_loads: Provision[tuple[str, ...]]
    other_loads: Provision[tuple[str, ...]]
    requires_zero_load: Provision[bool]
    laboratory_article: str
    coordination_article: str
    rescheduling_months: Provision[int]  # After an invalidation.
    protocol_article: str
    measurement_article: str
    point_minutes: Provision[int]
    interval_minutes: Provision[int]
    # Ageing: either new tests, or a performance factor
    small_unit_mw: Provision[Decimal]
    large_unit_hours: Provision[Decimal]
    small_unit_hours: Provision[Decimal]
    overhauled_share: Provision[Decimal]
    has_performance_factor: Provision[bool]
    factor_months: Provision[int]
    factor_hours: Provision[Decimal]
    declared_change_article: str

    def __post_init__(self) -> None:
        if bool(self.large_unit_hours) == bool(self.has_performance_factor):
            raise ValueError(f"The edition {self.code} needs either hours between tests or a performance factor.")
