"""The revised edition: a later, undated text."""

from decimal import Decimal

from figures.editions.rulebook import ABSENT, ByTechnology, Provision, Rulebook
from figures.messages import Message
from figures.technology import Technology

RULEBOOK = Rulebook(
    code="revised",
    order=1,
    label=Message("Revised edition"),
    title="Metodología para la Definición y Declaración de los Costos Variables (edición revisada)",
    # The annual report and its review
    cost_basis_article="MCV.1.2",
    uniform_system=Provision(frozenset(map(str, (151, *range(500, 558)))), "MCV.1.3"),
    requires_audit_firm=Provision(True, "MCV.1.4"),
    review_days=Provision(45, "MCV.1.4"),
    requires_yearly_audit=ABSENT,
    inconsistencies_article="MCV.1.4",
    annual_report_due=Provision((1, 30), "MCV.7.1"),
    tolerance=Provision(Decimal("0.05"), "MCV.7.1"),
    after_dispute_article="MCV.7.1",
    not_declared_article="MCV.8.3",
    # The O&M factor
    boiler_accounts=Provision(("508", "512", "513", "514", "555"), "MCV.4.2.1"),
    combustion_accounts=Provision(("550.1", "553", "555"), "MCV.4.2.2"),
    counted_categories=Provision(("variable", "corrective_other", "unplanned", "out_of_service"), "MCV.4.2"),
    requires_programme=ABSENT,
    first_month_in_force=Provision(4, "MCV.8.2"),
    starts_with_dispatch_week=Provision(True, "MCV.8.2"),
    fixes_factor_for_a_year=Provision(True, "MCV.4.1"),
    factor_in_force_article="MCV.4.1",
    has_special_cases=Provision(True, "MCV.4.3"),
    late_entry_after=Provision((9, 30), "MCV.4.3.1"),
    longest_idle_months=Provision(3, "MCV.4.3.2"),
    years_averaged=Provision(3, "MCV.4.3.3"),
    # Fuel
    valuation_article="MCV.3.2",
    method_notice_months=Provision(12, "MCV.3.3"),
    associated_cost_article="MCV.3.4",
    steam_fuel_account=Provision("501", "MCV.3.4.1"),
    other_fuel_account=Provision("547", "MCV.3.4.2"),
    fuel_support_article="MCV.3.6",
    heat_value_article="MCV.8.4.3",
    # Starts and stops
    requires_start_test=Provision(True, "MCV.5.1"),
    requires_stop_test=Provision(True, "MCV.6.1"),
    start_test_article="MCV.5.6",
    stop_test_article="MCV.6.3",
    cim_technologies=Provision((Technology.ENGINE,), "MCV.5.2"),
    cim_needs_approval=Provision(True, "MCV.5.2"),
    hot_start_hours=Provision(Decimal(12), "MCV.5.3.1"),
    banking_article="MCV.5.3.4",
    start_articles=ByTechnology(steam="MCV.5.3.3", combined_cycle="MCV.5.5", gas_turbine="MCV.5.4", engine="MCV.5.4"),
    stop_articles=ByTechnology(
        steam="MCV.6.2.1", combined_cycle="MCV.6.2.3", gas_turbine="MCV.6.2.2", engine="MCV.6.2.2"
    ),
    # Declarations
    weekly_article="MCV.8.1",
    form_article="MCV.8.4",
    quarterly_months=Provision((4, 7, 10), "MCV.8.1"),
    # Efficiency tests
    curves_article="MCV.2.1",
    specific_consumption_article="MCV.2.2",
    design_data_article="MCV.2.2",
    first_test_months=Provision(12, "MCV.2.2"),
    certificates_article="MCV.2.2.1",
    standards_article="MCV.2.2.2",
    validation_article="MCV.2.2.2",
    fit_article="MCV.2.3",
    steam_loads=Provision(("minimum", "intermediate", "intermediate", "maximum"), "MCV.2.4"),
    other_loads=Provision(("minimum", "base", "emergency"), "MCV.2.5"),
    requires_zero_load=Provision(True, "MCV.2.4, MCV.2.5"),
    laboratory_article="MCV.2.6",
    coordination_article="MCV.2.8",
    rescheduling_months=Provision(6, "MCV.2.8"),
    protocol_article="MCV.2.9",
    measurement_article="MCV.2.9",
    point_minutes=Provision(60, "MCV.2.9"),
    interval_minutes=Provision(15, "MCV.2.9"),
    # Ageing: either new tests, or a performance factor
    small_unit_mw=Provision(Decimal(5), "MCV.2.7"),
    large_unit_hours=Provision(Decimal(12_000), "MCV.2.7"),
    small_unit_hours=Provision(Decimal(10_000), "MCV.2.7"),
    overhauled_share=Provision(Decimal("0.5"), "MCV.2.7"),
    has_performance_factor=ABSENT,
    factor_months=ABSENT,
    factor_hours=ABSENT,
    declared_change_article="",
)
