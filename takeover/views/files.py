"""Sending a workbook, seeing what it would do, and confirming it."""

from collections.abc import Collection
from functools import cached_property
from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from casework.selectors import documents_for, uploads_for
from portal.access import Guarded, Page
from portal.exports import attachment
from portal.locale import today
from portal.pages import FormPage
from portal.tables import Column, Table, to_own_page
from registry.models import User
from registry.roles import RULE_KEEPERS, Role
from registry.selectors import uninvited_people
from takeover.display import plans, workbook
from takeover.formats.columns import SheetForm
from takeover.forms import ConfirmForm, WorkbookForm
from takeover.models import MarketFile
from takeover.rules.plan import Outcome
from takeover.selectors.imported import files_for
from takeover.selectors.readiness import Readiness
from takeover.services.files import confirm_file, may_confirm, send_file
from takeover.services.importing import parts_for
from takeover.services.parts import FORMS

_FILES_SHOWN, _ROWS_A_PAGE = 20, 200
_FILE_COLUMNS = (
    Column("name", _("File"), link=to_own_page),
    Column("state", _("State"), tone=lambda sent: sent.tone),
    Column("batch__number", _("Number")),
    Column("sender__name", _("Uploaded by")),
    Column("sent_at", _("Date")),
)


class ForImporters(Guarded):
    roles: Collection[str] = RULE_KEEPERS
    sets_up_market = True

    @property
    def is_administrator(self) -> bool:
        return self.viewer.role == Role.ADMINISTRATOR


def workbook_download(viewer: User, sheet: str = "", *, is_export: bool = False) -> HttpResponse:
    """Give the blank workbook, what Veedor holds, or one sheet begun for the units that lack it."""
    if is_export:
        return attachment(f"mercado-{today()}.xlsx", workbook.exported_workbook(viewer))
    if not sheet:
        return attachment("mercado.xlsx", workbook.blank_workbook())
    if (form := _own_sheet(viewer, sheet)) is None:
        raise Http404
    rows = Readiness().rows_lacking(sheet) if viewer.is_operator else []
    return attachment(f"{form.name.render('es')}.xlsx", workbook.one_sheet(form, rows or form.examples))


def _own_sheet(viewer: User, key: str) -> SheetForm | None:
    return next((part.form for part in parts_for(viewer) if part.form.key == key), None)


class SendPage(ForImporters, FormPage):
    template_name = "takeover/send.html"
    form_class = WorkbookForm
    title = _("Import a running market")
    submit_label = _("Check the file")
    done_message = ""

    def save(self, form: WorkbookForm) -> str:
        return send_file(self.viewer, **form.cleaned_data).get_absolute_url()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {
            "sheet": _own_sheet(self.viewer, self.request.GET.get("sheet", "")),
            "own_sheets": ", ".join(str(part.form.name) for part in parts_for(self.viewer)),
            "files": Table(_FILE_COLUMNS, files_for(self.viewer).defer("stored_plan")[:_FILES_SHOWN]),
        }


class WorkbookDownload(ForImporters, Page):
    def get(self, request: HttpRequest) -> HttpResponse:
        return workbook_download(self.viewer, request.GET.get("sheet", ""))


class ExportDownload(ForImporters, Page):
    def get(self, request: HttpRequest) -> HttpResponse:
        return workbook_download(self.viewer, is_export=True)


class FilePage(ForImporters, FormPage):
    template_name = "takeover/file.html"
    form_class = ConfirmForm
    done_message = ""

    @cached_property
    def sent(self) -> MarketFile:
        return get_object_or_404(files_for(self.viewer), pk=self.kwargs["pk"])

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"sent": self.sent}

    def save(self, form: ConfirmForm) -> str:
        confirm_file(self.sent, self.viewer, **form.cleaned_data)
        return self.sent.get_absolute_url()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        sent, plan, sheet = self.sent, self.sent.plan, self.request.GET.get("sheet", "")
        created = [it for it in plan.changes if it.outcome is Outcome.CREATED]
        listed = [it for it in created if it.sheet == sheet] or created
        page = Paginator(listed, _ROWS_A_PAGE).get_page(self.request.GET.get("page"))
        updated = [it for it in plan.changes if it.outcome is Outcome.UPDATED]
        original = sent.batch.document_id if sent.batch else sent.upload and sent.upload.document_id
        return super().get_context_data(**kwargs) | {
            "sent": sent,
            "may_confirm": may_confirm(sent, self.viewer),
            "upload": uploads_for(self.viewer).filter(pk=sent.upload_id or 0).first(),
            "original": documents_for(self.viewer).filter(pk=original or 0).first(),
            "problems": Table(plans.PROBLEM_COLUMNS, plan.problems),
            "counts": plans.counts_table(plan),
            "left": ", ".join(str(FORMS[key].name) for key in plan.left),
            "totals": {"created": len(created), "updated": len(updated)},
            "updated": Table(plans.CHANGE_COLUMNS, updated),
            "created": Table(plans.CHANGE_COLUMNS, page.object_list),
            "page": page,
            "uninvited": uninvited_people().count() if self.is_administrator else 0,
            **plans.remarks_tables(plan),
        }
