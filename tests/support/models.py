"""Views of a model that a test can compare as a whole: its logic, its values, its remarks and its errors."""

import pytest

import rbd


def cases(table):
    """Run a test for each row of a table. The key of a row states the rule, and the test takes the row as ``case``."""
    return pytest.mark.parametrize("case", table.values(), ids=table)


def stated(node):
    """The values of a component or a vote. Numbers are rounded to nine digits."""
    return {name: value.word or float(f"{value.number:.9g}") for name, value in node.values.items()}


def logic(holder, key):
    """The logic under a node of a model or of a scope, as in ``series(A, 1oo2(B, C))``. Blocks lose their names."""
    node = holder.nodes[key]
    return f"{node.voting}({', '.join(logic(holder, child) for child in node.children)})" if node.children else key


def meaning(model):
    """All that the figures of a model depend on, without the names of its blocks."""

    def tree(key):
        node = model.nodes[key]
        return (node.voting, stated(node), *map(tree, node.children)) if node.children else (key, stated(node))

    causes = [
        (sorted(logic(model, key) if key in model.nodes else key for key in cause.members), cause.shares)
        for cause in model.causes
    ]
    return {key: tree(key) for key in model.functions}, sorted(causes)


def remarks(model):
    """The code of each warning of a model, with the keys that its finding reaches. A harmless code reaches none."""
    found = {warning.code: set() for warning in model.warnings}
    for finding in model.findings:
        found.setdefault(finding.code.name, set()).update(finding.tags)
    return {code: " ".join(sorted(keys)) for code, keys in found.items()}


def errors(text, **options):
    """The code and the subjects of each error of a model, in the order of the alphabet."""
    try:
        rbd.parse(text, **options)
    except rbd.ModelError as error:
        return sorted(" ".join([problem.code, *problem.subjects]) for problem in error.problems)
    return []
