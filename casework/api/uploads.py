"""Following an upload. An endpoint that takes a table answers with `accepted(upload)`."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from casework.api.serializers import JobSerializer
from casework.models import Upload
from casework.reconciling import reconciliations_of
from casework.selectors import uploads_for
from casework.services import uploads
from casework.upload_forms import ReadingForm
from portal.api.forms import form_schema, valid_form
from portal.api.serializers import ModelSerializer, Translated
from portal.api.views import ReadViewSet
from registry.roles import EVERYONE
from sheets import in_current_language


class UploadProblemSerializer(serializers.Serializer[Any]):
    cell = serializers.CharField(allow_null=True)
    message = Translated()


class UploadQuestionSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(help_text="The field that answers it. `columns.amount` is `amount` in `columns`.")
    cell = serializers.CharField(allow_null=True)
    message = Translated()
    choices = serializers.DictField(child=serializers.CharField(), help_text="Each answer's label.")


class UploadSerializer(ModelSerializer):
    name = serializers.CharField(source="document.name", read_only=True)
    job = JobSerializer(read_only=True)
    problems = UploadProblemSerializer(source="all_problems", many=True, read_only=True)
    questions = serializers.SerializerMethodField()
    readings = serializers.SerializerMethodField()

    class Meta:
        model = Upload
        fields = ["id", "name", "document", "state", "job", "options", "readings", "problems", "questions", "marked"]
        read_only_fields = fields
        extra_kwargs = {
            "marked": {"help_text": "The document with the faulty cells marked, once a worker has made it."}
        }

    @extend_schema_field(UploadQuestionSerializer(many=True))
    def get_questions(self, upload: Upload) -> Any:
        asked = [
            {"name": question.name, "cell": problem.cell, "message": problem.message, "choices": dict(question.choices)}
            for question, problem in upload.questions().items()
        ]
        return UploadQuestionSerializer(asked, many=True).data

    @extend_schema_field(serializers.ListField(child=serializers.DictField()))
    def get_readings(self, upload: Upload) -> Any:
        return in_current_language(upload.readings)


class ReconciliationRowSerializer(serializers.Serializer[Any]):
    reason = Translated()
    lines = serializers.IntegerField(allow_null=True)
    amount = serializers.DecimalField(None, None)
    is_total = serializers.BooleanField(help_text="It is the last total plus the rows since.")


class ReconciledSerializer(serializers.Serializer[Any]):
    table = Translated()
    is_money = serializers.BooleanField()
    rows = ReconciliationRowSerializer(many=True)


def accepted(upload: Upload) -> Response:
    """202, with the address at which to follow the reading."""
    location = reverse("api:upload-detail", args=[upload.pk])
    return Response(UploadSerializer(upload).data, status.HTTP_202_ACCEPTED, headers={"Location": location})


class Uploads(ReadViewSet):
    """Uploaded tables. Poll one until its state is `read` or `refused`."""

    roles = write_roles = EVERYONE
    serializer_class = UploadSerializer
    filterset_fields = ["state", "document"]

    def visible(self) -> QuerySet[Any]:
        return uploads_for(self.viewer).select_related("document", "job")

    @extend_schema(request=form_schema(ReadingForm), responses={202: UploadSerializer})
    @action(["post"], detail=True)
    def answers(self, request: Request, pk: str) -> Response:
        """Answer the upload's questions, or map its columns, and read the file again."""
        upload = self.get_object()
        uploads.check_may_reread(upload, self.viewer)
        options = valid_form(ReadingForm, request, upload=upload).chosen_options()
        return accepted(uploads.read_again(upload, self.viewer, options))

    @extend_schema(responses=ReconciledSerializer(many=True))
    @action(["get"], detail=True, pagination_class=None, filter_backends=[])
    def reconciliation(self, request: Request, pk: str) -> Response:
        """For each table, the steps from the sum of the file's figures to the total that counts."""
        return Response(ReconciledSerializer(reconciliations_of(self.get_object()), many=True).data)

    @extend_schema(request=None, responses={204: None})
    @action(["post"], detail=True)
    def forget(self, request: Request, pk: str) -> Response:
        """Drop the answers that your organisation's later files of this kind would be read with."""
        uploads.forget(self.get_object(), self.viewer)
        return Response(status=status.HTTP_204_NO_CONTENT)
