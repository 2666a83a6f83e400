"""Which parameters name GL objects."""

from .model import Function, Parameter


def object_kind(function: Function, parameter: Parameter) -> str:
    """The member of `ObjectKind` (api/objects.h) for a parameter or result, without its prefix."""
    return parameter.object_class.upper().replace(" ", "_") or "NONE"
