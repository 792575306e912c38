from django.utils.translation import gettext_lazy as _

from portal.menu import MenuItem, Section, add_to_menu

add_to_menu(
    MenuItem(Section.PROCEDURES, _("Operating days"), "surveillance:days", 10),
    MenuItem(Section.PROCEDURES, _("XM's files"), "surveillance:coverage", 20),
    MenuItem(Section.PROCEDURES, _("Backfills and what-ifs"), "surveillance:requests", 30),
    MenuItem(Section.PROCEDURES, _("Control declarations"), "surveillance:declarations", 40),
    MenuItem(Section.RESULTS, _("History by agent"), "surveillance:company_history", 10),
    MenuItem(Section.RESULTS, _("History by resource"), "surveillance:resource_history", 20),
    MenuItem(Section.REFERENCE, _("Agents in OFEI"), "surveillance:agents", 10),
    MenuItem(Section.REFERENCE, _("Generation resources"), "surveillance:resources", 11),
    MenuItem(Section.REFERENCE, _("Units of each resource"), "surveillance:units", 12),
    MenuItem(Section.REFERENCE, _("Monthly CRO1"), "surveillance:cro1", 13),
    MenuItem(Section.REFERENCE, _("Daily test settings"), "surveillance:policy", 14),
)
