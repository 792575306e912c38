"""Each procedure's table of states and acts."""

from declarations.workflow import dispatch, fuel, periodic, petitions, weekly
