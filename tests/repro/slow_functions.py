"""Whatever the types of a function's parameters, its reproducer is valid C."""

from pathlib import Path

import harness
from reproducing import call, calls, write_trace


def argument(parameter):
    if not parameter.indirection:
        return 1
    if parameter.type == "CHAR":
        return "a" if parameter.indirection == 1 else ["a"]
    return None if parameter.indirection == 2 or parameter.type in ("VOID", "HANDLE") else [1]


def one_function_for_each_type():
    """For each C type of a parameter, one function that libGL declares and one that is looked up."""
    chosen = {(bool(function.availability.gl), parameter.declared): function
              for function in calls.FUNCTIONS.values() if function.api == "GL"
              for parameter in [function.result, *function.parameters]}
    return list({function.name: function for function in chosen.values()}.values())


def test_each_type_of_parameter_is_written_as_valid_c():
    functions = one_function_for_each_type()
    write_trace(*(call(each.name, **{one.name: argument(one) for one in each.parameters}) for each in functions))
    for number, function in enumerate(functions, 1):
        made = harness.glvet("repro", "t.jsonl", "--call", number, "-o", f"{function.name}.c")
        assert made.returncode == 0, made.stderr
    built = harness.run("gcc", "-Wall", "-Werror", "-fsyntax-only", *Path().glob("*.c"))
    assert built.returncode == 0, built.stderr
