"""What an agent asks for and the CND grants or denies."""

from decimal import Decimal

from django.db import models
from django.utils.functional import classproperty
from django.utils.translation import gettext_lazy as _

from casework.models import Case, OfCase, Revocation
from declarations.rules.fuel import Method
from declarations.rules.special_cases import Ground, SpecialCase
from declarations.rules.weekly import PER_MWH, STYLE
from figures.editions.rulebook import Rulebook
from figures.messages import Message, long_date
from figures.moved.articles import Article
from portal.fields import ExactDecimalField, FigureField, MoneyField, enum_field
from registry.models import Unit

Terms = list[tuple[Message, Message]]


class Petition(OfCase):
    article_in: "staticmethod[[Rulebook], str]"

    case = models.OneToOneField(Case, models.PROTECT, primary_key=True, related_name="%(class)s")
    grounds = models.TextField(_("Supporting reasons"))

    class Meta:
        abstract = True

    @classproperty
    def article(cls) -> Article:  # noqa: N805
        """Give both editions' articles, for programs written against 0.1.0."""
        return Article.asking(cls.article_in)

    def terms(self) -> Terms:
        """List what is asked for, as the page, the log and the letter state it."""
        raise NotImplementedError


class MethodRequest(Petition):
    """An agent's first valuation method, or a change of it."""

    article_in = staticmethod(lambda rules: rules.method_notice_months.article)

    method = enum_field(Method, _("Valuation method"))
    effective_on = models.DateField(_("Applies from"), null=True, help_text="Empty for a first method.")

    def terms(self) -> Terms:
        since = long_date(self.effective_on) if self.effective_on else Message("The first movement")
        return [(Message("Valuation method"), Method(self.method).label), (Message("Applies from"), since)]


class CimRequest(Petition):
    article_in = staticmethod(lambda rules: rules.cim_technologies.article)

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+", verbose_name=_("Unit"))
    amount = MoneyField(_("CIM for each start (B/.)"))
    effective_on = models.DateField(_("Applies from"), null=True, help_text="The day of its approval.")

    @property
    def source(self) -> str:
        return self.case.number

    def terms(self) -> Terms:
        since = long_date(self.effective_on) if self.effective_on else Message("Its approval")
        return [
            (Message("Unit"), Message.verbatim(str(self.unit))),
            (Message("CIM for each start"), Message.verbatim(STYLE.money(self.amount))),
            (Message("Applies from"), since),
        ]


class SpecialCaseClaim(Petition):
    article_in = staticmethod(lambda rules: rules.has_special_cases.article)

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+", verbose_name=_("Unit"))
    year = models.PositiveSmallIntegerField(_("Year reported"))
    special_case = enum_field(SpecialCase, _("Special case"))
    ground = enum_field(Ground, _("Basis claimed"))
    factor = FigureField()
    alternatives = models.JSONField(default=list, help_text="Every permitted basis when the claim was made.")

    def terms(self) -> Terms:
        value = self.factor.value
        return [
            (Message("Unit"), Message.verbatim(str(self.unit))),
            (Message("Year reported"), Message.verbatim(str(self.year))),
            (Message("Special case"), SpecialCase(self.special_case).label),
            (Message("Basis claimed"), Ground(self.ground).label),
            (
                Message("O&M factor"),
                Message("Worked out by the CND if it approves") if value is None else _per_mwh(value),
            ),
        ]


class NewUnitRequest(Petition):
    """A factor for a new unit, until its first annual report gives it one."""

    article_in = staticmethod(lambda rules: rules.cost_basis_article)

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+", verbose_name=_("Unit"))
    ground = enum_field(Ground, _("Basis claimed"))
    value = ExactDecimalField(_("O&M factor (B/./MWh)"))

    def terms(self) -> Terms:
        return [
            (Message("Unit"), Message.verbatim(str(self.unit))),
            (Message("Basis claimed"), Ground(self.ground).label),
            (Message("O&M factor"), _per_mwh(self.value)),
        ]


class GrantRevocation(Revocation):
    """The days for which a method or a CIM was in force before its approval was revoked."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="grant_revocations")
    first_day = models.DateField(null=True, help_text="Empty for a first method.")


def _per_mwh(factor: Decimal) -> Message:
    return Message.verbatim(f"{STYLE.number(factor, 4)} {PER_MWH}")
