from django.utils.translation import gettext_lazy as _

from portal.menu import MenuItem, Section, add_to_menu

add_to_menu(
    MenuItem(Section.PROCEDURES, _("Weekly declarations"), "declarations:weeklies", 20),
    MenuItem(Section.PROCEDURES, _("Fuel inventories"), "declarations:stocks", 21),
    MenuItem(Section.PROCEDURES, _("Quarterly reports"), "declarations:quarterlies", 22),
    MenuItem(Section.PROCEDURES, _("Special cases"), "declarations:special_cases", 23),
    MenuItem(Section.PROCEDURES, _("Maintenance programmes"), "declarations:programmes", 24),
    MenuItem(Section.PROCEDURES, _("Cost requests"), "declarations:petitions", 25),
    MenuItem(Section.PROCEDURES, _("Record a paper"), "declarations:paper", 90),
    MenuItem(Section.RESULTS, _("Costs in force"), "declarations:costs", 10),
    MenuItem(Section.REFERENCE, _("Expected marginal cost"), "declarations:marginal_costs", 45),
)
