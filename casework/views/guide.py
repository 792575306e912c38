from importlib.resources import files
from typing import Any

from django.utils.safestring import mark_safe
from django.utils.translation import gettext_lazy as _
from markdown_it import MarkdownIt

from figures.apps import declared_apps
from figures.assets import ASSETS
from portal.pages import TemplatePage
from registry.roles import AGENTS


class AgentGuide(TemplatePage):
    """The manual's Spanish guide: its opening, and the part about the reader's market."""

    roles = AGENTS
    title = _("Agent's guide")
    template_name = "casework/guide.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        opening = (ASSETS / "docs" / "guia-del-agente.md").read_text("utf-8").partition("\n## ")[0]
        own = {name: app for name, app in declared_apps().items() if app.guide and app.market in self.viewer.markets}
        parts = [opening, *((files(name) / app.guide).read_text("utf-8") for name, app in own.items())]
        guide = MarkdownIt("commonmark", {"html": False}).render("\n".join(parts))
        return super().get_context_data(**kwargs) | {"guide": mark_safe(guide)}
