"""What is lacking before a week can be published, and the way there from a new installation's home."""

from collections import Counter
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from casework.models import Import
from casework.views.home import HOME_PANELS
from declarations.models import Publication
from figures.messages import Message
from portal.access import is_offered
from portal.pages import TemplatePage
from registry.models import User
from registry.roles import SUPERVISORS
from registry.selectors import uninvited_people
from takeover.selectors.readiness import Readiness
from takeover.services.parts import FORMS


class ReadinessPage(TemplatePage):
    roles = SUPERVISORS
    template_name = "takeover/readiness.html"
    title = _("Readiness to publish")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        readiness = Readiness()
        lacking = Counter(code for it in readiness.units for code in {x.code for x in it.lacks if not x.is_covered})
        names = {key: form.name for key, form in FORMS.items()} | {"declaration": Message("A first weekly declaration")}
        by_kind = [
            {"code": code, "name": name, "units": lacking[code]} for code, name in names.items() if lacking[code]
        ]
        return super().get_context_data(**kwargs) | {"readiness": readiness, "by_kind": by_kind}


def moving_in_panel(viewer: User) -> dict[str, Any] | None:
    """Lead the way until the first week is published."""
    if not is_offered(viewer, reverse("takeover:send")) or Publication.objects.exists():
        return None
    waiting = 0 if viewer.is_operator else uninvited_people().count()
    return {"template": "takeover/home_panel.html", "has_imported": Import.objects.exists(), "uninvited": waiting}


HOME_PANELS.append(moving_in_panel)
