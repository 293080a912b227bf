"""Describes the interface of the installed trawlplan, and says what of a frozen description it has lost.

The interface has four parts: exported names, the classes that those return, commands and routes.
"""

import dis
import inspect
import re
import sys
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import cached_property
from importlib import import_module
from importlib.util import find_spec
from typing import ForwardRef, NamedTuple, get_args

from typer.main import get_command

FOLDERS = "language", "model", "data", "solvers", "studies", "reports", "web", "cli"
CALL = ""
"""The member that stands for calling the function or the class itself."""
UNPACKING = "*"
"""The member that lists a named tuple's fields, in order."""
OPAQUE = {"reports.Document.study", "reports.Document.sections"}
"""These members stay, but the sections that they hold are the reports' working parts, and may change."""


class Parameter(NamedTuple):
    name: str
    keyword_only: bool
    required: bool


def _has_folder(folder):
    return find_spec(f"trawlplan.{folder}") is not None


def exports():
    """Return every exported object, by a name such as ``model.Case``."""
    modules = {folder: import_module(f"trawlplan.{folder}") for folder in FOLDERS if _has_folder(folder)}
    return {f"{folder}.{name}": getattr(module, name) for folder, module in modules.items() for name in module.__all__}


def _parameters(function):
    parameters = []
    for parameter in inspect.signature(function).parameters.values():
        is_variadic = parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
        keyword_only = parameter.kind in (parameter.KEYWORD_ONLY, parameter.VAR_KEYWORD)
        required = parameter.default is parameter.empty and not is_variadic
        parameters.append(Parameter(parameter.name, keyword_only, required))
    return parameters


def _member_names(cls):
    """List the public fields, methods and properties of a class, and the attributes that its ``__init__`` sets."""
    names = [field.name for field in fields(cls)] if is_dataclass(cls) else []
    built_in = tuple if issubclass(cls, tuple) else Exception
    names += [name for name in dir(cls) if not hasattr(built_in, name)]
    for base in cls.__mro__:
        if inspect.isfunction(base.__init__):
            names += [step.argval for step in dis.get_instructions(base.__init__) if step.opname == "STORE_ATTR"]
    return [name for name in dict.fromkeys(names) if not name.startswith("_")]


def describe_class(cls):
    """Map each member to its parameters, or to None if it is a plain value."""
    if issubclass(cls, Enum):
        return {f"{member.name}={member.value}": None for member in cls}
    members = {}
    for name in _member_names(cls):
        member = getattr(cls, name, None)
        members[name] = _parameters(member) if inspect.isfunction(member) or inspect.ismethod(member) else None
    if issubclass(cls, tuple):
        members[UNPACKING] = list(cls._fields)
    return members


def describe_export(export):
    if inspect.isclass(export):
        if issubclass(export, Enum | Warning):  # these are made by Python's constructors, not by ours
            return describe_class(export)
        return {CALL: _parameters(export)} | describe_class(export)
    if inspect.isfunction(export):
        return {CALL: _parameters(export)}
    return {}


def _classes_in(annotation, module):
    """List trawlplan's classes in an annotation, however deep. Quoted names are looked up in ``module``."""
    if isinstance(annotation, ForwardRef):
        annotation = annotation.__forward_arg__
    if isinstance(annotation, str):
        parts = [getattr(sys.modules[module], word, None) for word in re.findall(r"\w+", annotation)]
    else:
        parts = get_args(annotation)
    if not parts and inspect.isclass(annotation) and annotation.__module__.startswith("trawlplan."):
        return [] if annotation.__name__.startswith("_") else [annotation]
    return [cls for part in parts for cls in _classes_in(part, module)]


def _returned_by(function):
    return _classes_in(inspect.signature(function).return_annotation, function.__module__)


def _given_by_member(cls, name):
    """List the classes that a field holds, or that a method or a property returns."""
    for base in cls.__mro__:
        annotations = inspect.get_annotations(base)
        if name in annotations:
            return _classes_in(annotations[name], base.__module__)
    member = getattr(cls, name, None)
    if isinstance(member, property):
        member = member.fget
    elif isinstance(member, cached_property):
        member = member.func
    return _returned_by(member) if inspect.isfunction(member) or inspect.ismethod(member) else []


def classes_at(path):
    """List the classes that a program meets at a path such as ``studies.fleet.curve``, whatever they are called."""
    folder, name, *members = path.split(".")
    export = getattr(import_module(f"trawlplan.{folder}"), name, None)
    classes = _returned_by(export) if inspect.isfunction(export) else _classes_in(export, f"trawlplan.{folder}")
    for member in members:
        classes = [inner for cls in classes for inner in _given_by_member(cls, member)]
    return classes


def _describe_returned():
    """Describe each class that is not exported but can be reached, under the shortest path to it and its name."""
    exported = exports()
    paths, visited, described = list(exported), set(), {}
    for path in paths:  # the list grows as members are met
        for cls in classes_at(path):
            is_exported = cls in exported.values()
            if cls in visited or (is_exported and exported.get(path) is not cls):
                continue
            visited.add(cls)
            if not is_exported:
                described[f"{path} {cls.__name__}"] = describe_class(cls)
            paths += [f"{path}.{name}" for name in _member_names(cls) if f"{path}.{name}" not in OPAQUE]
    return described


def _describe_command(command):
    """Describe what a command takes. A flag is known by its spelling, and an argument by its place."""
    arguments = [parameter for parameter in command.params if parameter.param_type_name == "argument"]
    described = {}
    for parameter in command.params:
        if parameter in arguments:
            spellings = [f"argument {arguments.index(parameter) + 1}"]
            values = parameter.nargs
        else:
            spellings = [*parameter.opts, *parameter.secondary_opts]
            values = 0 if parameter.is_flag else parameter.nargs
        choices = [str(choice) for choice in parameter.type_descriptor.choices or ()]
        for spelling in spellings:
            described[spelling] = {"required": parameter.required, "values": values, "choices": choices}
    return described


def describe_commands():
    program = get_command(import_module("trawlplan.cli.app").app)
    commands = {f"trawlplan {name}": command for name, command in program.commands.items()}
    return {name: _describe_command(command) for name, command in ({"trawlplan": program} | commands).items()}


def describe_routes():
    """Map each address of the workbench to its HTTP methods."""
    if not _has_folder("web"):
        return {}
    application = import_module("trawlplan.web.routes").application(None)  # no request is made, so no state is needed
    return {route.path: sorted(route.methods) for route in application.routes}


def describe():
    return {
        "names": {name: describe_export(export) for name, export in exports().items()},
        "returned": _describe_returned(),
        "commands": describe_commands(),
        "routes": describe_routes(),
    }


def _call_breaks(released, current):
    """Say why a call that bound to the released parameters might not bind to the current ones."""
    released = [Parameter(*parameter) for parameter in released]
    released_order = [parameter.name for parameter in released if not parameter.keyword_only]
    current_order = [parameter.name for parameter in current if not parameter.keyword_only]
    if current_order[: len(released_order)] != released_order:
        yield "takes other positional parameters"
    current_names = {parameter.name for parameter in current}
    for parameter in released:
        if parameter.name not in current_names:
            yield f"has lost {parameter.name}"
    required_before = {parameter.name for parameter in released if parameter.required}
    for parameter in current:
        if parameter.required and parameter.name not in required_before:
            yield f"now requires {parameter.name}"


def member_breaks(released, current):
    """List what would break a program that uses the released members of a function or a class."""
    breaks = []
    for name, parameters in released.items():
        if name not in current:
            breaks.append(f"{name or 'the call'} is gone")
        elif name == UNPACKING:
            if current[name] != parameters:
                breaks.append("it unpacks differently")
        elif (parameters is None) != (current[name] is None):
            breaks.append(f"{name} has changed between a value and a method")
        elif parameters is not None:
            breaks += [f"{name or 'the call'} {reason}" for reason in _call_breaks(parameters, current[name])]
    return breaks


def name_breaks(name, released):
    exported = exports()
    if name not in exported:
        return ["it is no longer exported"]
    return member_breaks(released, describe_export(exported[name]))


def returned_breaks(path_and_name, released):
    """The class may be renamed or moved, as long as one at the same path has the released members."""
    path, _class_name = path_and_name.split()
    breaks_by_class = [member_breaks(released, describe_class(cls)) for cls in classes_at(path)]
    return min(breaks_by_class, key=len, default=["no class is annotated there"])


def command_breaks(name, released, commands):
    if name not in commands:
        return ["the command is gone"]
    current = commands[name]
    breaks = []
    for spelling, before in released.items():
        if spelling not in current:
            breaks.append(f"{spelling} is gone")
            continue
        now = current[spelling]
        if now["values"] != before["values"]:
            breaks.append(f"{spelling} takes another number of values")
        if now["choices"] and not (before["choices"] and set(before["choices"]) <= set(now["choices"])):
            breaks.append(f"{spelling} has fewer choices")
    for spelling, now in current.items():
        was_required = spelling in released and released[spelling]["required"]
        if now["required"] and not was_required:
            breaks.append(f"{spelling} is now required")
    return breaks


def route_breaks(path, released_methods, routes):
    return [f"{method} is gone" for method in released_methods if method not in routes.get(path, ())]
