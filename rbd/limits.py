"""The sizes beyond which input is refused. docs/language.md states each of them."""

COMPONENTS = 200_000
NESTING = 1_000
REDUNDANT_CHILDREN = 1_000
INPUT_BYTES = 50_000_000
SEPARATORS = 3_000_000
"""Lines, commas and opening brackets of a model file, which can be counted before it is parsed."""
XML_ELEMENTS = 2_000_000
XML_INCLUDES = 1_000
CELLS = 20_000_000
"""Cells of a workbook, with the empty ones to the left of a filled one."""
WORKBOOK_ENTRIES = 4_000_000
"""XML elements or records of a workbook, and the rows and cells that it says to repeat."""

DIAGRAM_NODES = 1 << 23
"""Nodes of one binary decision diagram under construction."""

DIAGRAM_VARIABLES = 20_000
"""Events in one part of a model that does not split into independent modules."""

CURVE_VALUES = 100_000_000
"""Events times points in time, for cut sets and importance."""

CALENDAR_EVENTS = 500_000
"""Tests within one cycle of a function's calendars."""

EXPANSION_PRODUCTS = 5_000_000
"""Products of terms in the T6A expansion of one vote."""

EXPANDED_TERMS = 2_000
"""Terms of a formula that is multiplied out."""

FORMULA_TERMS = 50_000
"""Intermediate results of one derivation."""

TANGLED_VOTE = 20_000
"""Children times the lesser of M and k, in a vote whose children share items or causes."""

MESH_WIDTH = 8
"""Junctions on the front of a sweep through a mesh. Each further one costs about five times as much."""

CAUSE_LAYERS = 1_200
"""Different sets of members that one cause fails in the course of time."""

SAMPLES = 1 << 20
"""Of one function's uncertain inputs."""

DRAWS = 100_000_000
"""Samples times the distinct sets of values in one function."""

PLAN_OPTIONS = 20_000
"""Combinations of intervals for the groups of one subsystem."""

PLAN_EVALUATIONS = 500_000
"""The same, over all the subsystems of a plant."""
