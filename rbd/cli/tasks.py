"""The list of commands in ``rbd --help``, grouped by what the user wants to do."""

import click

TASKS = {
    "Get a model in": ("example", "import", "app"),
    "Check it and report": ("verify", "report", "diff", "uncertainty"),
    "Understand a figure": ("eval", "formula", "draw", "curve", "cutsets", "importance"),
    "Plan the tests": ("plan", "solve", "sweep", "pst"),
    "Hand it to another tool": ("export", "logic"),
}
_LONGEST_SUMMARY = 100


class ByTask(click.Group):
    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.commands))
        for task, names in TASKS.items():
            commands = (self.commands[name] for name in names if name in self.commands)
            with formatter.section(task):
                formatter.write_dl(
                    [(f"{item.name:<{width}}", item.get_short_help_str(_LONGEST_SUMMARY)) for item in commands]
                )
