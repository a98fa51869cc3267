"""Runs inside Pyodide, called by bytecode.mjs: bytecode must be made by the interpreter that will load it."""

import importlib.util
import marshal
import traceback
import zipfile


def compile_archive(source: str, target: str, optimize: int) -> str:
    """Copy a zip file with each module's bytecode in place of its source. Returns a syntax error, or ""."""
    # Flags, time and size are zero: they are not checked when there is no source, and the output stays reproducible.
    header = importlib.util.MAGIC_NUMBER + bytes(12)
    with zipfile.ZipFile(source) as sources, zipfile.ZipFile(target, "w") as modules:
        for name in sources.namelist():
            try:
                code = compile(sources.read(name), name, "exec", dont_inherit=True, optimize=optimize)
            except SyntaxError as error:
                return "".join(traceback.format_exception_only(error))
            modules.writestr(f"{name}c", header + marshal.dumps(code))
    return ""
