from django.urls import path
from rest_framework.routers import SimpleRouter

from efficiency.api.accepted import Curves, Factors
from efficiency.api.studies import Studies
from efficiency.api.use import Hours, Maintenance, Units
from efficiency.views import imported, lists, tabs, units, use

app_name = "efficiency"
urlpatterns = [
    path("", lists.StudyList.as_view(), name="studies"),
    path("new/", lists.NewStudy.as_view(), name="new_study"),
    path("<int:pk>/", tabs.Summary.as_view(), name="study"),
    path("<int:pk>/protocol/", tabs.ProtocolTab.as_view(), name="protocol"),
    path("<int:pk>/readings/", tabs.ReadingsTab.as_view(), name="readings"),
    path("<int:pk>/workbook/", tabs.BlankWorkbook.as_view(), name="workbook"),
    path("<int:pk>/curve/", tabs.CurveTab.as_view(), name="curve"),
    path("<int:pk>/start-stop/", tabs.StartStopTab.as_view(), name="start_stop"),
    path("curves/", lists.CurveList.as_view(), name="curves"),
    path("curves/<int:pk>/", imported.ImportedCurvePage.as_view(), name="imported_curve"),
    path("factors/", lists.FactorList.as_view(), name="factors"),
    path("factors/new/", lists.NewFactor.as_view(), name="new_factor"),
    path("factors/<int:pk>/", tabs.FactorTab.as_view(), name="factor"),
    path("units/", units.UnitList.as_view(), name="units"),
    path("units/<int:pk>/", units.UnitPage.as_view(), name="unit"),
    path("hours/", use.HoursList.as_view(), name="hours"),
    path("hours/new/", use.ReportHours.as_view(), name="report_hours"),
    path("hours/<int:pk>/void/", use.VoidHours.as_view(), name="void_hours"),
    path("maintenance/", use.MaintenanceList.as_view(), name="maintenance"),
    path("maintenance/new/", use.RecordMaintenance.as_view(), name="record_maintenance"),
    path("maintenance/<int:pk>/void/", use.VoidMaintenance.as_view(), name="void_maintenance"),
]

router = SimpleRouter()
router.register("efficiency/studies", Studies, "efficiency-study")
router.register("efficiency/curves", Curves, "efficiency-curve")
router.register("efficiency/factors", Factors, "efficiency-factor")
router.register("efficiency/units", Units, "efficiency-unit")
router.register("efficiency/hours", Hours, "efficiency-hours")
router.register("efficiency/maintenance", Maintenance, "efficiency-maintenance")
api_patterns = router.urls
