"""What a curve may rest on (MCV.2.2)."""

from datetime import date

from efficiency.rules.triggers import first_test
from figures.editions import Edition
from figures.messages import LabelledEnum, Message


class Basis(LabelledEnum):
    TEST = "test", Message("Efficiency test")
    EARLIER_TEST = "earlier_test", Message("Efficiency test approved earlier")
    DESIGN = "design", Message("Design data")
    ACCEPTANCE_TEST = "acceptance_test", Message("Acceptance tests")
    COMPARABLE_PLANT = "comparable_plant", Message("Data of a comparable plant")

    @property
    def is_test(self) -> bool:
        return self in (Basis.TEST, Basis.EARLIER_TEST)


class Novelty(LabelledEnum):
    NEW = "new", Message("New unit")
    REPOWERED = "repowered", Message("Repowered unit")
    REHABILITATED = "rehabilitated", Message("Rehabilitated unit")


def is_temporary(basis: Basis, edition: Edition) -> bool:
    return not basis.is_test and bool(edition.rules.first_test_months)


def objection_to_design_data(generation_tests_began: date, today: date) -> Message | None:
    due = first_test(generation_tests_began).legal_due
    if due and today > due:
        return Message("This unit's efficiency test was due on {due}, so design data can no longer stand in.", due=due)
    return None
