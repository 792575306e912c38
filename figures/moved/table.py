"""The table of moved names. A row is never removed, since released programs import by it."""

_ARTICLES = "figures.moved.articles"

# The names of pages, for `reverse`, by the app that had them. Their addresses never change.
ROUTES = {
    "audits": {
        "backing": "declarations:draft_backing",
        "declare": "declarations:draft_factors",
        "draft": "declarations:draft",
        "form": "declarations:draft_form",
        "generation": "declarations:draft_generation",
        "ledger": "declarations:ledger",
        "maintenance": "declarations:draft_maintenance",
        "upload": "declarations:draft_upload",
    },
}

MODULES: dict[str, str] = {
    "audits.api.drafts": "declarations.api.drafts",
    "audits.filters": "declarations.forms.ledger",
    "audits.forms.drafts": "declarations.forms.drafts",
    "audits.forms.fields": "declarations.forms.fields",
    "audits.views.base": "declarations.views.annual",
    "audits.views.drafts": "declarations.views.drafts",
    "audits.views.ledger": "audits.views.changes",
    "config.demo.annual": "audits.demo.annual",
    "config.demo.annual_story": "audits.demo.annual_story",
    "config.demo.cast": "casework.demo",
    "config.demo.colombia": "surveillance.demo.days",
    "config.demo.costs": "declarations.demo.costs",
    "config.demo.desk": "audits.demo.desk",
    "config.demo.efficiency": "efficiency.demo.studies",
    "config.demo.fuel": "declarations.demo.fuel",
    "config.demo.generators": "efficiency.demo.generators",
    "config.demo.ledgers": "declarations.demo.ledgers",
    "config.demo.machines": "efficiency.demo.machines",
    "config.demo.misstatements": "audits.demo.misstatements",
    "config.demo.tender_offers": "evaluations.demo.tender_offers",
    "config.demo.tenders": "evaluations.demo.tenders",
    "declarations.converters": "declarations.forms.fields",
    "efficiency.filings": "efficiency.formats.filings",
    "efficiency.rules.articles": _ARTICLES,
    "evaluations.workbook": "evaluations.formats.workbook",
    "evaluations.workbook.book": "evaluations.formats.workbook.book",
    "evaluations.workbook.inputs": "evaluations.formats.workbook.inputs",
    "evaluations.workbook.merit": "evaluations.formats.workbook.merit",
    "evaluations.workbook.months": "evaluations.formats.workbook.months",
    "evaluations.workbook.page": "evaluations.formats.workbook.page",
    "evaluations.workbook.seasons": "evaluations.formats.workbook.seasons",
    "evaluations.workbook.totals": "evaluations.formats.workbook.totals",
    "surveillance.board": "surveillance.selectors.coverage",
    "surveillance.invented_market": "surveillance.demo.invented_market",
    "surveillance.parts": "surveillance.selectors.disclosure",
    "surveillance.shelf": "surveillance.selectors.stored_inputs",
    "surveillance.workbook": "surveillance.display.workbook",
}

# By the module that had them: their new module, `module:name` if they were also renamed, or `:name` if only that.
NAMES: dict[str, dict[str, str]] = {
    "audits.api.serializers": {
        "ExclusionSerializer UnitFiguresSerializer MaintenanceDoneSerializer": "declarations.api.annual",
        "BackingSerializer AnnualVersionSerializer": "declarations.api.annual",
    },
    "audits.display.reports": {"in_balboas factors_table": "declarations.display.annual"},
    "audits.jobs": {"files opening": "declarations.jobs"},
    "audits.rules.tolerance": {"INCONSISTENCIES_ARTICLE TOLERANCE": _ARTICLES},
    "audits.selectors.review": {"UnitReview unit_reviews reviewed_lines": "declarations.selectors.unit_reviews"},
    "audits.selectors.versions": {"visible_versions chosen_version": "declarations.selectors.annual"},
    "audits.views.ledger": {"LedgerPage": "declarations.views.ledger"},
    "declarations.models": {"FilingState PetitionState WeeklyState": "declarations.states"},
    "declarations.models.periodic": {"FilingState": "declarations.states"},
    "declarations.models.petitions": {"PetitionState": "declarations.states"},
    "declarations.models.weekly": {"WeeklyState": "declarations.states"},
    "declarations.rules.accounts": {"COUNTED_CATEGORIES ELIGIBLE_ACCOUNTS UNIFORM_SYSTEM": _ARTICLES},
    "declarations.rules.annual": {"AUDIT_FIRM_ARTICLE COST_BASIS_ARTICLE FUEL_AUDIT_ARTICLE": _ARTICLES},
    "declarations.rules.fallback": {
        "AFTER_DISPUTE_ARTICLE NOT_DECLARED_ARTICLE UNCHANGED_FOR_A_YEAR_ARTICLE": _ARTICLES
    },
    "declarations.rules.fuel": {"VALUATION_ARTICLE": _ARTICLES},
    "declarations.rules.fuel_price": {
        "ASSOCIATED_COST_ARTICLE HEAT_VALUE_ARTICLE SUPPORT_ARTICLE": _ARTICLES,
        "METHOD_NOTICE_MONTHS OTHER_FUEL_ACCOUNT STEAM_FUEL_ACCOUNT": _ARTICLES,
    },
    "declarations.rules.programme": {"PROGRAMME_ARTICLE": _ARTICLES},
    "declarations.rules.quarterly": {"ARTICLE": f"{_ARTICLES}:QUARTERLY_ARTICLE"},
    "declarations.rules.special_cases": {
        "LATE_ENTRY_AFTER LONGEST_IDLE_MONTHS SPECIAL_CASES_ARTICLE YEARS_AVERAGED": _ARTICLES
    },
    "declarations.rules.start_stop": {"BANKING_ARTICLE CIM_TECHNOLOGIES": _ARTICLES},
    "declarations.rules.terms": {
        "ANNUAL_REPORT_DUE FIRST_MONTH_IN_FORCE QUARTERLY_MONTHS": _ARTICLES,
        "REVIEW_DAYS YEARLY_AUDIT_ARTICLE": _ARTICLES,
    },
    "declarations.rules.weekly": {"FORM_ARTICLE WEEKLY_ARTICLE": _ARTICLES},
    "declarations.workflow.dispatch": {"State": ":WeekState"},
    "efficiency.rules.loads": {"OTHER_LOADS": f"{_ARTICLES}:other_loads", "STEAM_LOADS": f"{_ARTICLES}:steam_loads"},
    "efficiency.rules.manoeuvres": {"HOT_START_HOURS": _ARTICLES},
    "efficiency.rules.readings": {"INTERVAL_MINUTES POINT_MINUTES": _ARTICLES},
    "efficiency.rules.scheduling": {"RESCHEDULING_MONTHS": _ARTICLES},
    "efficiency.rules.triggers": {
        "FACTOR_HOURS FACTOR_MONTHS FIRST_TEST_MONTHS LARGE_UNIT_HOURS": _ARTICLES,
        "OVERHAULED_SHARE SMALL_UNIT_HOURS SMALL_UNIT_MW": _ARTICLES,
    },
    "efficiency.workflow.guards": {"is_revised": ":may_be_invalidated"},
    "figures.editions": {"Article": _ARTICLES},
}
