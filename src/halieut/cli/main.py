"""Start the command line. Nothing heavy is imported until a command runs."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from typing import Any, cast

import cyclopts

from halieut.core.errors import InputError, shown, suggestion
from halieut.core.messages import LANGUAGES, Language, _, language
from halieut.core.version import __version__

BAD_INPUT, FAILURE = 2, 1


def _asked_language(tokens: Sequence[str]) -> Language | None:
    """Read --lang ahead of the parser, whose own help and errors must be in that language."""
    words = [part for token in tokens for part in token.split("=", 1)]
    after = words[words.index("--lang") + 1 :] if "--lang" in words else []
    return next((code for code in LANGUAGES if after[:1] == [code]), None)


def build_app() -> cyclopts.App:
    app = cyclopts.App(
        name="halieut",
        help=_("What would this rule do to the fish and to the people who fish?"),
        help_epilogue=_("To begin: halieut compare boeny-crab"),
        help_format="plaintext",
        version=__version__,
        default_parameter=cyclopts.Parameter(negative=(), show_default=False),
        group_commands=_("Commands"),
        group_arguments=_("Arguments"),
        group_parameters=_("Options"),
        print_error=False,
        exit_on_error=False,
        suppress_keyboard_interrupt=False,
        result_action="return_int_as_exit_code_else_zero",
    )
    app["--help"].help = _("Show this help.")
    app["--version"].help = _("Show the version.")
    # Each folder here holds a family of commands.
    for family in iter_modules([str(Path(__file__).parent)], f"{__package__}."):
        if family.ispkg:
            for function, summary in import_module(f"{family.name}.commands").COMMANDS.items():
                app.command(function, help=_(summary), help_epilogue="", version_flags=())
    return app


def _usage_error(error: cyclopts.CycloptsError, app: cyclopts.App) -> str:
    argument = getattr(error, "argument", None)
    name = argument.name if argument else ""
    match error:
        case cyclopts.UnknownCommandError(unused_tokens=[word, *_rest]):
            hint = suggestion(word, (command for command in app if not command.startswith("-")))
            return f"{_('There is no command {name}.', name=shown(word))} {hint}"
        case cyclopts.UnknownOptionError():
            word = error.token.keyword or error.token.value
            known = (
                n
                for a in error.argument_collection
                for n in a.names
                if n.startswith("--") and a.show
            )
            return f"{_('There is no option {name}.', name=shown(word))} {suggestion(word, known)}"
        case cyclopts.MissingArgumentError():
            return _("{name} needs a value. See --help.", name=name)
        case cyclopts.RepeatArgumentError():
            return _("{name} is given twice.", name=error.token.keyword or name)
        case cyclopts.CoercionError(token=cyclopts.Token() as token):
            cause = _("{value} cannot be used here. See --help.", value=shown(token.value))
            return _("{place}: {cause}", place=token.keyword or name, cause=cause)
        case cyclopts.UnusedCliTokensError():
            return _(
                "Too many arguments: {words}. See --help.",
                words=" ".join(error.unused_tokens or ()),
            )
    return str(error)


def main(arguments: Sequence[str] | None = None) -> int:
    tokens = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # an old Windows console lacks some characters
    with language(_asked_language(tokens)):
        app = build_app()
        try:
            return int(app(tokens))
        except cyclopts.CycloptsError as error:
            message, status = _usage_error(error, app), BAD_INPUT
        except InputError as error:
            message, status = str(error), BAD_INPUT
        except KeyboardInterrupt:
            message, status = _("Interrupted."), FAILURE
        except MemoryError:
            message, status = _("The computer ran out of memory."), FAILURE
        except BrokenPipeError:
            # The reader has gone, as `head` does; Python's last flush must not complain.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return FAILURE
        except OSError as error:
            message, status = (
                _("A file could not be read or written: {reason}", reason=error),
                FAILURE,
            )
        print(_("Error: {message}", message=message), file=sys.stderr)
        return status


def program() -> int:
    """`main`, in a process of its own."""
    # Libraries make a great many objects that live to the end: searching them for garbage, while
    # importing and again on leaving, would add most of a second.
    gc.set_threshold(50_000)
    if not any(word.startswith("--scheduler") for word in sys.argv):
        # xarray would import Dask, and much of SciPy with it, only to learn its array's type.
        sys.modules.setdefault("dask", cast(Any, None))
    try:
        return main()
    finally:
        gc.freeze()
