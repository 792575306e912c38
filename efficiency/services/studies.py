"""Opening a study, and closing it unfinished."""

from django.db import transaction

from casework.services import remedies
from casework.services.acts import Step
from casework.services.cases import open_case
from efficiency.formats.filings import Series
from efficiency.models import Study
from efficiency.rules.bases import Basis
from efficiency.rules.loads import required_loads
from efficiency.services.drafts import amend
from efficiency.states import CURVE_DATA, EFFICIENCY_TEST
from figures.messages import Message
from portal.errors import ForbiddenError, RefusedError
from portal.locale import today
from registry.models import Configuration, Fuel, Unit, User
from registry.selectors import edition_for


def lock_unit(unit: Unit) -> None:
    Unit.objects.select_for_update(no_key=True).get(pk=unit.pk)


def require_owner(unit: Unit, actor: User) -> None:
    if unit.plant.organisation != actor.organisation:
        raise ForbiddenError(Message("Only the unit's own agent may do this."))


@transaction.atomic
def open_study(
    actor: User, unit: Unit, fuel: Fuel, configuration: Configuration | None = None, basis: str = Basis.TEST
) -> Study:
    require_owner(unit, actor)
    lock_unit(unit)
    edition = edition_for(today().year)
    study = Study(unit=unit, configuration=configuration, fuel=fuel, basis=basis, edition=edition)
    procedure = EFFICIENCY_TEST if basis == Basis.TEST else CURVE_DATA
    if other := Study.objects.filter(case__procedure=procedure, case__is_closed=False, **study.subject_keys).first():
        raise RefusedError(Message("Case {number} is already open for this unit and fuel.", number=other.case.number))
    title = Message("{basis}: {subject}", basis=Basis(basis), subject=study.subject)
    study.case = open_case(procedure, actor.employer, title, actor)
    study.save()
    if basis == Basis.TEST:
        loads = [{"load": load, "mw": None} for load in required_loads(study.technology, edition)]
        amend(study.case, Series.PROTOCOL, loads=loads)
    return study


def withdraw(step: Step, text: str) -> None:
    remedies.withdraw(step, text)
