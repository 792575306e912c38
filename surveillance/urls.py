from datetime import date

from django.urls import path, register_converter
from rest_framework.routers import SimpleRouter

from surveillance.api import inputs as inputs_api
from surveillance.api import registers as registers_api
from surveillance.api import results as results_api
from surveillance.rules.parameters import MARKET_YEARS
from surveillance.services.imports import Register
from surveillance.views import control, days, details, history, inputs, registers, requests


class _DayConverter:
    regex = "[0-9]{4}-[0-9]{2}-[0-9]{2}"

    def to_python(self, value: str) -> date:
        day = date.fromisoformat(value)
        if day.year not in MARKET_YEARS:
            raise ValueError(value)
        return day

    def to_url(self, value: date | str) -> str:
        return str(value)


register_converter(_DayConverter, "operating_day")

app_name = "surveillance"
urlpatterns = [
    path("days/", days.DayList.as_view(), name="days"),
    path("days/<operating_day:day>/", days.DayPage.as_view(), name="day"),
    path("days/runs/<int:pk>/", days.RunPage.as_view(), name="run"),
    path("days/runs/<int:pk>/workbook/", days.RunWorkbook.as_view(), name="workbook"),
    path("days/runs/<int:pk>/report/", days.ReportRun.as_view(), name="report"),
    path("days/dominance/<int:pk>/", details.StandingPage.as_view(), name="standing"),
    path("days/conduct/<int:pk>/", details.ResultPage.as_view(), name="result"),
    path("cases/<int:pk>/", days.CaseResults.as_view(), name="case"),
    path("history/agents/", history.CompanyHistory.as_view(), name="company_history"),
    path("history/resources/", history.ResourceHistory.as_view(), name="resource_history"),
    path("inputs/", inputs.CoveragePage.as_view(), name="coverage"),
    path("inputs/upload/", inputs.UploadFiles.as_view(), name="upload"),
    path("inputs/deliveries/", inputs.DeliveryList.as_view(), name="deliveries"),
    path("inputs/deliveries/<int:pk>/", inputs.DeliveryPage.as_view(), name="delivery"),
    path("inputs/files/", inputs.FileList.as_view(), name="files"),
    path("requests/", requests.RequestList.as_view(), name="requests"),
    path("requests/test/", requests.TestDays.as_view(), name="test"),
    path("requests/what-if/", requests.TryWhatIf.as_view(), name="what_if"),
    path("requests/<int:pk>/", requests.RequestPage.as_view(), name="request"),
    path("declarations/", control.DeclarationList.as_view(), name="declarations"),
    path("declarations/new/", control.Declare.as_view(), name="declare"),
    path("declarations/<int:pk>/", control.DeclarationPage.as_view(), name="declaration"),
    path("declarations/<int:pk>/end/", control.EndDeclaration.as_view(), name="end_declaration"),
    path("declarations/<int:pk>/verify/", control.VerifyDeclaration.as_view(), name="verify_declaration"),
    path("agents/", registers.AgentList.as_view(), name="agents"),
    path("agents/new/", registers.AgentPage.as_view(), name="new_agent"),
    path("agents/<int:pk>/", registers.AgentPage.as_view(), name="agent"),
    path("resources/", registers.ResourceList.as_view(), name="resources"),
    path("resources/new/", registers.ResourcePage.as_view(), name="new_resource"),
    path("resources/<int:pk>/", registers.ResourcePage.as_view(), name="resource"),
    path("units/", registers.UnitList.as_view(), name="units"),
    path("units/matches/", registers.Matches.as_view(), name="matches"),
    path("units/<int:pk>/", registers.UnitPage.as_view(), name="unit"),
    path("cro1/", registers.Cro1List.as_view(), name="cro1"),
    path("cro1/set/", registers.SetCro1.as_view(), name="set_cro1"),
    path("settings/", registers.PolicyPage.as_view(), name="policy"),
    *(path(f"{one}/import/", registers.ImportList.as_view(register=one), name=f"import_{one}") for one in Register),
]

router = SimpleRouter()
router.register("co/deliveries", inputs_api.Deliveries, "co-delivery")
router.register("co/files", inputs_api.InputFiles, "co-file")
router.register("co/tests", results_api.TestRequests, "co-test")
router.register("co/what-ifs", results_api.WhatIfs, "co-what-if")
router.register("co/runs", results_api.Runs, "co-run")
router.register("co/dominance", results_api.Standings, "co-dominance")
router.register("co/conduct", results_api.ResourceResults, "co-conduct")
router.register("co/agents", registers_api.Agents, "co-agent")
router.register("co/resources", registers_api.Resources, "co-resource")
router.register("co/units", registers_api.Units, "co-unit")
router.register("co/declarations", registers_api.Declarations, "co-declaration")
router.register("co/cro1", registers_api.Cro1Values, "co-cro1")
api_patterns = [
    path("co/board/", inputs_api.Coverage.as_view(), name="co-board"),
    path("co/imports/", registers_api.Imports.as_view(), name="co-imports"),
    path("co/settings/", registers_api.Settings.as_view(), name="co-settings"),
    *router.urls,
]
