"""Taking a file into a draft: any of the form's four tables, alone or together, or the trial balance."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from django.core.files import File
from django.urls import reverse

from casework.audience import AGENT_ONLY
from casework.models import Upload, Version
from casework.services.documents import store_file
from casework.services.uploads import Intake, importer, may_answer, obstacle_to_rereading, read_again
from declarations.formats.annual_form import FormPart, read_factors, read_maintenance
from declarations.formats.balances import balances_to_json, of_another_year, read_balances, titled
from declarations.formats.generation import read_generation
from declarations.formats.notes import cause_of, notes_of
from declarations.formats.trial_balance import TRIAL_BALANCE
from declarations.formats.unit_names import UnitNames
from declarations.models import AnnualReport, MaintenanceDone
from declarations.selectors.annual import files_of, reporting_units, unit_names
from declarations.selectors.books import TRIAL_BALANCE_PART
from declarations.selectors.reconciliation import reconciliation_of
from declarations.services.annual import drafts
from declarations.services.annual.ledgers import ADDED, check_ledger, store_ledger
from figures.findings import Finding
from figures.messages import LabelledEnum, Message
from portal.errors import RefusedError
from registry.models import Plant, Unit, User
from sheets import Options, Problem, ReadError, Table

Write = Callable[[Version], object]
PART_LABELS = {part.value: part.label for part in FormPart} | {TRIAL_BALANCE_PART: TRIAL_BALANCE.name}


class Mode(LabelledEnum):
    ADD = "add", Message("Add it to the ledger's files")
    REPLACE = "replace", Message("Replace the files of its units")


def upload_file(
    report: AnnualReport,
    actor: User,
    file: File[Any],
    part: str = "",
    unit: Unit | None = None,
    mode: str = "",
    plant: Plant | None = None,
) -> Upload:
    """Store a file and start reading its `part`, or every table of the form in it.

    The rows that name no unit are of `unit`, or are shared by the units of `plant`. A ledger replaces its units' files
    unless `mode` says to add it.
    """
    with drafts.editing(report, actor) as version:
        label = PART_LABELS.get(part, Message("Tables of the annual report"))
        document = store_file(file, label, actor, case=report.case, audience=AGENT_ONLY)
        address = reverse("declarations:draft", args=[report.pk])
        # An upload is taken to replace an earlier one of the same arguments, so each added file has its own.
        more = ({ADDED: document.pk} if mode == Mode.ADD else {}) | ({"plant_id": plant.pk} if plant else {})
        return read_file.start(
            document, address, version_id=version.pk, part=part, unit_id=unit.pk if unit else None, **more
        )


@importer("declarations.annual_report", replaces=True, keeps_findings=True, reconcile=reconciliation_of)
def read_file(
    intake: Intake, version_id: int, part: str, unit_id: int | None, added: int = 0, plant_id: int | None = None
) -> None:
    report = AnnualReport.objects.get(case=intake.upload.document.case)
    units = reporting_units(report.agent, report.year)
    default = next((name for name, unit in units.items() if unit.pk == unit_id), None)
    plant = next((unit.plant.name for unit in units.values() if unit.plant_id == plant_id), "")
    if part == TRIAL_BALANCE_PART:
        writes: list[Write] = [partial(_keep_trial_balance, upload=intake.upload, table=intake.read(TRIAL_BALANCE))]
    else:
        reading = _Reading(intake, report, units, unit_names(units, default, report.year), plant)
        writes = reading.writes(FormPart(part) if part else None)
    intake.run.progress(70, Message("Storing the lines"))
    with drafts.editing(report, None) as version:
        if version.pk != version_id:
            raise RefusedError(
                Message("The draft that this file was for has been filed or discarded. Upload it again.")
            )
        for write in writes:
            write(version)
        _map_the_other_files(version, intake)


@dataclass(frozen=True)
class _Reading:
    """Reads and checks before the case is locked, and leaves only the writing for then."""

    intake: Intake
    report: AnnualReport
    units: Mapping[str, Unit]
    names: UnitNames
    plant: str

    def writes(self, only: FormPart | None) -> list[Write]:
        held = [only] if only else [part for part in FormPart if self.intake.has(part.layout(self.report.year))]
        writes: list[Write] = []
        problems: list[Problem] = []
        for part in held or [FormPart.LEDGER]:
            layout = replace(part.layout(self.report.year), may_be_empty=len(held) > 1)
            try:
                if table := self.intake.read(layout):
                    writes += self._take(part, table)
            except ReadError as error:
                problems += error.problems
        if problems or not writes:
            raise ReadError(
                self.intake.source.name, problems or [Problem(Message("Nothing in the file is filled in."))]
            )
        return writes

    def _take(self, part: FormPart, table: Table) -> Iterator[Write]:
        year, units = self.report.year, self.units
        if part is FormPart.LEDGER:
            owners = self.names.owners(table, self.plant)
            self.intake.run.progress(45, Message("Checking the lines"))
            checked = check_ledger(table, owners, units, self.report)
            yield partial(store_ledger, upload=self.intake.upload, checked=checked, options=self.intake.options)
            return
        matched, findings = self.names.match(table), notes_of(table)
        if part is FormPart.GENERATION:
            generation = read_generation(table, year, lambda text: units[matched[text]].pk)
            if not (generation.monthly or generation.findings):
                return
            findings = generation.findings
            yield partial(drafts.write_generation, monthly=generation.monthly)
        elif part is FormPart.FACTORS:
            if not (factors := {units[name].pk: factor for name, factor in read_factors(table, matched).items()}):
                return
            yield partial(drafts.write_factors, factors=factors)
        else:
            works = [vars(work) | {"unit": units[work.unit]} for work in read_maintenance(table, year, matched)]
            yield partial(_replace_maintenance, works=works)
        yield partial(_note_source, part=part, upload=self.intake.upload, findings=findings)


def _replace_maintenance(version: Version, works: list[dict[str, Any]]) -> None:
    version.maintenance_done.filter(unit__in=[work["unit"] for work in works]).delete()
    MaintenanceDone.objects.bulk_create(MaintenanceDone(version=version, **work) for work in works)


def _note_source(version: Version, part: FormPart, upload: Upload, findings: list[Finding]) -> None:
    version.backing.sources[part] = {"upload": upload.pk, "findings": [finding.to_stored() for finding in findings]}
    version.backing.save()


def _keep_trial_balance(version: Version, upload: Upload, table: Table) -> None:
    version.backing.sources[TRIAL_BALANCE_PART] = {
        "upload": upload.pk,
        "name": upload.document.name,
        "sheet": table.sheet,
        "reader": table.reading["reader"],
        "balances": balances_to_json(read_balances(table)),
        "findings": [titled(note).to_stored() | {"cause": cause_of(note)} for note in notes_of(table)]
        + [note.to_stored() for note in of_another_year(table, version.case.annual_report.year)],
    }
    version.backing.save()


def _map_the_other_files(version: Version, intake: Intake) -> None:
    """An account is mapped once for the whole ledger, so its other files are read again with the new answers."""
    upload, person = intake.upload, intake.run.job.requested_by
    files = [file.upload for file in files_of(version.unit_reports.all()).select_related("upload__document")]
    if person is None or upload not in files:
        return
    before = upload.document.uploads.filter(state=Upload.State.READ).exclude(pk=upload.pk).order_by("pk").last()
    if before is None:
        return
    earlier, now = (Options.from_json(one.options).values.get("account", {}) for one in (before, upload))
    changed = {code: now.get(code, "") for code in {*earlier, *now} if earlier.get(code, "") != now.get(code, "")}
    for other in files:
        options = Options.from_json(other.options)
        accounts = options.values.get("account", {})
        is_outdated = any(accounts.get(code, "") != account for code, account in changed.items())
        is_of_this_draft = other.arguments["version_id"] == version.pk
        if (
            other != upload
            and is_outdated
            and is_of_this_draft
            and may_answer(other, person)
            and not obstacle_to_rereading(other)
        ):
            read_again(other, person, options.overridden_by(Options(values={"account": changed})))
