"""Checks that every .m file keeps to the syntax and the functions that MATLAB has too.

The tests run under Octave, which accepts much that MATLAB refuses. MISS_HIT supplies a parser for
MATLAB's own grammar, and a list of its built-in functions.
"""

import sys
from pathlib import Path

from miss_hit_core import m_ast as ast
from miss_hit_core.config import Config
from miss_hit_core.errors import Error, Message_Handler
from miss_hit_core.m_language import MATLAB_2017b_Language
from miss_hit_core.m_language_builtins import BUILTIN_FUNCTIONS
from miss_hit_core.m_lexer import MATLAB_Lexer
from miss_hit_core.m_parser import MATLAB_Parser

ROOT = Path(__file__).resolve().parents[3]
# The functions that we use and that MATLAB ships as .m files. Look a name up in its manual before adding it.
LIBRARY = {
    *("addpath", "fileparts", "fileread", "fullfile", "ismac", "ispc", "mex", "onCleanup", "path", "tempname"),
    *("cell2struct", "deal", "fliplr", "ind2sub", "mat2cell", "num2cell", "sub2ind"),
    *("cellstr", "intmax", "intmin", "unique"),
    *("conv", "nchoosek", "poly", "polyval"),
    *("mat2str", "str2double", "strjoin", "strsplit"),
}
CONTROL_TOOLBOX = {"dss", "dssdata", "freqresp", "frd", "ss", "tf", "tfdata", "zpk", "zpkdata"}
KNOWN = BUILTIN_FUNCTIONS | LIBRARY | CONTROL_TOOLBOX | {"end", "~", "uvgcd_mex"}

# Each of these runs in Octave, and fails or means something else in MATLAB.
OCTAVE_ONLY = [
    "x = 1; # comment",
    "x = 1 != 2;",
    "x = !true;",
    "x = 1; x += 1;",
    "x = 2 ** 2;",
    "if true, x = 1; endif",
    "unwind_protect\nx = 1;\nunwind_protect_cleanup\nend_unwind_protect",
    'x = "a\\n";',
    "x = size(1)(1);",
    "x = size(1){1};",
    "x = [1 2 3](2);",
    "printf('x');",
    "x = cellfun(@columns, {1});",
    "x = 1; assert(x, 1);",
    "1;\nfunction f()\nend\nf();",
    "function f(x = 1)\nend",
]


class Reader(ast.AST_Visitor):
    """Collects the names that each function binds and uses, and what the parser lets pass."""

    def __init__(self):
        self.scope = None
        self.functions, self.bound, self.used, self.faults = set(), set(), [], []

    def bind(self, *targets):
        for target in targets:
            while not isinstance(target, ast.Identifier):
                target = getattr(target, "n_prefix", None) or target.n_ident
            self.bound.add((self.scope, str(target)))

    def visit(self, node, parent, relation):
        match node:
            case ast.Function_Definition(n_sig=signature):
                self.scope = str(signature.n_name)
                self.functions.add(self.scope)
                self.bind(*signature.l_inputs, *signature.l_outputs)
            case ast.Simple_Assignment_Statement():
                self.bind(node.n_lhs)
            case ast.Compound_Assignment_Statement():
                self.bind(*node.l_lhs)
            case ast.For_Loop_Statement() | ast.Try_Statement() if node.n_ident:
                self.bind(node.n_ident)
            case ast.Persistent_Statement():
                self.bind(*node.l_names)
            case ast.Lambda_Function():
                self.bind(*node.l_parameters)
            case ast.Identifier() if not (isinstance(parent, ast.Selection) and node is parent.n_field):
                self.used.append((self.scope, node))
            case ast.Function_Call() if (self.scope, str(node.n_name)) in self.bound:
                self.faults.append((node, "MATLAB reads this as a command, and has no operators such as +="))
            case ast.String_Literal():
                self.faults.append((node, "double quotes make a string object in MATLAB"))
            case ast.Reference(n_ident=ast.Reference()) | ast.Cell_Reference(n_ident=ast.Reference()):
                self.faults.append((node, "MATLAB cannot index the result of parentheses"))
            case ast.Reference(l_args=[_, second, *_]) if str(node.n_ident) == "assert":
                if not isinstance(second, ast.Char_Array_Literal):
                    self.faults.append((node, "MATLAB's assert takes a message, and compares nothing"))

    def visit_end(self, node, parent, relation):
        if isinstance(node, ast.Function_Definition):
            self.scope = None


def faults(text, name, ours):
    """What MATLAB would refuse in a file. `ours` names the functions in the other files."""
    handler = Message_Handler("lint")
    handler.register_file(name)
    try:
        lexer = MATLAB_Lexer(MATLAB_2017b_Language(), handler, text, name)
        tree = MATLAB_Parser(handler, lexer, Config()).parse_file()
    except Error as error:
        return [f"{name}:{error.location.line}: {error.message}"]
    reader = Reader()
    tree.visit(None, reader, "Root")
    known = KNOWN | ours | reader.functions
    for scope, node in reader.used:
        if str(node) not in known and (scope, str(node)) not in reader.bound:
            reader.faults.append((node, f"MATLAB has no function {node}"))
    return [f"{name}:{node.loc().line}: {fault}" for node, fault in reader.faults]


def main():
    files = sorted([*ROOT.glob("bindings/matlab/**/*.m"), *ROOT.glob("examples/*.m")])
    ours = {file.stem for file in files}
    found = [f"the check lets {text!r} pass" for text in OCTAVE_ONLY if not faults(text + "\n", "sample.m", ours)]
    for file in files:
        found += faults(file.read_text(), str(file.relative_to(ROOT)), ours)
    if found:
        sys.exit("\n".join(found))
    print(f"{len(files)} .m files keep to MATLAB's language")


if __name__ == "__main__":
    main()
