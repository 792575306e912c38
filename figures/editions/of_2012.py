"""The 2012 edition: Resolución AN No. 5492-Elec."""

from decimal import Decimal

from figures.editions.rulebook import ABSENT, ByTechnology, Provision, Rulebook
from figures.messages import Message
from figures.technology import Technology

RULEBOOK = Rulebook(
    code="2012",
    order=2,
    label=Message("2012 edition (Resolución AN No. 5492-Elec)"),
    title="Metodología para la Definición de Costos Variables (Resolución AN No. 5492-Elec de 2012)",
    # The annual report and its review
    cost_basis_article="MCV.1.2",
    uniform_system=Provision(frozenset(map(str, (151, *range(500, 558)))), "MCV.1.3"),
    requires_audit_firm=ABSENT,
    review_days=ABSENT,
    requires_yearly_audit=Provision(True, "MCV.1.4"),
    inconsistencies_article="MCV.1.4",
    annual_report_due=Provision((1, 30), "MCV.8.1"),
    tolerance=Provision(Decimal("0.05"), "MCV.8.1"),
    after_dispute_article="MCV.8.1",
    not_declared_article="MCV.9.3",
    # The O&M factor
    boiler_accounts=Provision(("508", "512", "513", "514", "555"), "MCV.5.2.1"),
    combustion_accounts=Provision(("550.1", "553", "555"), "MCV.5.2.2"),
    counted_categories=Provision(("variable",), "MCV.5.2"),
    requires_programme=Provision(True, "MCV.5.2.3"),
    first_month_in_force=Provision(4, "MCV.9.2"),
    starts_with_dispatch_week=Provision(False, "MCV.9.2"),
    fixes_factor_for_a_year=ABSENT,
    factor_in_force_article="MCV.9.2",
    has_special_cases=ABSENT,
    late_entry_after=ABSENT,
    longest_idle_months=ABSENT,
    years_averaged=ABSENT,
    # Fuel
    valuation_article="MCV.4.2",
    method_notice_months=Provision(12, "MCV.4.3"),
    associated_cost_article="MCV.4.4",
    steam_fuel_account=Provision("501", "MCV.4.4.1"),
    other_fuel_account=Provision("547", "MCV.4.4.2"),
    fuel_support_article="MCV.4.6",
    heat_value_article="MCV.9.4.3",
    # Starts and stops
    requires_start_test=ABSENT,  # It accepts manufacturer's or operating data.
    requires_stop_test=ABSENT,
    start_test_article="MCV.6.1",
    stop_test_article="MCV.7.1",
    cim_technologies=Provision((Technology.ENGINE, Technology.GAS_TURBINE), "MCV.6.2"),
    cim_needs_approval=Provision(False, "MCV.6.2"),
    hot_start_hours=Provision(Decimal(12), "MCV.6.2.1.1"),
    banking_article="MCV.6.2.1.4",
    start_articles=ByTechnology(
        steam="MCV.6.2.1.3", combined_cycle="MCV.6.2.3", gas_turbine="MCV.6.2.2", engine="MCV.6.2.2"
    ),
    stop_articles=ByTechnology(
        steam="MCV.7.2.1", combined_cycle="MCV.7.2.3", gas_turbine="MCV.7.2.2", engine="MCV.7.2.2"
    ),
    # Declarations
    weekly_article="MCV.9.1",
    form_article="MCV.9.4",
    quarterly_months=ABSENT,
    # Efficiency tests
    curves_article="MCV.2.1",
    specific_consumption_article="MCV.2.2",
    design_data_article="MCV.2.2",
    first_test_months=Provision(ABSENT.value, "MCV.2.2"),  # Any unit may run on design data, with no term.
    certificates_article="",
    standards_article="",
    validation_article="MCV.2.2",
    fit_article="MCV.2.3",
    steam_loads=Provision(("minimum", "intermediate", "intermediate", "maximum"), "MCV.2.4"),
    other_loads=Provision(("minimum", "base", "emergency"), "MCV.2.5"),
    requires_zero_load=Provision(False, "MCV.2.4, MCV.2.5"),
    laboratory_article="MCV.2.6",
    coordination_article="",
    rescheduling_months=ABSENT,
    protocol_article="",
    measurement_article="MCV.2.2",  # It leaves the manner of measuring to the test's own protocol.
    point_minutes=ABSENT,
    interval_minutes=ABSENT,
    # Ageing: either new tests, or a performance factor
    small_unit_mw=ABSENT,
    large_unit_hours=ABSENT,
    small_unit_hours=ABSENT,
    overhauled_share=ABSENT,
    has_performance_factor=Provision(True, "MCV.3.1"),
    factor_months=Provision(12, "MCV.3.2"),
    factor_hours=Provision(Decimal(1000), "MCV.3.2"),
    declared_change_article="MCV.3.3",
)
