"""Any model back into text, with settings applied, tables read in and piping reduced."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from rbd.arguments import checked
from rbd.errors import printable
from rbd.language.parser import is_bare
from rbd.language.quantities import write_value
from rbd.model.doubts import loose_ends
from rbd.model.kinds import kinds_of
from rbd.model.model import Model
from rbd.model.names import fold
from rbd.model.nodes import Component, Node, Pipe, Vote
from rbd.model.parameters import CRITERIA, PARAMETERS, Parameter, Value
from rbd.model.traversal import children_first

_WIDTH = 110
_TAGS_PER_LINE = 8
_DEEPEST_INDENT = 40


def quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def spelt(name: str) -> str:
    """A name as the language needs it: bare where it can be."""
    return name if is_bare(name) else quoted(name)


def pipe_statement(pipe: Pipe) -> str:
    start, end, *items = map(spelt, (pipe.start, pipe.end, *pipe.items))
    return f"pipe {Pipe(start, end, pipe.one_way, tuple(items))}"


@checked
def write(model: Model, *, block: str | None = None) -> str:
    """A model file that gives the same results. Types and defaults are resolved; comments are not kept.

    Args:
        model: The model.
        block: Write this block alone.

    Example:
        >>> import rbd
        >>> rbd.write(rbd.parse("Trip = parallel(A, B)")).splitlines()[0]
        'Trip = 1oo2(A, B)'
    """
    keys = children_first(reversed(model.select(block)), lambda key: model.nodes[key].children[::-1])[::-1]
    nodes = [model.nodes[key] for key in keys]
    votes = [node for node in nodes if isinstance(node, Vote)]
    used = set(keys)
    stated = {", ".join(_parameters(vote.values)) for vote in votes if not vote.series}
    common = stated.pop() if len(stated) == 1 else ""
    blocks = _Blocks(model, votes, with_parameters=not common)
    declared = model.declarations
    parts = [
        [f"title {quoted(declared.title)}"] if declared.title else [],
        _document(declared.document),
        [f"default({common})"] if common else [],
        blocks.definitions(),
        blocks.pipes(),
        _causes(model, used),
        _components(nodes),
        [
            f"require {spelt(key)}({', '.join(_parameters(need.values, CRITERIA))})"
            for key, need in model.requirements.items()
            if key in used
        ],
        _doubts(model, keys),
        _justifications(model, used),
        _notes(model, used),
    ]
    return "\n\n".join(text for lines in parts if (text := "\n".join(lines))) + "\n"


def _document(entries: Mapping[str, str]) -> list[str]:
    stated = ", ".join(f"{name} = {quoted(text)}" for name, text in entries.items())
    return [f"document({stated})"] if stated else []


def _parameters(values: Mapping[str, Value], known: Mapping[str, Parameter] = PARAMETERS) -> list[str]:
    return [
        f"{name} = {write_value(parameter, value.number, value.word)}"
        for name, parameter in known.items()
        if (value := values.get(name)) and value.parameter == name  # an mrt that only follows mttr is left out
    ]


def _components(nodes: Sequence[Node]) -> Iterator[str]:
    """An uncertain component keeps the name of its kind as a type, because that says which ones share a draw."""
    components = [node for node in nodes if isinstance(node, Component)]
    types = {tag: spelt(kind) for tag, kind in kinds_of(nodes).items() if isinstance(kind, str)}
    yield from (f"type {name}()" for name in dict.fromkeys(types.values()))
    texts: dict[tuple[Value, ...], str] = {}
    alike: dict[str, list[str]] = {}
    for component in components:
        if component.stated not in texts:
            texts[component.stated] = ", ".join(_parameters(component.values))
        alike.setdefault(f"{types.get(component.key, '')}({texts[component.stated]})", []).append(spelt(component.key))
    for text, tags in alike.items():
        for start in range(0, len(tags), _TAGS_PER_LINE):
            yield f"{', '.join(tags[start : start + _TAGS_PER_LINE])}: {text}"


def _causes(model: Model, used: set[str]) -> Iterator[str]:
    """Where only part of a cause's members are written, the others stay in it, to keep it a cause apart."""
    for cause in model.causes:
        if cause.beta and len(used.intersection(cause.members)) > 1:
            members = ", ".join(map(spelt, cause.members))
            yield f"beta({members}) = {write_value(PARAMETERS['beta'], cause.beta.number)}"


def _doubts(model: Model, keys: Sequence[str]) -> Iterator[str]:
    """The tables, units and loose pipes that a condition rests on are not written, so it stays as a statement.

    A vote with no name passes its doubts to the block that holds it. ``keys`` lists parents first.
    """
    holders: dict[str, str] = {}
    doubted: dict[tuple[str, str], dict[str, None]] = {}
    for key in keys:
        holder = holders.setdefault(key, key)
        for child in map(model.nodes.__getitem__, model.nodes[key].children):
            if isinstance(child, Vote) and not child.named:
                holders.setdefault(child.key, holder)
        pipes = model.outline.branches.get(key)
        of_piping = [*model.piping_doubts.get(key, ()), *([loose_ends(pipes)] if pipes else [])]
        for condition, texts in (("data", model.doubts_by_node.get(key, ())), ("piping", of_piping)):
            for text in texts:
                doubted.setdefault((condition, printable(text)), {})[spelt(holder)] = None
    if doubted:
        yield "# Remove each of these once it is settled."
    for (condition, text), found in doubted.items():
        names = list(found)
        for start in range(0, len(names), _TAGS_PER_LINE):
            yield f"doubt {condition} for {', '.join(names[start : start + _TAGS_PER_LINE])} {quoted(text)}"


def _justifications(model: Model, used: set[str]) -> Iterator[str]:
    for condition, block, text in model.declarations.justifications:
        if block is None or block.name in used:
            yield f"justify {condition}{f' for {spelt(block.name)}' if block else ''} {quoted(text)}"


def _notes(model: Model, used: set[str]) -> Iterator[str]:
    for subject, text in model.declarations.notes:
        key = model.declarations.names.get(fold(subject.name)) if subject else None
        if key in used and key is not None:
            yield f"note {spelt(key)} {quoted(text)}"
        elif key is None:  # on the model, or on a type, which is resolved away
            yield f"note {quoted(f'{subject.name}: {text}' if subject else text)}"


class _Blocks:
    def __init__(self, model: Model, votes: Sequence[Vote], with_parameters: bool) -> None:
        self._model = model
        self._votes = votes
        self._with_parameters = with_parameters
        meshes = [vote.key for vote in votes if vote.mesh]
        self._prefixes = {key: f"m{number}." if len(meshes) > 1 else "" for number, key in enumerate(meshes, 1)}
        self._one_line: dict[str, str] = {}

    def definitions(self) -> Iterator[str]:
        for vote in reversed(self._votes):
            operands = [self._operand(item) for item in self._operands(vote)]
            if all(operands) and sum(len(text) + 2 for text in operands) < _WIDTH:
                self._one_line[vote.key] = f"{vote.voting}({', '.join(operands)})"
        for vote in self._votes:
            if vote.named and len(vote.children) == 1 and not vote.assembly and self._is_named(vote.children[0]):
                yield f"{spelt(vote.key)} = {spelt(vote.children[0])}"
            elif vote.named:
                yield f"{spelt(vote.key)} = " + "\n".join(self._lines(vote))

    def pipes(self) -> Iterator[str]:
        for vote in self._votes:
            if vote.mesh:
                prefix = self._prefixes[vote.key]
                yield "# This piping does not reduce to votes."
                for pipe in sorted(vote.mesh.pipes, key=lambda pipe: pipe.location.line if pipe.location else 0):
                    yield pipe_statement(pipe._replace(start=prefix + pipe.start, end=prefix + pipe.end))

    def _is_named(self, key: str) -> bool:
        node = self._model.nodes[key]
        return not isinstance(node, Vote) or node.named

    def _operands(self, vote: Vote) -> list[str | Vote]:
        """Finished texts, and the unnamed votes that are still to be spelt."""
        operands: list[str | Vote] = []
        if vote.mesh:
            operands += [spelt(self._prefixes[vote.key] + end) for end in (vote.mesh.source, vote.mesh.sink)]
        for key in () if vote.mesh else vote.children:
            node = self._model.nodes[key]
            operands.append(node if isinstance(node, Vote) and not node.named else spelt(key))
        return operands + list(_parameters(vote.values) if self._with_parameters else ())

    def _operand(self, item: str | Vote) -> str:
        return item if isinstance(item, str) else self._one_line.get(item.key, "")

    def _lines(self, top: Vote) -> Iterable[str]:
        pending: list[tuple[str | Vote, int, str]] = [(top, 0, "")]
        while pending:
            item, depth, comma = pending.pop()
            indent = " " * min(4 * depth, _DEEPEST_INDENT)
            if isinstance(item, str) or item.key in self._one_line:
                yield indent + self._operand(item) + comma
                continue
            yield f"{indent}{item.voting}("
            last, *others = reversed(self._packed(self._operands(item)))
            pending += [
                (")", depth, comma),
                (last, depth + 1, ""),
                *((other, depth + 1, ",") for other in others),
            ]

    def _packed(self, operands: list[str | Vote]) -> list[str | Vote]:
        """Names side by side, as many as fit a line."""
        packed: list[str | Vote] = []
        for item in operands:
            previous = packed[-1] if packed else None
            if isinstance(item, str) and isinstance(previous, str) and len(previous) + len(item) < _WIDTH - 10:
                packed[-1] = f"{previous}, {item}"
            else:
                packed.append(item)
        return packed
