"""Filling in a report's draft. Each change answers with the draft, checked again."""

from functools import cached_property
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.request import Request
from rest_framework.response import Response

from casework.api.uploads import UploadSerializer, accepted
from casework.models import Version
from declarations.api.annual import AnnualVersionSerializer, version_data
from declarations.forms.drafts import BackingForm, DraftForm, FactorsForm, FileForm, GenerationForm, MaintenanceForm
from declarations.forms.sharing import SharingForm
from declarations.models import AnnualReport
from declarations.rules.sharing import Key
from declarations.selectors.annual import reports_for
from declarations.selectors.annual_content import form_of
from declarations.services.annual import drafts, files
from portal.api.forms import AnyForm, form_schema, valid_form
from portal.api.views import Endpoint
from portal.exports import attachment
from registry.roles import AGENTS


def _changes_the_draft(form_class: type[DraftForm] | None = None) -> Any:
    return extend_schema(request=form_schema(form_class) if form_class else None, responses=AnnualVersionSerializer)


class DraftEndpoint(Endpoint):
    roles = write_roles = AGENTS

    @cached_property
    def report(self) -> AnnualReport:
        return get_object_or_404(reports_for(self.viewer), pk=self.kwargs["pk"])

    def valid(self, form_class: type[AnyForm]) -> AnyForm:
        return valid_form(form_class, self.request, case=self.report.case)

    def draft(self) -> Response:
        version = get_object_or_404(Version, case=self.report.pk, submitted_at=None)
        return Response(version_data(self.report, version))


class Draft(DraftEndpoint):
    @_changes_the_draft()
    def get(self, request: Request, pk: int) -> Response:
        return self.draft()

    @_changes_the_draft()
    def post(self, request: Request, pk: int) -> Response:
        """Start a corrected version from the last one filed."""
        drafts.begin_draft(self.report, self.viewer)
        return self.draft()

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Discard the draft of a correction."""
        drafts.discard_draft(self.report, self.viewer)
        return Response(status=status.HTTP_204_NO_CONTENT)


class DraftWorkbook(DraftEndpoint):
    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> HttpResponse:
        """The CND's form, filled in with what the latest version declares."""
        return attachment(*form_of(self.report, self.report.case.versions.latest("number")))


class DraftFiles(DraftEndpoint):
    @extend_schema(request=form_schema(FileForm), responses={202: UploadSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """A file with any of the form's tables, or the trial balance. A worker reads it: follow the upload.

        A ledger replaces the files of its units, unless `mode` is `add`.
        """
        return accepted(files.upload_file(self.report, self.viewer, **self.valid(FileForm).cleaned_data))


class DraftFile(DraftEndpoint):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int, entry: int) -> Response:
        """Take one of the draft's `files` out of its ledger."""
        drafts.remove_ledger(self.report, self.viewer, entry)
        return Response(status=status.HTTP_204_NO_CONTENT)


class DraftTrialBalance(DraftEndpoint):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Take the trial balance out. It is sent to `files/`, with the `part` `trial_balance`."""
        drafts.remove_trial_balance(self.report, self.viewer)
        return Response(status=status.HTTP_204_NO_CONTENT)


class DraftSharing(DraftEndpoint):
    @_changes_the_draft(SharingForm)
    def post(self, request: Request, pk: int) -> Response:
        """Declare the key that splits the lines that name no unit."""
        form = self.valid(SharingForm)
        drafts.set_sharing(self.report, self.viewer, Key(form.cleaned_data["key"]), form.weights())
        return self.draft()


class DraftGeneration(DraftEndpoint):
    @_changes_the_draft(GenerationForm)
    def post(self, request: Request, pk: int) -> Response:
        drafts.set_generation(self.report, self.viewer, self.valid(GenerationForm).monthly())
        return self.draft()


class DraftFactors(DraftEndpoint):
    @_changes_the_draft(FactorsForm)
    def post(self, request: Request, pk: int) -> Response:
        drafts.set_factors(self.report, self.viewer, self.valid(FactorsForm).factors())
        return self.draft()


class DraftMaintenance(DraftEndpoint):
    @_changes_the_draft(MaintenanceForm)
    def post(self, request: Request, pk: int) -> Response:
        drafts.add_maintenance(self.report, self.viewer, **self.valid(MaintenanceForm).cleaned_data)
        return self.draft()


class DraftMaintenanceEntry(DraftEndpoint):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int, entry: int) -> Response:
        drafts.remove_maintenance(self.report, self.viewer, entry)
        return Response(status=status.HTTP_204_NO_CONTENT)


class DraftBacking(DraftEndpoint):
    @_changes_the_draft(BackingForm)
    def post(self, request: Request, pk: int) -> Response:
        drafts.set_backing(self.report, self.viewer, **self.valid(BackingForm).cleaned_data)
        return self.draft()
