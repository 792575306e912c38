from django.urls import path
from rest_framework.routers import SimpleRouter

from casework.api import desk as desk_api
from casework.api import notices as notices_api
from casework.api import office as office_api
from casework.api import operations as operations_api
from casework.api import records
from casework.api.acts import act_patterns
from casework.api.uploads import Uploads
from casework.views import (
    acts,
    calendar,
    cases,
    dashboards,
    documents,
    guide,
    home,
    jobs,
    notices,
    office,
    operations,
    search,
    uploads,
    verification,
)

app_name = "casework"
urlpatterns = [
    path("", home.Home.as_view(), name="home"),
    path("deadlines/", home.ObligationList.as_view(), name="obligations"),
    path("calendar/", calendar.CalendarPage.as_view(), name="calendar"),
    path("calendar/deadlines.ics", calendar.CalendarFile.as_view(), name="calendar_file"),
    path("calendar/subscribe/", calendar.SubscribePage.as_view(), name="subscribe"),
    path("calendar/feed/<slug:secret>.ics", calendar.Feed.as_view(), name="feed"),
    path("guide/", guide.AgentGuide.as_view(), name="guide"),
    path("search/", search.SearchPage.as_view(), name="search"),
    path("workload/", dashboards.WorkloadPage.as_view(), name="workload"),
    path("oversight/", dashboards.OversightPage.as_view(), name="oversight"),
    path("oversight/<int:pk>/", dashboards.AgentHistoryPage.as_view(), name="agent_history"),
    path("cases/", cases.CaseList.as_view(), name="cases"),
    path("cases/reassign/", office.ReassignPage.as_view(), name="reassign"),
    path("drafts/<int:pk>/", office.ActDraftPage.as_view(), name="act_draft"),
    path("notices/numbering/", office.NumberingPage.as_view(), name="numbering"),
    path("cases/<int:pk>/", cases.CaseHome.as_view(), name="case"),
    path("cases/<int:pk>/findings/", cases.FindingList.as_view(), name="findings"),
    path("cases/<int:pk>/documents/", cases.DocumentsTab.as_view(), name="documents"),
    path("cases/<int:pk>/dossier/", documents.Dossier.as_view(), name="dossier"),
    path("cases/<int:pk>/timeline/", cases.TimelineTab.as_view(), name="timeline"),
    path("cases/<int:pk>/assign/", acts.AssignPage.as_view(), name="assign"),
    path("cases/<int:pk>/note/", acts.NotePage.as_view(), name="note"),
    path("cases/<int:pk>/acts/<slug:name>/", acts.ActPage.as_view(), name="act"),
    path("notices/", notices.NoticeList.as_view(), name="notices"),
    path("notices/<int:pk>/", notices.NoticePage.as_view(), name="notice"),
    path("notices/<int:pk>/supersede/", notices.Supersede.as_view(), name="supersede"),
    path("verify/", verification.Verification.as_view(), name="verify"),
    path("verify/<slug:code>/", verification.Verification.as_view(), name="verify-code"),
    path("verify/certificates/<slug:market>/", verification.SigningCertificate.as_view(), name="certificate"),
    path("documents/<int:pk>/", documents.Download.as_view(), name="download"),
    path("jobs/<int:pk>/", jobs.JobProgress.as_view(), name="job"),
    path("operations/jobs/", operations.JobList.as_view(), name="operations-jobs"),
    path("operations/jobs/<int:pk>/", operations.JobPage.as_view(), name="operations-job"),
    path("operations/mail/", operations.MailList.as_view(), name="operations-mail"),
    path("uploads/", uploads.UploadList.as_view(), name="uploads"),
    path("uploads/<int:pk>/", uploads.UploadPage.as_view(), name="upload"),
    path("uploads/<int:pk>/accounts/", uploads.AccountsPage.as_view(), name="upload_accounts"),
    path("uploads/<int:pk>/forget/", uploads.ForgetOptions.as_view(), name="forget_options"),
]

router = SimpleRouter()
router.register("cases", records.Cases, "case")
router.register("act-drafts", office_api.ActDrafts, "act-draft")
router.register("events", records.Events, "event")
router.register("documents", records.Documents, "document")
router.register("findings", records.Findings, "finding")
router.register("notices", notices_api.Notices, "notice")
router.register("obligations", records.Obligations, "obligation")
router.register("jobs", records.Jobs, "job")
router.register("operations/jobs", operations_api.OperatedJobs, "operations-job")
router.register("operations/mail", operations_api.Outbox, "operations-mail")
router.register("uploads", Uploads, "upload")
router.register("calendar", desk_api.Calendar, "calendar")
api_patterns = [
    *router.urls,
    *act_patterns(),
    path("numbering/", office_api.Numberings.as_view(), name="numbering"),
    path("search/", desk_api.Search.as_view(), name="search"),
    path("workload/", desk_api.Workload.as_view(), name="workload"),
    path("oversight/", desk_api.Oversight.as_view(), name="oversight"),
    path("verify/<slug:code>/", notices_api.Verification.as_view(), name="verify"),
]
