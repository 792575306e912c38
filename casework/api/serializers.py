from typing import Any

from django.urls import reverse
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from casework.models import Case, Document, Event, Finding, Job, Notice, Obligation, Recipient, Reply
from casework.selectors import acts_offered
from portal.api.serializers import ModelSerializer, Translated


class OfferSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    title = Translated()
    url = serializers.CharField()
    obstacle = Translated(allow_null=True)


class CaseSerializer(ModelSerializer):
    state_label = Translated(source="stage.label")
    due_at = serializers.DateTimeField(read_only=True, allow_null=True)
    assignee = serializers.SerializerMethodField()

    class Meta:
        model = Case
        fields = [
            *("id", "number", "procedure", "market", "title", "organisation", "state", "state_label", "turn"),
            *("is_closed", "due_at", "assignee", "opened_at", "changed_at", "revision"),
        ]

    def get_assignee(self, case: Case) -> int | None:
        return case.assignee_id if self.context["request"].user.is_operator else None


class CaseDetailSerializer(CaseSerializer):
    acts = serializers.SerializerMethodField()

    class Meta(CaseSerializer.Meta):
        fields = [*CaseSerializer.Meta.fields, "chain_head", "acts"]

    @extend_schema_field(OfferSerializer(many=True))
    def get_acts(self, case: Case) -> Any:
        offers = [
            {
                "name": offer.act.name,
                "title": offer.act.label,
                "url": reverse(f"api:{case.procedure}-{offer.act.name}", args=[case.pk]),
                "obstacle": offer.obstacle,
            }
            for offer in acts_offered(case, self.context["request"].user)
        ]
        return OfferSerializer(offers, many=True).data


class EventSerializer(ModelSerializer):
    class Meta:
        model = Event
        fields = [
            "id",
            "case",
            "sequence",
            "at",
            "actor_name",
            "kind",
            "summary",
            "text",
            "data",
            "state",
            "chain_hash",
        ]


class DocumentSerializer(ModelSerializer):
    class Meta:
        model = Document
        fields = ["id", "case", "owner", "label", "name", "size", "sha256", "added_at"]


class ReplySerializer(ModelSerializer):
    class Meta:
        model = Reply
        fields = ["text", "evidence", "given_at"]


class FindingSerializer(ModelSerializer):
    replies = ReplySerializer(many=True, read_only=True)
    lines = serializers.DictField(
        child=serializers.CharField(),
        read_only=True,
        help_text="The query of `annual-reports/{case}/lines/` that gives its lines. Empty if it rests on none.",
    )

    class Meta:
        model = Finding
        fields = [
            *("id", "case", "version", "code", "severity", "article", "message", "cell", "subject", "amount"),
            *("state", "reason", "lines", "replies"),
        ]


class RecipientSerializer(ModelSerializer):
    class Meta:
        model = Recipient
        fields = ["organisation", "is_copy", "delivered_at", "opened_at", "acknowledged_at"]


class NoticeSerializer(ModelSerializer):
    recipients = RecipientSerializer(many=True, read_only=True)
    superseded_by = serializers.IntegerField(source="superseded_by.pk", read_only=True, allow_null=True)

    class Meta:
        model = Notice
        fields = [
            *("id", "number", "case", "kind", "sender", "recipients", "subject", "article", "answer_by", "figures"),
            *("issued_at", "document", "enclosures", "code", "chain_head", "supersedes", "superseded_by"),
            "outside_reference",
        ]


class ObligationSerializer(ModelSerializer):
    is_late = serializers.BooleanField(read_only=True)

    class Meta:
        model = Obligation
        fields = [
            *("id", "code", "case", "owner", "label", "article", "consequence", "due_at", "state", "closed_at"),
            *("is_late", "is_void"),
        ]


class JobSerializer(ModelSerializer):
    class Meta:
        model = Job
        fields = ["id", "kind", "case", "state", "percent", "activity", "created_at", "finished_at"]
