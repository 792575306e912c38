from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from django.conf import settings
from django.http import HttpRequest
from django.shortcuts import render
from django.urls import reverse

from registry.models import User
from registry.services.second_factor import is_required_of


class AccountAdapter(DefaultAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("registry:account")

    def send_password_reset_mail(self, user: User, email: str, context: dict[str, Any]) -> None:
        if user.has_joined:
            super().send_password_reset_mail(user, email, context)

    def get_reset_password_from_key_url(self, key: str) -> str:
        """On the public address, whatever `Host` the request named."""
        person, _dash, secret = key.partition("-")
        return f"{settings.VEEDOR_URL}{reverse('account_reset_password_from_key', args=[person, secret])}"


class SecondFactorAdapter(DefaultMFAAdapter):
    def can_delete_authenticator(self, authenticator: Any) -> bool:
        return not is_required_of(authenticator.user)


class ProviderAdapter(DefaultSocialAccountAdapter):
    """OpenID Connect vouches for people who are already registered. It creates nobody and grants no role."""

    def pre_social_login(self, request: HttpRequest, sociallogin: Any) -> None:
        if sociallogin.is_existing:
            return
        verified = [address.email.lower() for address in sociallogin.email_addresses if address.verified]
        person = User.objects.filter(email__in=verified, is_active=True, awaits_invitation=False).first()
        if person is None or sociallogin.state.get("process") == "connect":
            raise ImmediateHttpResponse(render(request, "account/signup_closed.html", status=403))
        sociallogin.user = person
        sociallogin.save(request, connect=True)
