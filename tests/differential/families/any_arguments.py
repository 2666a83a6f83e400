"""Draws the arguments of any function from the registry, so that a sweep shares no list with the rules."""

import functools

from calls import FUNCTIONS, MEMORY, REGISTRY

STANDARD = [enum for enum in REGISTRY.enums if enum.value < 0x10000
            and (enum.availability.gl or enum.availability.gles1 or enum.availability.gles2)]
ANY_ENUM = sorted({enum.value for enum in STANDARD})
NUMBERS = [0, 0, 1, 1, 1, 2, 3, 4, 8, 16, 31, 90, 128, 129, 180, -1]


@functools.cache
def members(*groups):
    return sorted({enum.value for enum in STANDARD if not set(groups).isdisjoint(enum.groups)})


def draw_enum(gl, candidates):
    return gl.mostly(gl.random.choice(candidates or ANY_ENUM), ANY_ENUM, 0.9)


def draw_number(gl, parameter):
    number = gl.random.choice(NUMBERS)
    return number << 16 if "GLfixed" in parameter.declared else abs(number) if "UINT" in parameter.type else number


def draw(gl, parameter, given):
    """`given` is a list of enums, a function that draws a value, or None."""
    if parameter.is_output:
        return MEMORY
    if callable(given):
        value = given()
    elif given or parameter.type == "ENUM":
        value = draw_enum(gl, given or members(parameter.group))
    else:
        value = draw_number(gl, parameter)
    return [value] * 64 if parameter.indirection and value != MEMORY else value


def call_any(gl, names, **given):
    """Calls one of the functions, if the context has it. A keyword is for the parameter of that name or its plural."""
    function = gl.spell(gl.random.choice(names.split()))
    if function:
        function(*(draw(gl, each, given.get(each.name, given.get(each.name.removesuffix("s"))))
                   for each in FUNCTIONS[function.args[0]].parameters))
