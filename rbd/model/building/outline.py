"""The outline of a model: its structure before any value is inherited. No setting can change the outline."""

from __future__ import annotations

from functools import cached_property
from pathlib import PurePath

from rbd.codes import every_code
from rbd.codes import model as codes
from rbd.errors import Location, Problem
from rbd.model.building.amending.draft import Draft, amended
from rbd.model.building.hazards import hazard_problems, with_whole_channels
from rbd.model.building.parts import Parts
from rbd.model.building.structure import check_components, defined_twice, structure_problems
from rbd.model.common_causes.statements import valid_statements
from rbd.model.declarations import Declarations, Reference, VoteDeclaration
from rbd.model.findings import Finding
from rbd.model.names import suggestion
from rbd.model.nodes import Pipe

NO_FUNCTION = "The model has no function. Define one, as in Top = 1oo2(A, B) or Top = isolate(inlet, outlet)."
_NO_SHEET_OF_FUNCTIONS = (
    "This table has no sheet of functions, with headings such as SIF, Sensors and Final elements. Add such a sheet, "
    'or define the functions in a model file that reads the table with: workbook "{0}". The command rbd import shows '
    "how the table is understood."
)
_MOST_CHILDREN_NAMED = 4
_CODES_OF_STATED_FINDINGS = {"data": codes.STATED_DATA_FINDING, "piping": codes.STATED_PIPING_FINDING}


class Outline:
    """The blocks, tags and types of a model, and the errors in how they fit together.

    Every block is a vote here. Networks of pipes, and tags that are made of parts, have been turned into votes.
    """

    def __init__(self, stated: Declarations) -> None:
        self.stated = stated
        """The declarations before their amendments."""
        self.declared = declared = amended(stated)
        self.problems = list(declared.problems)
        self.problems += (
            Problem(
                f"{name} cannot be included here, because this model is a text with no folder in which to find "
                "the file.",
                at,
                code="include_not_read",
            )
            for name, at in declared.includes
        )
        self.notices = list(declared.notices)
        """The warnings of the readers, and those about unused pipes."""
        self.types = {declaration.name: declaration.values for declaration in declared.types}
        """The values that each type states."""
        expanded = Parts(declared, self.problems)
        self.components = expanded.components
        """The declaration of each component, including the parts."""
        self.parts = expanded.parts
        """What each part inherits from the tag that it belongs to."""
        self.composite_tags = expanded.composite_tags
        """The tags that are made of parts, each as the series of its parts."""
        self.on_pipes = {item for pipe in declared.pipes for item in pipe.items}
        """The tags and blocks that stand on a pipe."""
        self.loose_branches: dict[str, list[Pipe]] = {}
        """For each network, the unused pipes that leave its routes and end nowhere."""
        self.scenarios, channels_of_layers = with_whole_channels(declared)
        """The scenarios, with the key of each layer."""
        self.votes = self._all_votes(expanded, channels_of_layers)
        self.used: dict[str, Location | None] = {}
        """Each name that a vote or a scenario uses, with the place of its first use."""
        for vote in self.votes.values():
            for child in vote.children:
                self.used.setdefault(child.name, child.location)
        check_components(len((self.used.keys() | self.components.keys()) - self.votes.keys()))
        self.beta_statements = valid_statements(declared.causes, self.votes, self.problems, self.scenarios)
        self._refuse_repeated_definitions()
        self._refuse_unknown_types()
        self.problems += structure_problems(self.votes)
        devices = {*self.on_pipes, *self.composite_tags, *(channel.key for channel in channels_of_layers)}
        self.functions = tuple(key for key in self.votes if key not in self.used and key not in devices)
        """The blocks that no other block uses. A device that is only a layer of protection is no function."""
        self._add_layers()
        self._refuse_unknown_blocks()
        # A model of pipes alone can still be drawn, and a hazard may have only fixed credits.
        if not (self.functions or self.problems or declared.pipes or declared.hazards):
            self.problems.append(_no_function(declared))
        self.findings_of_readers = tuple(
            Finding(every_code().get(found.code, codes.READER_FINDING), found.text, found.names)
            for found in declared.doubts
            if found.names
        )
        """What the readers of tables have found. They have given their own warnings."""
        self.stated_findings = tuple(
            Finding(
                every_code().get(stated.code) or _CODES_OF_STATED_FINDINGS[stated.condition],
                stated.text,
                (stated.subject.name,),
            )
            for stated in declared.stated_doubts
        )
        """The findings of ``doubt`` statements. They need no warning, because the author wrote them."""

    @cached_property
    def places(self) -> Draft:
        """A draft in which to find the places that an amendment could name. Nothing may change this draft."""
        return Draft(self.declared)

    def has_node(self, name: str) -> bool:
        """Tell whether a name is that of a block or a tag, whether or not any function uses it."""
        return name in self.composite_tags or name in self.votes or name in self.used or name in self.components

    def knows(self, name: str) -> bool:
        """Tell whether a name is that of a block or a tag, or at least stands on a pipe."""
        return self.has_node(name) or name in self.on_pipes

    def children(self, key: str) -> list[str]:
        """Return the keys of the children of a vote. A component has none."""
        return [child.name for child in self.votes[key].children] if key in self.votes else []

    def description(self, vote: VoteDeclaration) -> str:
        """Describe where a vote without a name stands, as in ``(A, B) in Trip``.

        If its children are many or have no names, only the first and the last name under the vote are given.
        """
        names = self.children(vote.key)
        if len(names) > _MOST_CHILDREN_NAMED or any(map(self._is_unnamed, names)):
            inside = f"{self._name_at_edge(vote.key, 0)} ... {self._name_at_edge(vote.key, -1)}"
        else:
            inside = ", ".join(names)
        return f"({inside}) in {Declarations.owner_of(vote.key)}"

    def _is_unnamed(self, key: str) -> bool:
        return key in self.votes and not self.votes[key].named

    def _name_at_edge(self, key: str, index: int) -> str:
        """Follow the first child (index 0) or the last child (index -1) down to a node that has a name."""
        while self._is_unnamed(key) and self.votes[key].children:
            key = self.votes[key].children[index].name
        return key

    def _all_votes(self, expanded: Parts, channels: list[VoteDeclaration]) -> dict[str, VoteDeclaration]:
        """Return the stated votes, the votes of the networks, and the series of each composite tag that is used."""
        blocks = [block for block in self.declared.blocks if isinstance(block, VoteDeclaration)]
        if self.declared.pipes or len(blocks) < len(self.declared.blocks):
            from rbd.model.piping.networks import derive_votes  # NetworkX is slow to import.

            blocks, self.loose_branches = derive_votes(self.declared, self.problems, self.notices)
        votes = {vote.key: vote for vote in blocks}
        for channel in channels:
            votes.setdefault(channel.key, channel)
        if self.composite_tags:
            used = {child.name for vote in votes.values() for child in vote.children} | self.on_pipes
            used.update(name for name, _ in self.declared.named_by_scenarios)
            for series in expanded.series_under(used):
                votes.setdefault(series.key, series)
        return votes

    def _add_layers(self) -> None:
        """Check the hazards, and count the components that only a scenario names as used."""
        if not (self.declared.hazards or self.scenarios):
            return
        names = [*self.votes, *self.components, *self.used]
        self.problems += hazard_problems(self.declared, self.scenarios, self.knows, names)
        for name, location in self.declared.named_by_scenarios:
            if name not in self.votes and self.knows(name):
                self.used.setdefault(name, location)

    def _refuse_repeated_definitions(self) -> None:
        declared = self.declared
        tags = [(component.tag, component.location) for component in declared.components]
        blocks = [(block.key, block.location) for block in declared.blocks if block.named]
        if self.parts:
            # A part needs no statement of its own, but a block must not take its name.
            blocks_only = {key for key, _ in blocks}.difference(tag for tag, _ in tags)
            tags += [(tag, self.components[tag].location) for tag in self.parts if tag in blocks_only]
        self.problems += defined_twice([*tags, *blocks])
        self.problems += defined_twice(((item.name, item.location) for item in declared.types), "Type ")
        self.problems += defined_twice(
            ((item.block, item.location) for item in declared.requirements), "The requirement on "
        )

    def _refuse_unknown_types(self) -> None:
        """Report each unknown type once, at its first use."""
        last_first = reversed([*self.declared.parts, *self.declared.components])
        references = (component.type for component in last_first if component.type)
        unknown = {reference.name: reference for reference in references if reference.name not in self.types}
        for reference in unknown.values():
            message = f"There is no type named {reference.name}.{self._advice_on_unknown_type(reference)}"
            self.problems.append(Problem(message, reference.location, code="unknown_type", subjects=[reference.name]))

    def _advice_on_unknown_type(self, reference: Reference) -> str:
        name, location = reference
        if name.upper() in ("A", "B"):
            return " For the types A and B of IEC 61508, use device_type, or a column headed Device type."
        if nearest := suggestion(name, self.types):
            return nearest
        if location and location.source.sheet is not None:
            return f' Give it a row on a sheet of devices, or declare it, as in: type "{name}"(...)'
        return f' Declare it, as in: type "{name}"(...)'

    def _refuse_unknown_blocks(self) -> None:
        """Report each requirement, justification or stated finding on a block that the model does not have."""
        declared = self.declared
        # A statement about a valve stays valid while that valve earns no credit, or lies on no route.
        valves = {tag for pipe in declared.pipes for tag, _ in pipe.valves}
        other_subjects = valves | {hazard.name for hazard in declared.hazards}
        about_findings = [
            *(justification.block for justification in declared.justifications if justification.block),
            *(stated.subject for stated in declared.stated_doubts),
        ]
        references = [
            *(Reference(requirement.block, requirement.location) for requirement in declared.requirements),
            *(result.block for result in declared.stated_results),
            *(reference for reference in about_findings if reference.name not in other_subjects),
        ]
        for name, location in references:
            if name not in self.votes and name not in self.used:
                message = f"There is no block named {name}.{suggestion(name, self.votes)}"
                self.problems.append(Problem(message, location, code="unknown_block", subjects=[name]))


def _no_function(declared: Declarations) -> Problem:
    source = declared.sources[0] if declared.sources else None
    if source and source.sheet is not None:
        return Problem(_NO_SHEET_OF_FUNCTIONS.format(PurePath(source.name).name), code="no_sheet_of_functions")
    return Problem(NO_FUNCTION, Location(source, 1) if source else None, code="no_function")
