"""The dry run that every request which writes can ask for."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.exceptions import ParseError
from rest_framework.request import Request

from portal.api.serializers import Exact, Translated

_FLAGS = {"": True, "1": True, "true": True, "yes": True, "0": False, "false": False, "no": False}


def is_flagged(request: Request, name: str) -> bool:
    """Read a flag of the query. One that cannot be read is refused, and never taken for a no."""
    flag = _FLAGS.get(request.query_params.get(name, "0").lower())
    if flag is None:
        raise ParseError(_("“%(name)s” must be true or false.") % {"name": name})
    return flag


def _names() -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField())


class LetterShownSerializer(serializers.Serializer[Any]):
    subject = serializers.CharField()
    sender = serializers.CharField()
    to = _names()
    copy_to = _names()
    answer_by = serializers.DateField(allow_null=True)
    article = serializers.CharField()
    body = serializers.CharField(help_text="HTML. Empty if you could not read the letter itself.")
    enclosures = _names()


class ComparisonSerializer(serializers.Serializer[Any]):
    subject = serializers.CharField()
    name = Translated(source="label")
    unit = serializers.CharField()
    value = Exact(allow_null=True)
    declared = Exact(allow_null=True)
    audited = Exact(allow_null=True)
    recomputed = Exact(allow_null=True)
    last = Exact(allow_null=True)
    in_force = Exact(allow_null=True)
    first_day = serializers.DateField(allow_null=True)
    last_day = serializers.DateField(allow_null=True)


class FindingShownSerializer(serializers.Serializer[Any]):
    subject = serializers.CharField()
    message = Translated()
    severity = serializers.CharField()
    state = serializers.CharField()
    amount = Exact(allow_null=True)
    reason = serializers.CharField()
    decided_by = serializers.CharField()


class QuerySerializer(serializers.Serializer[Any]):
    subject = serializers.CharField()
    value = Exact()
    message = Translated()


class DryRunSerializer(serializers.Serializer[Any]):
    dry_run = serializers.BooleanField(default=True)
    letters = LetterShownSerializer(many=True)
    figures = ComparisonSerializer(many=True)
    findings = FindingShownSerializer(many=True)
    warnings = serializers.ListField(child=Translated())
    queries = QuerySerializer(many=True, help_text="Implausible values. Give your reason for them as `insist`.")


def describe_dry_runs(result: dict[str, Any], **_generation: Any) -> dict[str, Any]:
    """Add the flag to every operation of the OpenAPI description that writes."""
    flag = {
        "in": "query",
        "name": "dry_run",
        "schema": {"type": "boolean"},
        "description": "Change nothing, and answer with the `letters`, `figures`, `findings`, `warnings` and "
        "`queries` of the request. Any body may also have `insist` and `outside_reference`.",
    }
    for operations in result["paths"].values():
        for method in operations.keys() & {"post", "put", "patch", "delete"}:
            operations[method].setdefault("parameters", []).append(dict(flag))
    return result
