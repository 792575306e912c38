from django.urls import path, register_converter
from rest_framework.routers import SimpleRouter

from declarations import api
from declarations.api.paper import paper_patterns
from declarations.forms.fields import WeekConverter
from declarations.views import (
    dispatch,
    drafts,
    factors,
    fuel,
    ledger,
    paper,
    petitions,
    post_dispatch,
    programme,
    quarterly,
    special_cases,
    weekly,
)

register_converter(WeekConverter, "week")

app_name = "declarations"
urlpatterns = [
    path("reports/<int:pk>/ledger/", ledger.LedgerPage.as_view(), name="ledger"),
    path("reports/<int:pk>/draft/", drafts.DraftPage.as_view(), name="draft"),
    path("reports/<int:pk>/draft/form/", drafts.FormDownload.as_view(), name="draft_form"),
    path("reports/<int:pk>/draft/files/", drafts.FilePage.as_view(), name="draft_upload"),
    path("reports/<int:pk>/draft/generation/", drafts.GenerationPage.as_view(), name="draft_generation"),
    path("reports/<int:pk>/draft/factors/", drafts.FactorsPage.as_view(), name="draft_factors"),
    path("reports/<int:pk>/draft/sharing/", drafts.SharingPage.as_view(), name="draft_sharing"),
    path("reports/<int:pk>/draft/maintenance/", drafts.MaintenancePage.as_view(), name="draft_maintenance"),
    path("reports/<int:pk>/draft/backing/", drafts.BackingPage.as_view(), name="draft_backing"),
    path("fuel/", fuel.StockList.as_view(), name="stocks"),
    path("fuel/new/", fuel.NewStock.as_view(), name="new_stock"),
    path("fuel/form/", fuel.MovementsForm.as_view(), name="movements_form"),
    path("fuel/<int:pk>/", fuel.MovementsTab.as_view(), name="stock"),
    path("fuel/<int:pk>/accounts/", fuel.AccountsTab.as_view(), name="accounts"),
    path("paper/", paper.ChoosePaper.as_view(), name="paper"),
    path("paper/<int:pk>/<slug:kind>/", paper.OpenPaper.as_view(), name="open_paper"),
    path("requests/", petitions.PetitionList.as_view(), name="petitions"),
    path("requests/method/", petitions.NewMethod.as_view(), name="new_method"),
    path("requests/cim/", petitions.NewCim.as_view(), name="new_cim"),
    path("requests/new-unit/", petitions.NewUnitFactor.as_view(), name="new_unit_factor"),
    path("requests/<int:pk>/", petitions.PetitionTab.as_view(), name="petition"),
    path("requests/support/", fuel.NewDemand.as_view(), name="new_demand"),
    path("requests/support/<int:pk>/", fuel.DemandTab.as_view(), name="demand"),
    path("governing-factors/cases/<int:pk>/", factors.UnitFileTab.as_view(), name="unit_file"),
    path("governing-factors/units/<int:pk>/decide/", factors.DecideFactor.as_view(), name="decide_factor"),
    path("special-cases/", special_cases.SpecialCaseList.as_view(), name="special_cases"),
    path("special-cases/<int:year>/<int:unit>/", special_cases.AssessmentPage.as_view(), name="assessment"),
    path("special-cases/<int:year>/<int:unit>/<slug:case>/", special_cases.NewClaim.as_view(), name="new_claim"),
    path("weekly/", weekly.DeclarationList.as_view(), name="weeklies"),
    path("weekly/new/", weekly.NewDeclaration.as_view(), name="new_weekly"),
    path("weekly/<int:pk>/", weekly.DeclarationTab.as_view(), name="weekly"),
    path("weekly/<int:pk>/workbook/", weekly.DeclarationWorkbook.as_view(), name="weekly_workbook"),
    path("weekly/<int:pk>/lines/<slug:line>/", weekly.EditLine.as_view(), name="edit_line"),
    path("quarterly/", quarterly.QuarterlyList.as_view(), name="quarterlies"),
    path("quarterly/new/", quarterly.NewQuarterly.as_view(), name="new_quarterly"),
    path("quarterly/<int:pk>/", quarterly.QuarterlyTab.as_view(), name="quarterly"),
    path("quarterly/<int:pk>/reconciliation/", quarterly.ReconciliationTab.as_view(), name="reconciliation"),
    path("quarterly/<int:pk>/form/", quarterly.QuarterlyForm.as_view(), name="quarterly_form"),
    path("programmes/", programme.ProgrammeList.as_view(), name="programmes"),
    path("programmes/new/", programme.NewProgramme.as_view(), name="new_programme"),
    path("programmes/form/", programme.ProgrammeFormDownload.as_view(), name="programme_form"),
    path("programmes/<int:pk>/", programme.ProgrammeTab.as_view(), name="programme"),
    path("costs/", dispatch.CostsHome.as_view(), name="costs"),
    path("costs/published/", dispatch.PublicationList.as_view(), name="publications"),
    path("costs/record/<int:pk>/", dispatch.WeekRecordTab.as_view(), name="week_record"),
    path("costs/<week:week>/", dispatch.WeekPage.as_view(), name="week"),
    path("costs/<week:week>/lines/<slug:line>/", dispatch.LineCostsPage.as_view(), name="line_costs"),
    path("costs/<week:week>/pdf/", dispatch.PrintPage.as_view(), name="week_pdf"),
    path("costs/<week:week>/publish/", dispatch.PublishPage.as_view(), name="publish"),
    path("costs/<week:week>/post-dispatch/", post_dispatch.PostDispatchPage.as_view(), name="post_dispatch"),
    path("costs/<week:week>/post-dispatch/form/", post_dispatch.PostDispatchForm.as_view(), name="post_dispatch_form"),
    path("marginal-costs/", dispatch.MarginalCostList.as_view(), name="marginal_costs"),
    path("marginal-costs/new/", dispatch.NewMarginalCost.as_view(), name="new_marginal_cost"),
]

router = SimpleRouter()
router.register("fuel-stocks", api.fuel.Stocks, "fuel-stock")
router.register("fuel-movements", api.fuel.Movements, "fuel-movement")
router.register("fuel-accounts", api.fuel.Accounts, "fuel-accounts")
router.register("fuel-support-demands", api.fuel.Demands, "fuel-support-demand")
router.register("fuel-method-requests", api.petitions.MethodRequests, "fuel-method-request")
router.register("cim-requests", api.petitions.CimRequests, "cim-request")
router.register("new-unit-requests", api.petitions.NewUnitRequests, "new-unit-request")
router.register("special-case-claims", api.petitions.Claims, "special-case-claim")
router.register("weekly-declarations", api.weekly.Declarations, "weekly-declaration")
router.register("quarterly-reports", api.periodic.QuarterlyReports, "quarterly-report")
router.register("maintenance-programmes", api.periodic.Programmes, "maintenance-programme")
router.register("expected-marginal-costs", api.dispatch.MarginalCosts, "expected-marginal-cost")
router.register("cost-publications", api.dispatch.Publications, "cost-publication")
router.register("post-dispatch-events", api.dispatch.SettledEvents, "post-dispatch-event")
_DRAFT = "annual-reports/<int:pk>/draft"
api_patterns = [
    *router.urls,
    path(f"{_DRAFT}/", api.drafts.Draft.as_view(), name="annual-draft"),
    path(f"{_DRAFT}/form/", api.drafts.DraftWorkbook.as_view(), name="annual-draft-form"),
    path(f"{_DRAFT}/files/", api.drafts.DraftFiles.as_view(), name="annual-draft-files"),
    path(f"{_DRAFT}/files/<int:entry>/", api.drafts.DraftFile.as_view(), name="annual-draft-file"),
    path(f"{_DRAFT}/trial-balance/", api.drafts.DraftTrialBalance.as_view(), name="annual-draft-trial-balance"),
    path(f"{_DRAFT}/sharing/", api.drafts.DraftSharing.as_view(), name="annual-draft-sharing"),
    path(f"{_DRAFT}/generation/", api.drafts.DraftGeneration.as_view(), name="annual-draft-generation"),
    path(f"{_DRAFT}/factors/", api.drafts.DraftFactors.as_view(), name="annual-draft-factors"),
    path(f"{_DRAFT}/maintenance/", api.drafts.DraftMaintenance.as_view(), name="annual-draft-maintenance"),
    path(
        f"{_DRAFT}/maintenance/<int:entry>/",
        api.drafts.DraftMaintenanceEntry.as_view(),
        name="annual-draft-maintenance-entry",
    ),
    path(f"{_DRAFT}/backing/", api.drafts.DraftBacking.as_view(), name="annual-draft-backing"),
    *paper_patterns(),
    path("special-cases/<int:year>/<int:unit>/", api.petitions.AssessmentEndpoint.as_view(), name="special-cases"),
    path("governing-factors/", api.factors.GoverningFactors.as_view(), name="governing-factors"),
    path("units/<int:pk>/factors/", api.factors.UnitFactors.as_view(), name="unit-factors"),
    path("costs-in-force/<week:week>/", api.dispatch.CostsInForce.as_view(), name="costs-in-force"),
    path("costs-in-force/<week:week>/preview/", api.dispatch.Preview.as_view(), name="costs-preview"),
    path("costs-in-force/<week:week>/publish/", api.dispatch.Publish.as_view(), name="costs-publish"),
]
