"""Who must use a second factor, and who has one."""

from collections.abc import Collection
from datetime import datetime

from allauth.mfa.models import Authenticator
from django.db import transaction

from registry.models import SecondFactorRule, User
from registry.services.records import discard, keep


def required_roles() -> list[str]:
    return sorted(SecondFactorRule.objects.values_list("role", flat=True))


def is_required_of(person: User) -> bool:
    return SecondFactorRule.objects.filter(role=person.role).exists()


def enrolled_at(person: User) -> datetime | None:
    app = Authenticator.objects.filter(user=person.principal_id or person.pk, type=Authenticator.Type.TOTP).first()
    return app.created_at if app else None


@transaction.atomic
def require_of(roles: Collection[str], actor: User) -> None:
    for rule in SecondFactorRule.objects.exclude(role__in=roles):
        discard(rule, actor)
    for role in sorted(set(roles) - set(required_roles())):
        keep(SecondFactorRule(role=role), actor)
