"""Keeping an inventory. Entries are only added or voided, and each revalues what follows it."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.files import File
from django.db import transaction

from casework.models import Case
from casework.services.acts import Step, perform
from casework.services.cases import open_case
from casework.services.findings import store_findings
from casework.services.queries import ask
from casework.services.remedies import reinstate
from casework.services.uploads import Intake, importer
from declarations.formats.fuel import MOVEMENTS, entry_faults, movements_layout, read_movements
from declarations.models import AccountsPeriod, FuelMovement, FuelStock, ImportedMovement
from declarations.rules.fuel import Method, Movement, MovementKind, NegativeStockError, value_movements
from declarations.rules.queries import associated_query, fuel_queries
from declarations.selectors.fuel import imported_movements, standing_movements
from declarations.services.agents import lock_agent, require_own
from declarations.services.imports import finish_import, start_import
from declarations.services.revaluation import revalue_filed_weeks
from figures.findings import Finding
from figures.messages import Message
from figures.plausibility import Known, Query, the_last
from figures.units import BTU_PER_MMBTU, FuelUnit, convert_rate
from portal.errors import RefusedError
from portal.locale import today
from registry.models import Fuel, Plant, User
from sheets import Problem, refuse
from sheets.doubts.measures import QUANTITY_UNIT


@transaction.atomic
def open_stock(actor: User, plant: Plant, fuel: Fuel) -> FuelStock:
    """Return the plant's inventory of that fuel, opened if it has none."""
    require_own(actor, plant.organisation)
    lock_agent(plant.organisation)
    if stock := FuelStock.objects.filter(plant=plant, fuel=fuel).first():
        reinstate(stock.case)
    else:
        title = Message("Inventory of {fuel} at {plant}", fuel=fuel.name, plant=plant.name)
        case = open_case("fuel_stock", plant.organisation, title, actor)
        stock = FuelStock.objects.create(case=case, plant=plant, fuel=fuel)
    if imported_movements(stock).exists() and not standing_movements(stock).exists():
        perform(stock.case, "take_imported", None)
    return stock


def take_imported(step: Step) -> None:
    """Begin the inventory with the movements that the CND imported, in place of any that it has corrected since."""
    stock = step.case.fuel_stock
    outdated = standing_movements(stock).exclude(imported=None)
    step.facts["voided"] = list(outdated.values_list("pk", flat=True))
    outdated.update(voided_at=step.at)
    imported = list(imported_movements(stock))
    step.text = imported[0].source if imported else ""
    _store(step, [(row.movement, row) for row in imported])
    _revalue(step, date.min)


def obstacle_to_withdrawing(case: Case, _person: User) -> Message | None:
    has_movements = standing_movements(case.fuel_stock).exists()
    return Message("It has movements. The agent must first void them.") if has_movements else None


def record_movement(step: Step, movement: Movement, evidence: File[Any] | None = None) -> None:
    (row,) = _add(step, [movement])
    if evidence:
        attach_evidence(step, [row], evidence)


def upload_movements(step: Step, file: File[Any]) -> None:
    start_import(step, import_movements, file, MOVEMENTS.name)


@importer("declarations.fuel_movements", keeps_findings=True)
def import_movements(intake: Intake, case_id: int) -> None:
    stock = FuelStock.objects.get(pk=case_id)
    table = intake.read(movements_layout(stock.fuel.name))
    file = read_movements(table, stock.measure)
    if intake.upload.asks_first and any(finding.code == "unit_assumed" for finding in file.findings):
        asked = (Problem.from_json(doubt) for doubt in table.reading["doubts"])
        refuse(table, [one for one in asked if one.question and one.question.column == QUANTITY_UNIT])
    problems = [
        table.problem(number, key, message)
        for number, movement in zip(table.numbers, file.movements, strict=True)
        for key, message in entry_faults(movement, stock.measure, today())
    ]
    refuse(table, problems)
    movements = [replace(movement, cell=f"{table.source_name}: {movement.cell}") for movement in file.movements]
    finish_import(intake, stock.case, "add_movements", movements=movements, findings=file.findings)


def add_movements(step: Step, movements: Sequence[Movement], findings: Iterable[Finding] = ()) -> None:
    """Add the rows that the inventory does not yet hold, so that a cumulative file can be uploaded every week."""
    stock = step.case.fuel_stock
    held: dict[object, list[Decimal | None]] = defaultdict(list)
    for row in standing_movements(stock):
        held[_identity(row.movement)].append(row.heat_value)
    new = []
    for movement in (_completed(movement, stock.measure) for movement in movements):
        heat_values = held[_identity(movement)]
        if movement.heat_value in heat_values:
            heat_values.remove(movement.heat_value)
        elif heat_values:
            message = Message("This lot is already recorded with another heat value. Void that entry first.")
            raise RefusedError(_at(movement, message))
        else:
            new.append(movement)
    _add(step, new)
    store_findings(step.case, findings)
    step.summary = Message(
        "Movements added: {new}. Already recorded: {known}. Filed weeks that would change: {weeks}.",
        new=len(new),
        known=len(movements) - len(new),
        weeks=len(step.facts["weeks_changed"]),
    )


def void_movements(step: Step, movements: Collection[FuelMovement], text: str, whole_file: bool = False) -> None:
    standing = standing_movements(step.case.fuel_stock)
    voided = standing.filter(pk__in=[movement.pk for movement in movements])
    if voided.count() != len(movements):
        raise RefusedError(Message("One of these movements has already been voided."))
    if whole_file:
        voided |= standing.filter(entry__in={movement.entry for movement in movements})
    if voided.exclude(imported=None).exists():
        raise RefusedError(Message("The CND imported this movement, so only it can correct it."))
    days = dict(voided.values_list("pk", "day"))
    voided.update(voided_at=step.at)
    step.text = text
    step.facts["movements"] = list(days)
    _revalue(step, min(days.values()))


def attach_evidence(step: Step, movements: Collection[FuelMovement], evidence: File[Any]) -> None:
    document = step.attach(evidence, Message("Evidence of a lot's heat value"))
    step.facts["lots"] = [movement.pk for movement in movements]
    standing_movements(step.case.fuel_stock).filter(pk__in=step.facts["lots"]).update(evidence=document)


def record_accounts(step: Step, **figures: Any) -> None:
    """Record a period's accounts. `figures` are the fields of an `AccountsPeriod`."""
    stock = step.case.fuel_stock
    period = AccountsPeriod.objects.create(stock=stock, recorded_at=step.at, **figures)
    if period.quantity:
        cost = (Decimal(period.total) - Decimal(period.from_inventory)) / Decimal(period.quantity)
        queries = associated_query(_key_of(stock), str(stock), stock.measure, cost, None)
        store_findings(step.case, ask(queries, step.actor, step.case))
    step.facts |= figures


def _add(step: Step, movements: Sequence[Movement]) -> list[FuelMovement]:
    stock = step.case.fuel_stock
    store_findings(step.case, ask(_queries(stock, movements), step.actor, step.case))
    rows = _store(step, [(_completed(movement, stock.measure), None) for movement in movements])
    _revalue(step, min((movement.day for movement in movements), default=date.max))
    return rows


def _store(step: Step, movements: Iterable[tuple[Movement, ImportedMovement | None]]) -> list[FuelMovement]:
    stock = step.case.fuel_stock
    rows = FuelMovement.objects.bulk_create(
        FuelMovement(
            stock=stock,
            day=movement.day,
            kind=movement.kind,
            quantity=movement.quantity or 0,
            fuel_unit=movement.unit or stock.measure,
            unit_price=movement.unit_price,
            heat_value=movement.heat_value,
            reference=movement.reference,
            source=movement.cell,
            imported=imported,
            entry=step.case.revision,
            recorded_at=step.at,
        )
        for movement, imported in movements
    )
    step.facts["movements"] = [[row.pk, *_identity(row.movement), row.heat_value] for row in rows]
    return rows


def _queries(stock: FuelStock, movements: Sequence[Movement]) -> list[Query]:
    """Ask about the first implausible price and heat value: a file in the wrong unit is one slip."""
    lots = [_completed(movement, stock.measure) for movement in movements if movement.kind.is_lot]
    last = standing_movements(stock).exclude(unit_price=None).order_by("day", "pk").last() if lots else None
    found: dict[str, Query] = {}
    for lot in lots:
        unit, name = lot.unit or stock.measure, " ".join(filter(None, (str(stock), lot.reference, lot.cell)))
        before = [] if last is None else [_as_known(last, unit)]
        for query in fuel_queries(_key_of(stock), name, unit, (lot.unit_price, lot.heat_value), *before):
            found.setdefault(query.field, replace(query, field=query.field.replace("fuel_", "unit_")))
    return list(found.values())


def _as_known(lot: FuelMovement, unit: FuelUnit) -> tuple[Known, Known]:
    price, heat = (it and convert_rate(it, FuelUnit(lot.fuel_unit), unit) for it in (lot.unit_price, lot.heat_value))
    return the_last(price), the_last(heat)


def _key_of(stock: FuelStock) -> str:
    return f"{stock.plant_id}-{stock.fuel_id}"


def _revalue(step: Step, since: date) -> None:
    """Value the inventory again, and refuse the act if it is no longer possible."""
    stock = step.case.fuel_stock
    try:
        valuation = value_movements((row.movement for row in standing_movements(stock)), Method.FIFO, stock.measure)
    except NegativeStockError as error:
        raise RefusedError(_at(error.movement, error.message)) from None
    moved = False
    for movement in (line.movement for line in valuation.lines):
        if movement.kind is MovementKind.OPENING and moved:
            message = Message(
                "The opening stock of {day} follows other movements, so it would count the same fuel twice.",
                day=movement.day,
            )
            raise RefusedError(_at(movement, message))
        moved = moved or movement.kind is not MovementKind.OPENING
    step.facts["weeks_changed"] = revalue_filed_weeks(stock, since)
    if count := len(step.facts["weeks_changed"]):
        step.summary = Message("{act}. Filed weeks that would change: {weeks}.", act=step.act.done, weeks=count)


def _at(movement: Movement, message: Message) -> Message:
    return Message("{key}: {problem}", key=movement.cell, problem=message) if movement.cell else message


def _completed(movement: Movement, measure: FuelUnit) -> Movement:
    """Give a movement its unit, and drop the price and heat value that an issue does not have."""
    unit = movement.unit or measure
    if not movement.kind.is_lot:
        return replace(movement, unit=unit, unit_price=None, heat_value=None)
    return replace(movement, unit=unit, heat_value=BTU_PER_MMBTU if unit is FuelUnit.MMBTU else movement.heat_value)


def _identity(movement: Movement) -> tuple[object, ...]:
    return movement.day, movement.kind, movement.quantity, movement.unit, movement.unit_price, movement.reference
