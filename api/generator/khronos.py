"""Reads gl.xml and glx.xml."""

import re
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from .model import Availability, Enum, Function, Parameter, Registry, parse_parameter


def _typedefs(root: Element) -> dict[str, str]:
    """What each type that is no pointer is another name for."""
    texts = ("".join(element.itertext()) for element in root.findall("types/type"))
    return {match[2]: match[1] for text in texts if (match := re.fullmatch(r"typedef ([\w ]+) (\w+);", text))}


def _group(name: str) -> str:
    """A group's name becomes part of a C identifier."""
    return re.sub(r"\W", "_", name.strip(), flags=re.ASCII)


def _parameter(element: Element, typedefs: dict[str, str]) -> Parameter:
    name = element.findtext("name", "")
    before, _, after = "".join(element.itertext()).rpartition(name)
    parameter = parse_parameter(name, before + "*" * after.count("["), typedefs)
    if parameter.type == "UINT8" and (element.tag == "proto" or name == "procName"):
        parameter.type = "CHAR"  # glGetString and glXGetProcAddress spell their strings with GLubyte
    parameter.group = _group(element.get("group", ""))
    parameter.length = element.get("len", "")
    parameter.object_class = element.get("class", "")
    return parameter


def _function(command: Element, api: str, typedefs: dict[str, str]) -> Function:
    result = _parameter(command.findall("proto")[0], typedefs)
    name, result.name = result.name, "result"
    alias = next((alias.attrib["name"] for alias in command.findall("alias")), "")
    return Function(name, api, result, [_parameter(each, typedefs) for each in command.findall("param")], alias)


def _enum(element: Element, api: str) -> Enum:
    groups = [_group(group) for group in element.get("group", "").split(",") if group]
    return Enum(element.attrib["name"], api, int(element.attrib["value"], 0), groups)


def _members(block: Element, known: dict[str, Availability]) -> list[Availability]:
    return [known[member.attrib["name"]] for member in block if member.get("name") in known]


def _apply_feature(feature: Element, known: dict[str, Availability]) -> None:
    api = feature.attrib["api"]
    version = int(feature.attrib["number"].replace(".", ""))
    for block in feature.findall("require"):
        profile = block.get("profile")
        for member in _members(block, known):
            if api in ("gles1", "gles2"):
                setattr(member, api, getattr(member, api) or version)
            elif api == "gl":
                member.gl = member.gl or version
                if profile != "compatibility":
                    member.core = member.core or version
    for block in feature.findall("remove"):
        for member in _members(block, known):
            member.core = 0


def read_xml(path: Path, api: str) -> Registry:
    root = ElementTree.parse(path).getroot()
    typedefs = _typedefs(root)
    functions = [_function(command, api, typedefs) for command in root.findall("commands/command")]
    enums: dict[str, Enum] = {}
    for element in root.findall("enums/enum"):
        # GLX_EXTENSION_NAME is a string. GL_ACTIVE_PROGRAM_EXT has two values, of which the first stays.
        if not element.attrib["value"].startswith('"'):
            enums.setdefault(element.attrib["name"], _enum(element, api))

    known = {function.name: function.availability for function in functions}
    known.update((name, enum.availability) for name, enum in enums.items())
    for feature in root.findall("feature"):
        _apply_feature(feature, known)
    extensions = root.findall("extensions/extension") if api == "GL" else []
    for extension in extensions:
        name = extension.attrib["name"]
        for block in extension.findall("require"):
            for member in _members(block, known):
                if name not in member.extensions:
                    member.extensions.append(name)
    apis = {each.attrib["name"]: each.get("supported", "").split("|") for each in extensions}
    vendors = {each.attrib["name"].split("_")[1] for each in root.findall("extensions/extension")}
    return Registry(functions, list(enums.values()), list(apis), vendors, apis)
