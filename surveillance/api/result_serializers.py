"""Results as JSON. Figures are unrounded decimal strings."""

from typing import Any

from rest_framework import serializers

from portal.api.serializers import Exact, ModelSerializer, Translated
from registry.roles import Party
from surveillance import selectors
from surveillance.models import DayRun, ResourceResult, RunRequest, SkippedDay, Standing
from surveillance.selectors.disclosure import differences, part_of

_OF_THE_WHOLE_MARKET = ("outcome", "provisional", "pivotal_count", "failed_count", "not_tested_count", "warnings")


class SkippedDaySerializer(ModelSerializer):
    class Meta:
        model = SkippedDay
        fields = ["day", "reason"]


class RunRequestSerializer(ModelSerializer):
    state = serializers.CharField(source="job.state")
    percent = serializers.IntegerField(source="job.percent")
    skipped = SkippedDaySerializer(many=True)

    class Meta:
        model = RunRequest
        fields = ["id", "first_day", "last_day", "scenario", "send_notices", "requested_by", "requested_at"]
        fields += ["job", "state", "percent", "runs", "skipped"]


class StandingSerializer(ModelSerializer):
    day = serializers.DateField(source="run.day")
    is_parent = serializers.BooleanField()
    ior = serializers.ListField(child=Exact())
    controlled = serializers.ListField(child=Exact(), help_text="MW.")
    pivotal_hours = serializers.ListField(child=serializers.IntegerField())

    class Meta:
        model = Standing
        fields = ["id", "run", "day", "name", "agent", "is_parent", "ior", "controlled", "pivotal_hours"]


class TestedHourSerializer(serializers.Serializer[Any]):
    hour = serializers.IntegerField()
    reference = Exact()
    failed = serializers.BooleanField()
    reference_key = serializers.CharField()


class ResultSerializer(ModelSerializer):
    day = serializers.DateField(source="run.day")
    hours = TestedHourSerializer(many=True)

    class Meta:
        model = ResourceResult
        fields = ["id", "run", "day", "name", "configuration", "agent", "pivotal", "verdict", "provisional", "offer"]
        fields += ["basis", "hours"]


class ResultDetailSerializer(ResultSerializer):
    references = serializers.SerializerMethodField(help_text="The trace of each `reference_key`.")

    class Meta(ResultSerializer.Meta):
        fields = [*ResultSerializer.Meta.fields, "references"]

    def get_references(self, result: ResourceResult) -> dict[str, Any]:
        return {hour["reference_key"]: result.run.references[hour["reference_key"]]["figure"] for hour in result.hours}


class RunSerializer(ModelSerializer):
    """An agent gets no outcome, counts or warnings, which tell of other agents."""

    scenario = serializers.JSONField(source="request.scenario", allow_null=True)
    is_reported = serializers.BooleanField()
    warnings = serializers.ListField(child=Translated(), required=False)

    class Meta:
        model = DayRun
        fields = ["id", "day", "number", "scenario", "created_at", "is_reported", *_OF_THE_WHOLE_MARKET]
        extra_kwargs = {name: {"required": False} for name in _OF_THE_WHOLE_MARKET}

    def to_representation(self, run: DayRun) -> dict[str, Any]:
        hidden = _OF_THE_WHOLE_MARKET if self.context["request"].user.party is Party.AGENT else ()
        return {name: value for name, value in super().to_representation(run).items() if name not in hidden}


class RunDetailSerializer(RunSerializer):
    demand = serializers.ListField(source="totals.demand", child=Exact())
    availability = serializers.ListField(source="totals.availability", child=Exact())
    parameters = serializers.DictField(source="totals.parameters", child=serializers.CharField())
    changes = serializers.SerializerMethodField(help_text="Against the last version or, for a what-if, the real day.")

    class Meta(RunSerializer.Meta):
        fields = [*RunSerializer.Meta.fields, "demand", "availability", "parameters", "changes"]

    def get_changes(self, run: DayRun) -> list[str]:
        viewer = self.context["request"].user
        if earlier := selectors.run_compared_with(run, viewer):
            return list(map(str, differences(part_of(earlier, viewer.employer), part_of(run, viewer.employer))))
        return []
