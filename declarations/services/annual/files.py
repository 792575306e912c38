"""Taking a file into a draft: any of the form's four tables, alone or together."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from django.core.files import File
from django.urls import reverse

from casework.audience import AGENT_ONLY
from casework.models import Upload, Version
from casework.services.documents import store_file
from casework.services.uploads import Intake, importer
from declarations.formats.annual_form import FormPart, read_factors, read_maintenance
from declarations.formats.generation import read_generation
from declarations.formats.unit_names import UnitNames
from declarations.models import AnnualReport, MaintenanceDone
from declarations.selectors.annual import reporting_units, unit_names
from declarations.services.annual import drafts
from declarations.services.annual.ledgers import check_ledger, store_ledger
from figures.findings import Finding
from figures.messages import Message
from portal.errors import RefusedError
from registry.models import Unit, User
from sheets import Problem, ReadError, Table

Write = Callable[[Version], object]


def upload_file(report: AnnualReport, actor: User, file: File[Any], part: str = "", unit: Unit | None = None) -> Upload:
    """Store a file and start reading its `part`, or every table in it. `unit` is for the rows that name none."""
    with drafts.editing(report, actor) as version:
        label = FormPart(part).label if part else Message("Tables of the annual report")
        document = store_file(file, label, actor, case=report.case, audience=AGENT_ONLY)
        address = reverse("declarations:draft", args=[report.pk])
        return read_file.start(document, address, version_id=version.pk, part=part, unit_id=unit.pk if unit else None)


@importer("declarations.annual_report", replaces=True)
def read_file(intake: Intake, version_id: int, part: str, unit_id: int | None) -> None:
    report = AnnualReport.objects.get(case=intake.upload.document.case)
    units = reporting_units(report.agent, report.year)
    default = next((name for name, unit in units.items() if unit.pk == unit_id), None)
    writes = _Reading(intake, report, units, unit_names(units, default, report.year)).writes(
        FormPart(part) if part else None
    )
    intake.run.progress(70, Message("Storing the lines"))
    with drafts.editing(report, None) as version:
        if version.pk != version_id:
            raise RefusedError(
                Message("The draft that this file was for has been filed or discarded. Upload it again.")
            )
        for write in writes:
            write(version)


@dataclass(frozen=True)
class _Reading:
    """Reads and checks before the case is locked, and leaves only the writing for then."""

    intake: Intake
    report: AnnualReport
    units: Mapping[str, Unit]
    names: UnitNames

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
        matched, year, units = self.names.match(table), self.report.year, self.units
        findings = list(table.findings)
        if part is FormPart.LEDGER:
            self.intake.run.progress(45, Message("Checking the lines"))
            yield partial(
                store_ledger, upload=self.intake.upload, checked=check_ledger(table, matched, units, self.report)
            )
            return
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
