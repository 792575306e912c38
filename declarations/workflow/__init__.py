"""Each procedure's table of states and acts."""

from declarations.workflow import dispatch, fuel, periodic, petitions, unit_files, weekly
