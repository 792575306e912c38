from portal.menu import MenuItem, Section, add_to_menu

add_to_menu(MenuItem(Section.PROCEDURES, "Tarifas", "tariffs:list"))
