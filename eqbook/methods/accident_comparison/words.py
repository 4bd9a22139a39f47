"""The reasons why an accident test fails."""

NO_DOSE, NO_PRESSURE = "the test has no dose", "the test lacks a pressure that the plant has"
TOO_SMALL = "the {} margin is too small"
LATE = "the test does not cover the start of the accident"
ENDS_EARLY = "the test ends before the plant's peak does"
COOLER = "the test is at times cooler than the plant"
LOWER = "the test is at times below the plant's pressure"
