from django.urls import URLPattern, path
from rest_framework.routers import SimpleRouter

from registry.api import account as account_api
from registry.api import people as people_api
from registry.api import reference as reference_api
from registry.api import standing_in as standing_in_api
from registry.views import account, invitations, organisations, people, plants, reference, standing_in, successions
from registry.views.base import DeletePage, RecordPage


def _editing(prefix: str, name: str, form: type[RecordPage], delete: type[DeletePage] | None) -> list[URLPattern]:
    return [
        path(f"{prefix}/add/", form.as_view(), name=f"{name}-add"),
        path(f"{prefix}/<int:pk>/change/", form.as_view(), name=f"{name}-change"),
        *([path(f"{prefix}/<int:pk>/delete/", delete.as_view(), name=f"{name}-delete")] if delete else []),
    ]


app_name = "registry"
urlpatterns = [
    path("account/", account.Account.as_view(), name="account"),
    path("account/tokens/add/", account.NewToken.as_view(), name="token-add"),
    path("account/tokens/<int:pk>/revoke/", account.RevokeToken.as_view(), name="revoke"),
    path("account/agent/", standing_in.ActFor.as_view(), name="act-for"),
    path("absences/", standing_in.AbsenceList.as_view(), name="absences"),
    *_editing("absences", "absence", standing_in.AbsenceFormPage, standing_in.DeleteAbsence),
    path("people/<int:pk>/agents/", standing_in.AddSeat.as_view(), name="person-seat"),
    path("markets/add/", organisations.OpenMarket.as_view(), name="market-add"),
    path("organisations/", organisations.OrganisationList.as_view(), name="organisations"),
    path("organisations/<int:pk>/", organisations.OrganisationPage.as_view(), name="organisation"),
    *_editing("organisations", "organisation", organisations.OrganisationFormPage, None),
    path("people/", people.PersonList.as_view(), name="people"),
    path("people/<int:pk>/", people.PersonPage.as_view(), name="person"),
    path("people/<int:pk>/change/", people.PersonFormPage.as_view(), name="person-change"),
    path("people/<int:pk>/remove/", people.RemovePerson.as_view(), name="person-remove"),
    path("people/<int:pk>/reinstate/", people.ReinstatePerson.as_view(), name="person-reinstate"),
    path("people/<int:pk>/reset-second-factor/", people.ResetSecondFactor.as_view(), name="person-reset"),
    path("second-factor/", people.SecondFactorPolicy.as_view(), name="second-factor"),
    path("invitations/", invitations.InvitationList.as_view(), name="invitations"),
    path("invitations/add/", invitations.Invite.as_view(), name="invite"),
    path("invitations/imported/", invitations.InviteImported.as_view(), name="invite-imported"),
    path("invitations/<int:pk>/", invitations.InvitationPage.as_view(), name="invitation"),
    path("invitations/<int:pk>/withdraw/", invitations.WithdrawInvitation.as_view(), name="invitation-withdraw"),
    path("join/<str:key>/", invitations.Join.as_view(), name="join"),
    path("plants/", plants.PlantList.as_view(), name="plants"),
    path("plants/<int:pk>/", plants.PlantPage.as_view(), name="plant"),
    *_editing("plants", "plant", plants.PlantFormPage, plants.DeletePlant),
    path("plants/<int:pk>/sale/", successions.SalePage.as_view(), name="plant-sale"),
    path("plants/<int:pk>/regrouping/", successions.RegroupingPage.as_view(), name="plant-regrouping"),
    path("units/<int:pk>/continuation/", successions.ContinuationPage.as_view(), name="unit-continuation"),
    path("units/", plants.UnitList.as_view(), name="units"),
    path("units/<int:pk>/", plants.UnitPage.as_view(), name="unit"),
    *_editing("units", "unit", plants.UnitFormPage, plants.DeleteUnit),
    *_editing("units/configurations", "configuration", plants.ConfigurationFormPage, plants.DeleteConfiguration),
    path("fuels/", reference.FuelList.as_view(), name="fuels"),
    *_editing("fuels", "fuel", reference.FuelFormPage, reference.DeleteFuel),
    path("holidays/", reference.OverrideList.as_view(), name="overrides"),
    *_editing("holidays", "override", reference.OverrideFormPage, reference.DeleteOverride),
    path("editions/", reference.EditionList.as_view(), name="editions"),
    *_editing("editions", "edition", reference.EditionFormPage, reference.DeleteEdition),
    path("registry-history/", reference.ChangeList.as_view(), name="changes"),
]

router = SimpleRouter()
router.register("tokens", account_api.Tokens, "token")
router.register("organisations", people_api.Organisations, "organisation")
router.register("people", people_api.People, "person")
router.register("absences", standing_in_api.Absences, "absence")
router.register("invitations", people_api.Invitations, "invitation")
router.register("plants", reference_api.Plants, "plant")
router.register("units", reference_api.Units, "unit")
router.register("configurations", reference_api.Configurations, "configuration")
router.register("fuels", reference_api.Fuels, "fuel")
router.register("holidays", reference_api.Holidays, "holiday")
router.register("editions", reference_api.Editions, "edition")
router.register("registry-history", reference_api.Changes, "change")
api_patterns = [
    path("me/", account_api.Me.as_view(), name="me"),
    path("me/seats/", standing_in_api.Seats.as_view(), name="seats"),
    path("markets/", people_api.Markets.as_view(), name="markets"),
    path("second-factor/", people_api.SecondFactorPolicy.as_view(), name="second-factor"),
    path("plants/<int:pk>/sale/", reference_api.Sale.as_view(), name="plant-sale"),
    path("plants/<int:pk>/regrouping/", reference_api.Regrouping.as_view(), name="plant-regrouping"),
    path("units/<int:pk>/continuation/", reference_api.Continuation.as_view(), name="unit-continuation"),
    *router.urls,
]
