"""The endpoints. Each act on a case has its own, made from the workflow's tables."""

from declarations.api import dispatch, drafts, factors, fuel, periodic, petitions, weekly
