"""A CasADi function on scalars as a list of operations, each after those that it uses."""

from typing import NamedTuple

import casadi

from solarchimney_fmu.physics import Expr


class Node(NamedTuple):
    operation: int  # such as casadi.OP_ADD
    operands: tuple[int, ...] = ()  # places in the list
    #: Of OP_CONST its value. Of OP_INPUT and OP_OUTPUT, the argument and the place within it. Of
    #: `RESULT`, the place among all the numbers that the call gives. Of `ROOT`, m and n.
    detail: tuple[float, ...] = ()
    #: The node as CasADi has it.
    expression: Expr = None


#: Our own operations: one of the numbers that an OP_CALL gives, and a power m/n.
RESULT, ROOT = -1, -2


def nodes_of(function: Expr) -> list[Node]:
    nodes, holders = list[Node](), dict[int, int]()  # the node whose value is in each register
    symbols = [argument.nonzeros() for argument in function.sx_in()]
    for index, expression in enumerate(function.instructions_sx().nonzeros()):
        operation = function.instruction_id(index)
        sources, targets = function.instruction_input(index), function.instruction_output(index)
        if operation == casadi.OP_CONST:
            node = Node(operation, (), (function.instruction_constant(index),), expression)
        elif operation == casadi.OP_INPUT:
            node = Node(operation, (), tuple(sources), symbols[sources[0]][sources[1]])
        else:
            detail = tuple(targets) if operation == casadi.OP_OUTPUT else ()
            node = Node(operation, tuple(holders[source] for source in sources), detail, expression)
        nodes.append(node)
        own = len(nodes) - 1
        if operation == casadi.OP_CALL:
            for place, target in enumerate(targets):
                if target >= 0:
                    holders[target] = len(nodes)
                    nodes.append(Node(RESULT, (own,), (place,), expression.get_output(place)))
        elif operation != casadi.OP_OUTPUT:
            holders[targets[0]] = own
    return nodes
