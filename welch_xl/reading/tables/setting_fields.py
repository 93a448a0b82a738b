"""The settings that the Settings table may hold, each with its default and its range."""

from welch_xl.choices import EFFORTS, LATE_DEMAND, METHODS, SETUP_ESTIMATES
from welch_xl.limits import MAX_WEEKS
from welch_xl.reading.detect.fields import Field

PLAN_START = Field("Plan start", "date", "The first day of week 1.", required=True)
NEXT_START = Field(
    "Next start",
    "date",
    "Where the next refresh moves Plan start to. Leave it empty to move on one week.",
)
LAST_REFRESH = Field(
    "Last refresh",
    "text",
    "Written by the refresh, to recognise the same extracts and figures typed since. Leave it as it is.",
)
VERSION = Field("Format version", "whole", "The version of this layout. Leave it as it is.", minimum=1)
SETTING_FIELDS = (
    PLAN_START,
    Field("Weeks", "whole", "How many weeks to plan.", minimum=1, maximum=MAX_WEEKS, default=13),
    Field(
        "Method",
        "choice",
        "optimise sizes and sequences the lots together. mods-nnvo is the quicker two-step method.",
        choices=METHODS,
        default="optimise",
    ),
    Field(
        "Setup estimate",
        "choice",
        "Which of an item's changeovers the two-step method sizes lots with. auto picks max for a busy line "
        "and average for any other. If stock then runs short, min is tried too.",
        choices=SETUP_ESTIMATES,
        default="auto",
    ),
    Field(
        "Effort",
        "choice",
        "How hard optimise searches. thorough also tries to prove how far from the cheapest the plan can be.",
        choices=EFFORTS,
        default="normal",
    ),
    Field(
        "Frozen weeks",
        "whole",
        "Whenever you plan or refresh, runs in this many first weeks stay as they stand on Sequences, as "
        "far as they fit. A firm lot overrules them.",
        maximum=MAX_WEEKS,
        default=0,
    ),
    Field(
        "Change cost",
        "number",
        "Money that adding or dropping a run of the last plan must save. Not part of the reported cost.",
        default=0,
    ),
    Field(
        "Late demand",
        "choice",
        "avoid: be late only where it cannot be helped. price: also where the Late cost is cheaper.",
        choices=LATE_DEMAND,
        default="avoid",
        since=2,
    ),
    NEXT_START,
    LAST_REFRESH,
    VERSION,
)
