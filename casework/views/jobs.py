from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django_htmx.http import HttpResponseClientRefresh

from casework.selectors import jobs_for
from portal.access import Page
from registry.roles import EVERYONE


class JobProgress(Page):
    """Polled by `casework/progress.html`. The page reloads when the job is over."""

    roles = EVERYONE

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        job = get_object_or_404(jobs_for(self.viewer), pk=pk)
        return HttpResponseClientRefresh() if job.is_over else render(request, "casework/progress.html", {"job": job})
