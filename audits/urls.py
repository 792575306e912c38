from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.api import desk as desk_api
from audits.api import meters as meters_api
from audits.api import reports
from audits.api import season as season_api
from audits.views import changes, desk, dispute, figures, governing, lists, meters, questions, sample, season

app_name = "audits"
urlpatterns = [
    path("reports/", lists.ReportList.as_view(), name="reports"),
    path("reports/new/", lists.OpenReportPage.as_view(), name="open"),
    path("reports/<int:pk>/", figures.FiguresPage.as_view(), name="figures"),
    path("reports/<int:pk>/changes/", changes.ChangesPage.as_view(), name="changes"),
    path("reports/<int:pk>/dispute/", dispute.DisputePage.as_view(), name="dispute"),
    path("reports/<int:pk>/escalation/", dispute.EscalationPage.as_view(), name="escalation"),
    path("reports/<int:pk>/desk/", desk.DeskPage.as_view(), name="desk"),
    path("reports/<int:pk>/desk/<int:finding>/", desk.FindingPage.as_view(), name="finding"),
    path("reports/<int:pk>/desk/trial/", desk.TrialPage.as_view(), name="trial"),
    path("reports/<int:pk>/questions/", questions.QuestionsPage.as_view(), name="questions"),
    path("reports/<int:pk>/sample/", sample.SamplePage.as_view(), name="sample"),
    path("season/", season.SeasonPage.as_view(), name="season"),
    path("meters/", meters.MeterList.as_view(), name="meters"),
    path("meters/upload/", meters.UploadPage.as_view(), name="upload_meters"),
    path("meters/form/", meters.FormDownload.as_view(), name="meter_form"),
    path("governing-factors/", governing.GoverningList.as_view(), name="governing"),
    path("om-factors/", lists.FactorList.as_view(), name="factors"),
    path("efficient-costs/", lists.EfficientCostList.as_view(), name="efficient_costs"),
    path("efficient-costs/new/", lists.EfficientCostPage.as_view(), name="add_efficient_cost"),
]

router = SimpleRouter()
router.register("annual-reports", reports.AnnualReports, "annual-report")
router.register("om-factors", reports.OmFactors, "om-factor")
router.register("efficient-costs", reports.EfficientCosts, "efficient-cost")
router.register("meter-readings", meters_api.MeterReadings, "meter-reading")
api_patterns = [
    *router.urls,
    path("annual-reports/<int:pk>/investigation/", desk_api.InvestigationResult.as_view(), name="annual-investigation"),
    path("annual-reports/<int:pk>/trial/", desk_api.Trial.as_view(), name="annual-trial"),
    path("annual-reports/<int:pk>/questions/", desk_api.Questions.as_view(), name="annual-questions"),
    path("annual-reports/<int:pk>/sample/", desk_api.Samples.as_view(), name="annual-sample"),
    path("annual-reports/<int:pk>/escalation/", reports.Escalation.as_view(), name="annual-escalation"),
    path("season/", season_api.SeasonSummary.as_view(), name="season"),
]
