"""What the code of a warning or a note says: its name, and whether its subject may make a figure too good."""

from __future__ import annotations

from typing import Literal, NamedTuple


class Code(NamedTuple):
    """One kind of warning or note. Programs read the code, so the text of a message can change freely.

    Make a code with one of the functions below. The function that you choose is the decision on its risk.
    """

    name: str
    meaning: str
    """One or two sentences. For a harmless code they say why no figure can be too good."""
    may_be_too_good: bool
    """Whether the subject of the message may make a PFDavg, a PFH or a verdict better than it should be."""
    condition: str = ""
    """The condition of a verdict that guards against that risk."""
    is_finding: bool = False
    """Whether the message itself opens that condition, on every function that holds one of its tags."""
    bears_on: Literal["any", "high demand", "confidence", "no verdict"] = "any"
    """Which verdicts the risk can reach: any, those on a PFH, those at a confidence, or none of ours."""
    lists_tags: bool = True
    """Whether the text of the finding is followed by its tags. A finding on a function as a whole needs no list."""


def harmless(name: str, why: str) -> Code:
    """Declare a message whose subject cannot make a figure or a verdict too good, and say why."""
    return Code(name, why, may_be_too_good=False)


def finding(
    name: str,
    meaning: str,
    condition: str = "data",
    *,
    only: Literal["any", "high demand", "confidence"] = "any",
    lists_tags: bool = True,
) -> Code:
    """Declare a message that opens the condition ``data`` or ``piping`` on the functions that it concerns."""
    return Code(
        name, meaning, may_be_too_good=True, condition=condition, is_finding=True, bears_on=only, lists_tags=lists_tags
    )


def guarded_by(condition: str, name: str, meaning: str) -> Code:
    """Declare a message about a risk that another condition tests, such as the assumption ``calendar``."""
    return Code(name, meaning, may_be_too_good=True, condition=condition)


def outside_verdicts(name: str, meaning: str) -> Code:
    """Declare a message about a risk in a figure that no verdict uses, such as an export or the hours of an outage."""
    return Code(name, meaning, may_be_too_good=True, bears_on="no verdict")
