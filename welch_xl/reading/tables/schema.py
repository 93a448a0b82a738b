"""What the input tables hold: their columns, each with its units and its range."""

from dataclasses import replace

from welch_xl.choices import EXTRACT_TABLES, SCENARIO_CHANGES
from welch_xl.limits import LARGEST_NUMBER, MAX_WEEKS
from welch_xl.reading.detect.fields import Field, TableSchema

FORMAT_VERSION = 2
MATRIX_CORNER = "From \\ To"

ITEM = Field("Item", "item", "The item's code, as on Items.", required=True)
LINE = Field("Line", "line", "The line's name, as on Lines.", required=True)
WEEK = Field("Week", "date", "Any date in the week.", required=True)
QUANTITY = Field("Quantity", "quantity", "Units needed in that week.", required=True, minimum=-LARGEST_NUMBER)

SETTING = Field("Setting", "text", "The setting's name.", required=True)
VALUE = Field("Value", "text", "The setting's value. Each but Plan start may be left empty.", required=True)
SETTINGS = TableSchema(
    "Settings",
    "When the plan starts, how far it looks, and how it is made.",
    (
        SETTING,
        VALUE,
    ),
)
MODE = Field(
    "Mode",
    "choice",
    "idle: each week starts and ends shut down. continuous: the line keeps its setup across weeks.",
    choices=("idle", "continuous"),
    default="idle",
)
CURRENT_SETUP = Field(
    "Current setup", "item", "The item that a continuous line is set up for now. Empty is Idle."
)
HOURS_PER_WEEK = Field(
    "Hours per week", "number", "Regular hours in a week, for runs and changeovers.", required=True
)
LINES = TableSchema(
    "Lines",
    "One row for each production line.",
    (
        replace(LINE, kind="code", note="The line's name."),
        HOURS_PER_WEEK,
        MODE,
        CURRENT_SETUP,
        Field(
            "Overtime hours",
            "number",
            "The most overtime in a week, in hours. A closed week has none.",
            default=0,
        ),
        Field("Overtime cost", "number", "Money for each hour of overtime.", default=0),
        Field(
            "Min lot applies",
            "choice",
            "after changeover: on a continuous line, a run that needs no changeover may be any size.",
            choices=("every run", "after changeover"),
            default="every run",
            since=2,
        ),
        Field(
            "Frozen weeks",
            "whole",
            "Only if this line's differ from those on Settings.",
            maximum=MAX_WEEKS,
            since=2,
        ),
    ),
)
CALENDAR = TableSchema(
    "Calendar",
    "Weeks whose hours differ from the usual, such as holidays and shutdowns.",
    (
        LINE,
        WEEK,
        Field("Hours", "number", "Regular hours in that week. 0 closes the line. Empty keeps the usual."),
        Field(
            "Overtime hours",
            "number",
            "The most overtime in that week, in place of the line's. It is used only where it pays.",
            since=2,
        ),
    ),
    required=False,
    retired_by=WEEK,
)
SHIFTS = TableSchema(
    "Shifts",
    "When each line works. Its runs then get clock times, and its Hours per week may be empty.",
    (
        LINE,
        Field("Days", "days", "The days on which the shift starts: Mon-Fri, Sat or Mon, Wed.", required=True),
        Field("Start", "time", "The time of day, such as 06:00.", required=True),
        Field("End", "time", "The time of day. One at or before Start is on the next day.", required=True),
    ),
    required=False,
    since=2,
)
_DOWN_TO = Field(
    "To",
    "to",
    "The last day, all of which is included; or a date and a time. For midnight, type the day that it ends.",
    required=True,
)
DOWNTIME = TableSchema(
    "Downtime",
    "Holidays and maintenance, which are taken out of a line's Shifts.",
    (
        replace(LINE, note="The line's name, or * for every line that has Shifts."),
        Field(
            "From", "from", "The first day; or a date and a time, such as 2027-01-04 14:00.", required=True
        ),
        _DOWN_TO,
    ),
    required=False,
    retired_by=_DOWN_TO,
    since=2,
)
RATE = Field("Rate", "number", "Units made in an hour.", required=True, exclusive=True)
MIN_LOT = Field(
    "Min lot", "quantity", "The fewest units that a run may make. A firm lot may be smaller.", default=0
)
UNIT_COST = Field(
    "Unit cost",
    "number",
    "Money for each unit made on this line, such as a co-packer's fee. Needed only to choose between lines.",
    default=0,
    since=2,
)
ITEMS = TableSchema(
    "Items",
    "One row for each item that is planned.",
    (
        replace(ITEM, kind="code", note="The item's code. Leading zeros are kept."),
        Field("Description", "text", "The item's name, shown beside its code."),
        replace(
            LINE,
            note="The line that usually makes the item. Needed when there are several lines.",
            required=False,
        ),
        Field("Family", "code", "Items that change over alike. A family can be a label in the matrices."),
        RATE,
        Field("Holding cost", "number", "Money to keep one unit in stock for one week.", required=True),
        Field(
            "Safety stock",
            "quantity",
            "Units to keep at each week's end. The largest of the three safety figures applies.",
            default=0,
        ),
        Field(
            "Safety weeks",
            "number",
            "Keep this many coming weeks of demand in stock, as far as Demand reaches.",
            default=0,
        ),
        Field(
            "Service level",
            "fraction",
            "The chance of getting through a week without running out, such as 95%. Needs Forecast error. "
            "With Frozen weeks, it covers those weeks too.",
            maximum=1,
            exclusive=True,
        ),
        Field("Forecast error", "quantity", "Standard deviation of a week's forecast, in units.", default=0),
        MIN_LOT,
        Field(
            "Lot multiple",
            "quantity",
            "A run makes a whole number of this many units, such as a pallet.",
            exclusive=True,
            default=1,
        ),
        Field(
            "Max cover",
            "number",
            "Make nothing more than this many whole weeks early, unless Min lot or a shortage calls for it. "
            "Empty is no limit.",
        ),
        UNIT_COST,
        Field(
            "Late cost",
            "number",
            "Money for a unit that is a week late. When hours are short, items with a lower one give way.",
            since=2,
        ),
        Field(
            "Release weeks",
            "whole",
            "Weeks for which a new lot is held, for tests or incubation. With 1, it serves the next week.",
            maximum=MAX_WEEKS,
            default=0,
            since=2,
        ),
        Field(
            "Last week",
            "date",
            "For an item that is being discontinued: any date in its last week of sales. Its safety stock "
            "runs down to nothing by then.",
            since=2,
        ),
    ),
)
ROUTINGS = TableSchema(
    "Routings",
    "Only if an item can run on more than one line, or at a co-packer: a row for each further line.",
    (
        ITEM,
        replace(LINE, note="Another line that can make the item, besides its home line on Items."),
        replace(RATE, note="Units made in an hour on this line."),
        replace(MIN_LOT, note="The fewest units that a run on this line may make."),
        UNIT_COST,
    ),
    required=False,
    since=2,
)
DEMAND = TableSchema(
    "Demand",
    "Units needed: a row an item and a column for each week's date, or rows of Item, Week and Quantity.",
    (ITEM, WEEK, QUANTITY),
    extract="demand",
    across=True,
    monthly=True,
)
ORDERS = TableSchema(
    "Orders",
    "Open customer orders, in either shape of Demand. A week plans for its orders or its forecast, whichever "
    "is greater.",
    (
        ITEM,
        replace(WEEK, note="When the order is due. One from before Plan start comes on top of week 1."),
        replace(QUANTITY, note="Units still to be shipped."),
    ),
    required=False,
    extract="orders",
    across=True,
    sparse=True,
    since=2,
)
ADJUSTMENTS = TableSchema(
    "Adjustments",
    "Your own changes to the forecast, such as promotions. A refresh keeps them until their week has passed.",
    (
        ITEM,
        WEEK,
        replace(QUANTITY, note="Units to add to that week's forecast. A negative figure takes away."),
        Field("Note", "text", "The reason, for your own use."),
    ),
    required=False,
    retired_by=WEEK,
    since=2,
)
RECEIPTS = TableSchema(
    "Receipts",
    "Supply that needs no line, such as purchases and transfers.",
    (
        ITEM,
        replace(WEEK, note="Any date in the first week that the goods can serve."),
        replace(QUANTITY, note="Units still to come.", minimum=0),
    ),
    required=False,
    extract="receipts",
    sparse=True,
    since=2,
)
AVAILABLE_FROM = Field(
    "Available from",
    "date",
    "Only for stock on hold: it serves the weeks from the one with this date.",
    since=2,
)
USE_BY = Field(
    "Use by", "date", "Only for stock that expires: it serves the weeks that end by this date.", since=2
)
ON_HAND = replace(QUANTITY, name="On hand", note="Units in stock. A negative figure is a backlog.")
INVENTORY = TableSchema(
    "Inventory",
    "Stock at the start of week 1. Several rows for an item are summed.",
    (ITEM, ON_HAND, AVAILABLE_FROM, USE_BY),
    extract="inventory",
)
_MATRIX_NOTE = (
    "of each changeover: from the label on the left to the label on top. A label is an item, a family, Idle, "
    "or * for anything else. X forbids a changeover."
)
SETUP_COSTS = TableSchema("Setup Costs", f"The cost {_MATRIX_NOTE}")
SETUP_HOURS = TableSchema("Setup Hours", f"The hours {_MATRIX_NOTE}")
FIRM_LOTS = TableSchema(
    "Firm Lots",
    "Your own decisions, which the plan keeps.",
    (
        ITEM,
        WEEK,
        replace(QUANTITY, note="Units to make in that week. 0 forbids the run.", minimum=0),
        replace(
            LINE,
            note="Only for an item on Routings. Empty is its home line, or with a Quantity of 0, every line.",
            required=False,
            since=2,
        ),
    ),
    required=False,
    retired_by=WEEK,
)
SCENARIOS = TableSchema(
    "Scenarios",
    "What-if questions: a row for each change. Compare plans them, and leaves your plan as it is.",
    (
        Field("Scenario", "code", "A name. Rows with the same name are tried together.", required=True),
        Field(
            "Change",
            "text",
            "hours, overtime hours and demand add the Value to each week. The others are percentages.",
            required=True,
            choices=SCENARIO_CHANGES,
        ),
        replace(
            LINE, note="Empty is every line. Demand and safety stock go by the home line.", required=False
        ),
        Field("Item", "code", "An item or a family. Empty is every item. Not for hours."),
        Field(
            "From",
            "date",
            "Any date in the first week that changes. Empty is from the start. Not for a rate.",
        ),
        Field("To", "date", "Any date in the last week that changes. Empty is to the end. Not for a rate."),
        Field(
            "Value",
            "number",
            "Hours or units to add to each week, or a percentage such as 20. A negative figure takes away.",
            required=True,
            minimum=-LARGEST_NUMBER,
        ),
    ),
    required=False,
    since=2,
)
_COLUMN_NOTE = "Its heading, or its number counted from 1. Needed only if the heading is not a common one."
TABLE = Field(
    "Table",
    "text",
    "The table that the file fills.",
    required=True,
    choices=EXTRACT_TABLES,
)
FILE = Field("File", "text", "A path from the workbook's folder. With * or ?, the newest match is read.")
SHEET = Field("Sheet", "text", "Needed only if several sheets of the file hold the table. * adds them up.")
ITEM_COLUMN = Field("Item column", "text", _COLUMN_NOTE)
DATE_COLUMN = Field("Date column", "text", _COLUMN_NOTE)
QUANTITY_COLUMN = Field("Quantity column", "text", _COLUMN_NOTE)
IMPLIED_DECIMALS = Field(
    "Implied decimals", "whole", "With 2, a quantity of 409600 is 4096.", maximum=9, default=0
)
DATE_ORDER = Field(
    "Date order",
    "text",
    "Needed only if the dates can be read in two ways.",
    choices=("day first", "month first", "year first", "months"),
)
DECIMAL_MARK = Field(
    "Decimal mark",
    "text",
    "Needed only if the numbers can be read in two ways.",
    choices=("point", "comma"),
)
FILTER = Field("Filter", "text", "The rows to keep, such as WHSE=01,02 or Status<>Hold. Join several with ;")
PAST_DUE = Field(
    "Past due",
    "text",
    "Demand dated before Plan start: count it in week 1 (open orders), or drop it (forecasts).",
    choices=("drop", "count"),
)
EXTRACTS = TableSchema(
    "Extracts",
    "Where each weekly extract is found and how it is read. Several files for a table are added up.",
    (
        TABLE,
        FILE,
        SHEET,
        ITEM_COLUMN,
        DATE_COLUMN,
        QUANTITY_COLUMN,
        IMPLIED_DECIMALS,
        DATE_ORDER,
        DECIMAL_MARK,
        FILTER,
        PAST_DUE,
    ),
    required=False,
)

SCHEMAS = (
    SETTINGS,
    LINES,
    CALENDAR,
    SHIFTS,
    DOWNTIME,
    ITEMS,
    ROUTINGS,
    DEMAND,
    ORDERS,
    ADJUSTMENTS,
    INVENTORY,
    RECEIPTS,
    SETUP_COSTS,
    SETUP_HOURS,
    FIRM_LOTS,
    SCENARIOS,
    EXTRACTS,
)

SEQUENCES = TableSchema("Sequences", "The stored plan.", (LINE, WEEK, ITEM, QUANTITY), required=False)
