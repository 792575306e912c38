from django.utils.translation import gettext_lazy as _

from portal.menu import MenuItem, Section, add_to_menu

add_to_menu(
    MenuItem(Section.DESK, _("Report season"), "audits:season", 15),
    MenuItem(Section.REFERENCE, _("Meter data"), "audits:meters", 45),
    MenuItem(Section.PROCEDURES, _("Annual reports"), "audits:reports", 10),
    MenuItem(Section.RESULTS, _("O&M factors"), "audits:governing", 20),
    MenuItem(Section.REFERENCE, _("Efficient costs"), "audits:efficient_costs", 40),
)
