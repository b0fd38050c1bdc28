"""A compiler pass that takes a kernel's tuples apart once, on entry.

Numba copies a whole tuple of arrays wherever a field is read or a step is inlined. LLVM removes the
copies, but spends half of a compilation on it. The pass changes no result.
"""

from typing import Any

from numba.core import compiler, compiler_machinery, ir, ir_utils, types, untyped_passes


class _Fields:
    """The variables that hold the tuple arguments and their fields."""

    def __init__(self, state: Any) -> None:
        self._function, self._arguments = state.func_ir, state.args
        self._entry = state.func_ir.blocks[min(state.func_ir.blocks)]
        self._variables: dict[tuple[Any, ...], Any] = {}
        self.statements: list[Any] = []

    def place(self, value: Any) -> tuple[tuple[Any, ...], Any] | None:
        """If a value is always the same part of an argument: the way to it, and its type."""
        if isinstance(value, ir.Var):
            return self.place(ir_utils.guard(ir_utils.get_definition, self._function, value))
        if isinstance(value, ir.Arg):
            return (value.index,), self._arguments[value.index]
        if isinstance(value, ir.Expr) and value.op == "getattr":
            path, owner = self.place(value.value) or ((), None)
            if isinstance(owner, types.BaseNamedTuple) and value.attr in owner.fields:
                return (*path, value.attr), owner[owner.fields.index(value.attr)]
        return None

    def variable(self, path: tuple[Any, ...]) -> Any:
        if path not in self._variables:
            where = self._entry.loc
            if len(path) == 1:
                value = ir.Arg(self._function.arg_names[path[0]], path[0], where)
            else:
                value = ir.Expr.getattr(self.variable(path[:-1]), path[-1], where)
            self._variables[path] = self._entry.scope.redefine("$field", where)
            self.statements.append(ir.Assign(value, self._variables[path], where))
        return self._variables[path]


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _Unpack(compiler_machinery.FunctionPass):  # type: ignore[misc]
    _name = "halieut_unpack"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        function, fields = state.func_ir, _Fields(state)
        function._definitions = ir_utils.build_definitions(function.blocks)
        names = {}
        for block in function.blocks.values():
            for statement in block.find_insts(ir.Assign):
                if place := fields.place(statement.target):
                    names[statement.target.name] = fields.variable(place[0])
        for block in function.blocks.values():
            block.body = [
                statement
                for statement in block.body
                if not (isinstance(statement, ir.Assign) and statement.target.name in names)
            ]
        ir_utils.replace_vars(function.blocks, names)
        function.blocks[min(function.blocks)].body[:0] = fields.statements
        function._definitions = ir_utils.build_definitions(function.blocks)
        return True


class Compiler(compiler.CompilerBase):  # type: ignore[misc]
    def define_pipelines(self) -> list[Any]:
        passes = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        passes.add_pass_after(_Unpack, untyped_passes.InlineInlinables)
        passes.finalize()
        return [passes]
