from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from casework.models import Case
from casework.selectors import documents_for
from casework.services.dossiers import export_dossier
from casework.services.receipts import hand_over
from casework.views.base import InCase
from portal.access import Page
from portal.exports import attachment
from registry.models import User
from registry.roles import EVERYONE


class Download(Page):
    roles = EVERYONE

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        document = get_object_or_404(documents_for(self.viewer), pk=pk)
        return attachment(document.name, hand_over(document, self.viewer))


class Dossier(InCase):
    def get(self, request: HttpRequest, pk: int) -> FileResponse:
        return dossier_download(self.case, self.viewer)


def dossier_download(case: Case, viewer: User) -> FileResponse:
    file, headers = export_dossier(case, viewer), {"Cache-Control": "private, no-store"}
    return FileResponse(file, as_attachment=True, filename=f"{case.number}.zip", headers=headers)
