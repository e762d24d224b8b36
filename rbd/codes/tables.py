"""The codes of the warnings and notes about workbooks and instrument lists."""

from rbd.codes.code import finding, harmless

# Files and sheets
HIDDEN_ROWS = finding("hidden_rows", "Hidden rows, columns or sheets are read, although they may have been retired.")
UNTRUSTED_CELL = finding("untrusted_cell", "A cell may hold something other than what a reader of the sheet sees.")
EMPTY_LIST = finding("empty_list", "The instrument list has no rows, so every tag takes the defaults.")
UNREAD_SHEET = finding("unread_sheet", "A sheet is not read, although it holds figures or names a tag or a function.")
WITHHELD_SHEET = finding("withheld_sheet", "A sheet of an instrument list is not read, so that the model loads.")
CHAINS_OR_CHANNELS = finding("chains_or_channels", "Rows that repeat a vote may be its channels, or parts of them.")
INCOMPLETE_REGISTER = finding("incomplete_register", "The register has errors, which may bear on other functions too.")

# The map
UNMATCHED_COLUMN = finding("unmatched_column", "A statement gives a meaning to a column or sheet that is not there.")
IDLE_STATEMENT = harmless(
    "idle_statement",
    "A statement of the map ignores or explains something that the workbook does not hold. "
    "Whatever stands there instead is accounted for like any other cell.",
)

# Columns
UNREAD_COLUMN = finding("unread_column", "A column is not read, and its heading is not known to be that of a remark.")
WITHHELD_COLUMN = finding("withheld_column", "A column that an earlier release ignored would stop the model loading.")
LOOSE_HEADING = finding("loose_heading", "Some words of a heading are not understood, and may change its meaning.")
INTERVAL_AS_LIMIT = finding("interval_as_limit", "A column that is read as a limit may be the proof test interval.")
PART_OF_NO_TAG = finding("part_of_no_tag", "The column of parts names no tags, so parts may be in no function.")
TARGET_OR_RESULT = finding("target_or_result", "A column that is read as a target may be the author's own result.")

# Rows
TOTAL_ROW = harmless("total_row", "A row of totals only repeats the rows above it.")
STRUCK_ROW = harmless("struck_row", "The author has deleted the row. A row that the model still uses is read.")
STRUCK_ROW_USED = finding("struck_row_used", "The model uses a row that is struck through, so its data may be old.")
EMPTY_FUNCTION = harmless("empty_function", "A function with no tags and no target gets no figure and no verdict.")
UNNAMED_FUNCTION = finding("unnamed_function", "A row that may be a function of its own is joined to the one above.")
PIPE_WITH_ONE_END = finding("pipe_with_one_end", "A pipe with one junction is left out, and may be a leak path.")
UNREAD_DEFAULT = finding("unread_default", "A row of defaults is not read, or its name is not wholly understood.")
LIMITED_DEFAULT = harmless(
    "limited_default", "A default reaches only the devices that its words name, and every device states its kind."
)
UNREAD_ROW = finding("unread_row", "A row fills several columns of its table, but gives nothing to the model.")

# Cells
STRUCK_CELL = finding("struck_cell", "A cell is read although it is struck through, so its value may be old.")
MERGED_CELL = finding("merged_cell", "A merged cell seems to fill a column that is read as empty.")
STRAY_VALUE = finding("stray_value", "A note or a remark holds a figure or a tag, and is not read.")
UNREAD_WORDS = finding("unread_words", "Some words of a cell are not understood, and may change its meaning.")
TWO_READINGS = finding("two_readings", "The logic in a cell can be read in two ways.")
REMARK_NAMES_TAG = finding("remark_names_tag", "A remark ties a function to a tag that the function does not hold.")
DOUBTFUL_STATUS = finding("doubtful_status", "A row is read although it says deleted, spare, future, hold or bypassed.")
REMARK_STATES_MODE = finding(
    "remark_states_mode", "A remark speaks of high demand or of energising to trip, and the function is not read so."
)
UNREAD_COMMENT = finding(
    "unread_comment", "A comment that is attached to a cell may bear on a figure, and is not read."
)
CELL_COMMENTS = harmless("cell_comments", "The comments of some cells have been searched, and are remarks.")
FAVOURABLE_BLANK = finding("favourable_blank", "A cell is empty where most rows have a value, and that is favourable.")
UNREAD_RESULT = harmless(
    "unread_result", "A result of the author cannot be compared. It is never an input or a target."
)
DECIMAL_MARK = finding("decimal_mark", "A number such as 1,250 may be a thousand times larger than it is read.")
PST_AS_SAFETY_TIME = finding("pst_as_safety_time", "A PST of seconds or minutes is not read as a stroke test interval.")
UNUSED_VOTE_VALUE = finding(
    "unused_vote_value", "A value such as a beta does not reach the vote of its cell, which may have a lower value."
)
VALUE_WITHOUT_VOTE = harmless(
    "value_without_vote", "A beta stands beside tags in series. They have no redundancy that the beta could defeat."
)
UNUSED_DEVICE_VALUE = finding("unused_device_value", "A value of a function does not reach the devices that it is for.")
STROKE_WITHOUT_COVERAGE = harmless(
    "stroke_without_coverage", "A stroke test reaches no device with a stroke coverage, so it earns no credit."
)

# What the sheets say together
ROWS_DISAGREE = harmless("rows_disagree", "Two rows disagree on a tag, which takes the less favourable value.")
BLANK_COVERAGE = finding("blank_coverage", "A blank proof test coverage counts as 100%, where most devices have less.")
UNLISTED_MODEL = finding("unlisted_model", "The model of a tag is on no sheet of devices, so the tag lacks its data.")
UNLISTED_TAG = finding("unlisted_tag", "A tag is on no sheet of instruments, so it has only the defaults.")
SLASHED_TAG = finding("slashed_tag", "A tag such as PT-1A/B is read as one device, but may be several in series.")
MISSING_SUBSYSTEM = finding("missing_subsystem", "A function has no sensors, no logic solver or no final elements.")
PART_WITHOUT_TAG = finding("part_without_tag", "A function holds a part, but not the tag that the part belongs to.")
LOST_PART = finding("lost_part", "A tag looks like a part, but it is a part of nothing, and so is in no function.")
TAG_WITHOUT_PARTS = finding("tag_without_parts", "The model uses a tag, but not the parts that are in series with it.")
LIKE_CHANNELS = finding("like_channels", "One name under a vote is read as several like channels, which may not exist.")
SHARED_ITEM = finding("shared_item", "A single tag among rows of several tags is read as one item for all channels.")
GENERAL_LOGIC_SOLVER = finding(
    "general_logic_solver", "Two layers may share a logic solver that has only a general name."
)
UNKNOWN_ROLE = finding("role_not_known", "The role of a device is not known, so it may lack the defaults for its role.")

# The LOPA worksheet and the cause and effect matrix
UNCHECKED_DOCUMENT = finding("unchecked_document", "A LOPA worksheet or a matrix is not read until the map names it.")
CAUSE_IN_LAYER = finding(
    "cause_in_layer", "The cause of a scenario names a tag that a layer needs. It may have failed."
)
CREDIT_SHARES_TAG = finding("credit_shares_tag", "A layer with a fixed credit names a tag that another layer needs.")
CREDIT_REPLACES_DATA = finding("credit_replaces_data", "A tag counts with a fixed credit, but its data may be worse.")
CREDIT_WITHOUT_LAYER = finding("credit_without_layer", "A credit is counted, although its row names no layer for it.")
LOPA_ASKS_MORE = finding("lopa_asks_more", "The LOPA worksheet counts on more risk reduction than the target asks.")
SPLIT_HAZARD = finding("split_hazard", "Scenarios are not added up, although they may lead to the same hazard.")
MATRIX_NO_TRIP = finding("matrix_no_trip", "In the matrix, a sensor does not trip a final element of its function.")
MATRIX_VOTE = finding("matrix_vote", "The matrix and a function have different votes on the same sensors.")
MATRIX_LACKS_TAG = finding("matrix_lacks_tag", "A sensor or a final element of a function is not in the matrix.")
MATRIX_MARK = finding("matrix_mark", "Neither the legend nor the map says whether a mark of the matrix is a trip.")
MATRIX_NEEDS_CHANGE = harmless(
    "matrix_needs_change",
    "An amendment proposes a device that no document can show yet, or takes no more credit for a device. "
    "What an amendment makes of the devices in the matrix is checked, and a difference is a finding.",
)
MATRIX_OTHER_EFFECTS = harmless(
    "matrix_other_effects", "The matrix has effects that a function does not count, so they add nothing to its figure."
)
