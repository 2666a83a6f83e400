"""Emits the types of the driver's functions, and the invokers that call them with a record's arguments."""

from collections.abc import Iterable, Iterator

from generator import command
from generator.model import Function, Parameter, Registry


def _c_type(parameter: Parameter) -> str:
    return "void *" if parameter.is_output else parameter.c_type


def _member(parameter: Parameter) -> str:
    """The member of `Value` (api/call.h) that holds a parameter."""
    return {"float": "f", "double": "d"}.get(parameter.c_type, "u")


def _argument(parameter: Parameter, index: int) -> str:
    cast = "(void *)(uintptr_t)" if parameter.indirection else f"({parameter.c_type})"
    return f"{cast}args[{index}].{_member(parameter)}"


def _signatures(registry: Registry) -> Iterator[str]:
    yield "#pragma once"
    yield "#include <stdint.h>"
    for function in registry.functions:
        parameters = ", ".join(map(_c_type, function.parameters)) or "void"
        yield f"typedef {_c_type(function.result)} (*Signature_{function.name})({parameters});"


def _invoker(function: Function) -> Iterator[str]:
    arguments = ", ".join(_argument(each, index) for index, each in enumerate(function.parameters))
    call = f"((Signature_{function.name})function)({arguments})"
    result = function.result
    yield f"static Value like_{function.name}(DriverFunction function, const Value *args)"
    yield "{"
    yield "    (void)args;"
    if result.c_type == "void":
        yield f"    {call};"
        yield "    return (Value){0};"
    else:
        yield f"    return (Value){{.{_member(result)} = {'(uintptr_t)' * bool(result.indirection)}{call}}};"
    yield "}"


def _invokers(registry: Registry) -> Iterator[str]:
    """Functions whose arguments are passed alike have one invoker, named for the first of them."""
    first_of_shape: dict[tuple[str, ...], Function] = {}
    models = {
        function.name: first_of_shape.setdefault(
            tuple(each.c_type for each in [function.result, *function.parameters]), function)
        for function in registry.functions if function.api == "GL"
    }
    yield '#include "tools/replay/driver.h"'
    for function in first_of_shape.values():
        yield from _invoker(function)
    yield "const Invoker invokers[FUNCTION_COUNT] = {"
    yield from (f"    [FN_{name}] = like_{model.name}," for name, model in models.items())
    yield "};"


def emit(registry: Registry) -> dict[str, Iterable[str]]:
    return {"signatures.h": _signatures(registry), "invokers.c": _invokers(registry)}


if __name__ == "__main__":
    command.run(emit)
