"""Emits the layer's entry points: two thunks for each function, and one body for each signature.

shim/runtime/routes.h says why there are two, and shim/calls.h has all that a body calls.
"""

from collections.abc import Iterable, Iterator

from generator import command
from generator.model import Function, Registry

# The C types of the result and then of the parameters.
Signature = tuple[str, ...]

# How a C type is kept in a Value: the member, and the function that widens it. The rest are unsigned.
_SIGNED = ("i", "signed_value")
_KEPT_AS = {
    "float": ("f", "float_value"),
    "double": ("d", "double_value"),
    **dict.fromkeys(["char", "int8_t", "int16_t", "int32_t", "int64_t", "intptr_t"], _SIGNED),
}


def _signature(function: Function) -> Signature:
    """A pointer is passed like a handle, which saves many bodies."""
    types = (each.c_type for each in [function.result, *function.parameters])
    return tuple("uintptr_t" if c_type.endswith("*") else c_type for c_type in types)


def _kept_as(c_type: str) -> tuple[str, str]:
    return _KEPT_AS.get(c_type, ("u", "unsigned_value"))


def _names(signature: Signature) -> list[str]:
    return [f"a{index}" for index in range(len(signature) - 1)]


def _declarations(signature: Signature) -> list[str]:
    return [f"{c_type} {name}" for c_type, name in zip(signature[1:], _names(signature))]


def _prototype(number: int, signature: Signature) -> str:
    parameters = [*_declarations(signature), "Route route", "const void *caller"]
    return f"{signature[0]} forward_{number}({', '.join(parameters)})"


def _body(number: int, signature: Signature) -> Iterator[str]:
    result, *types = signature
    names = _names(signature)
    values = ", ".join(f"{_kept_as(c_type)[1]}({name})" for c_type, name in zip(types, names))
    forward = f"(({result} (*)({', '.join(types) or 'void'}))destination)({', '.join(names)})"
    member, widen = _kept_as(result)
    is_void = result == "void"
    short_way = (f"call_enter(route, caller); {'' if is_void else f'{result} result = '}{forward}; call_leave(); "
                 f"return{'' if is_void else ' result'};")
    yield f"{_prototype(number, signature)} {{"
    yield "    DriverFunction destination = call_shortcut(route);"
    yield f"    if (destination) {{ {short_way} }}"
    yield f"    const Value args[] = {{{values or '{0}'}}};"
    if is_void:
        yield f"    if ((destination = call_routine(route, args))) {{ {short_way} }}"
    yield "    Pending pending;"
    yield "    destination = call_begin(&pending, args, route, caller);"
    if is_void:
        yield f"    do {forward}; while (call_end(&pending, unsigned_value(0)));"
    else:
        yield f"    while (call_end(&pending, {widen}({forward}))) continue;"
        yield f"    return pending.call.result.{member};"
    yield "}"


def _thunks(registry: Registry, numbers: dict[Signature, int]) -> Iterator[str]:
    yield '#include "shim/runtime/routes.h"'
    yield from (f"{_prototype(number, signature)};" for signature, number in numbers.items())
    rows = []
    for function in registry.functions:
        signature = _signature(function)
        parameters = ", ".join(_declarations(signature)) or "void"
        keyword = "" if signature[0] == "void" else "return "
        for linkage, name, route in [("EXPORT", function.name, f"2 * FN_{function.name}"),
                                     ("static", f"other_{function.name}", f"2 * FN_{function.name} + 1")]:
            arguments = ", ".join([*_names(signature), route, "__builtin_return_address(0)"])
            yield (f"{linkage} {signature[0]} {name}({parameters}) "
                   f"{{ {keyword}forward_{numbers[signature]}({arguments}); }}")
            rows.append(f"    [{route}] = (DriverFunction){name},")
        # With a size, the loader would complain of, and copy, code that displaces a library's variable.
        yield f'__asm__(".size {function.name}, 0");'
    yield "const DriverFunction route_entries[ROUTE_COUNT] = {"
    yield from rows
    yield "};"


def _bodies(numbers: dict[Signature, int]) -> Iterator[str]:
    yield '#include "shim/calls.h"'
    for signature, number in numbers.items():
        yield from _body(number, signature)


def emit(registry: Registry) -> dict[str, Iterable[str]]:
    signatures = sorted({_signature(function) for function in registry.functions})
    numbers = {signature: number for number, signature in enumerate(signatures)}
    return {"wrapper_thunks.c": _thunks(registry, numbers), "wrapper_bodies.c": _bodies(numbers)}


if __name__ == "__main__":
    command.run(emit)
