from django.urls import path
from rest_framework.routers import SimpleRouter

from takeover import api
from takeover.views import files, readiness, values

app_name = "takeover"
urlpatterns = [
    path("import/", files.SendPage.as_view(), name="send"),
    path("import/<int:pk>/", files.FilePage.as_view(), name="file"),
    path("import/workbook/", files.WorkbookDownload.as_view(), name="workbook"),
    path("import/export/", files.ExportDownload.as_view(), name="export"),
    path("imported-values/", values.ValueList.as_view(), name="values"),
    path("readiness/", readiness.ReadinessPage.as_view(), name="readiness"),
]

router = SimpleRouter()
router.register("market-imports", api.MarketImports, "market-import")
router.register("imported-values", api.ImportedValues, "imported-value")
api_patterns = [
    *router.urls,
    path("market-workbook/", api.BlankWorkbook.as_view(), name="market-workbook"),
    path("market-export/", api.MarketExport.as_view(), name="market-export"),
    path("readiness/", api.MarketReadiness.as_view(), name="readiness"),
]
