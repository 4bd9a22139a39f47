"""What a zone says of radiation and of an accident."""

NOT_ASSESSED, DOES_NOT_APPLY, APPLIES = "not assessed", "does not apply", "applies"
