from django.utils.translation import gettext_lazy as _

from portal.menu import MenuItem, Section, add_to_menu

add_to_menu(
    MenuItem(Section.RESULTS, _("Readiness to publish"), "takeover:readiness", 15),
    MenuItem(Section.ADMINISTRATION, _("Import a running market"), "takeover:send", 20),
)
