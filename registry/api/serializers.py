from datetime import date
from typing import Any

from rest_framework import serializers

from portal.api.serializers import Exact, ModelSerializer
from registry import models
from registry.rules import Period


class OrganisationSerializer(ModelSerializer):
    class Meta:
        model = models.Organisation
        fields = [
            *("id", "market", "kind", "name", "short_name", "tax_id", "address", "city", "email"),
            *("is_self_generator", "is_recognised", "is_active"),
        ]


class PersonSerializer(ModelSerializer):
    email = serializers.EmailField(source="address", read_only=True)
    has_joined = serializers.BooleanField(read_only=True, help_text="False if imported, until they accept.")

    class Meta:
        model = models.User
        fields = ["id", "name", "email", "role", "organisation", "language", "is_active", "has_joined"]


class InvitationSerializer(ModelSerializer):
    state = serializers.ChoiceField(models.Invitation.State.choices, read_only=True)
    link = serializers.CharField(read_only=True, allow_null=True)

    class Meta:
        model = models.Invitation
        fields = ["id", "name", "email", "role", "organisation", "expires_at", "state", "link"]


class TokenSerializer(ModelSerializer):
    class Meta:
        model = models.Token
        fields = ["id", "name", "scope", "created_at", "expires_at", "last_used_at"]


class NewTokenSerializer(serializers.Serializer[Any]):
    token = TokenSerializer()
    secret = serializers.CharField()


class SecondFactorSerializer(serializers.Serializer[Any]):
    roles = serializers.ListField(child=serializers.CharField())


class PlantSerializer(ModelSerializer):
    class Meta:
        model = models.Plant
        fields = ["id", "organisation", "name", "location"]


class UnitSerializer(ModelSerializer):
    class Meta:
        model = models.Unit
        fields = [
            *("id", "plant", "code", "is_group", "group", "technology", "capacity_mw"),
            *("fuel", "other_fuels", "in_service_on", "retired_on", "predecessor", "continues_from"),
        ]


class UnitPeriodSerializer(serializers.Serializer[Any]):
    first_day = serializers.DateField()
    last_day = serializers.SerializerMethodField()
    code = serializers.CharField(source="unit.code")
    capacity_mw = Exact(source="unit.capacity_mw")
    fuel = serializers.IntegerField(source="unit.fuel_id")
    group = serializers.IntegerField(source="unit.group_id", allow_null=True)

    def get_last_day(self, period: Period) -> date | None:
        return None if period.last_day == date.max else period.last_day


class ConfigurationSerializer(ModelSerializer):
    class Meta:
        model = models.Configuration
        fields = ["id", "unit", "name", "capacity_mw"]


class FuelSerializer(ModelSerializer):
    class Meta:
        model = models.Fuel
        fields = ["id", "name", "measure"]


class HolidaySerializer(ModelSerializer):
    class Meta:
        model = models.CalendarOverride
        fields = ["id", "market", "day", "is_working", "reason"]


class EditionPeriodSerializer(ModelSerializer):
    class Meta:
        model = models.EditionPeriod
        fields = ["id", "first_year", "edition"]


class ChangeSerializer(ModelSerializer):
    class Meta:
        model = models.Change
        fields = ["id", "kind", "row_id", "subject", "summary", "reason", "actor", "at"]
