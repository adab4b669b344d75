"""Lets Cython infer the type of `a + b` for a C++ class, as it does that of `-a`.

Without this, each local vector of the kernels would need an annotation.
"""

from typing import Any

from Cython.Compiler.ExprNodes import BinopNode

_result_type = BinopNode.result_type


def _with_operators(node: Any, left: Any, right: Any, scope: Any) -> Any:
    if left.is_cpp_class:
        operator = scope.lookup_operator_for_types(node.pos, node.operator, [left, right])
        if operator:
            return operator.type.return_type
    return _result_type(node, left, right, scope)


def infer_operators() -> None:
    BinopNode.result_type = _with_operators
