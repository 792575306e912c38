from django.urls import path
from rest_framework.response import Response

from casework.columns import CASE_COLUMNS
from casework.selectors import cases_for, with_next_due
from portal.api.views import Endpoint
from portal.lists import ListPage
from registry.roles import PARTIES


class TariffList(ListPage):
    roles, title, columns = PARTIES, "Tarifas", CASE_COLUMNS

    def get_queryset(self):
        return with_next_due(cases_for(self.viewer), self.viewer).order_by("pk")


class TariffCount(Endpoint):
    roles = PARTIES

    def get(self, request):
        return Response({"count": cases_for(self.viewer).count()})


app_name = "tariffs"
urlpatterns = [path("tariffs/", TariffList.as_view(), name="list")]
api_patterns = [path("uy/tariffs/", TariffCount.as_view(), name="uy-tariffs")]
