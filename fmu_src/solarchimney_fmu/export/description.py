"""modelDescription.xml for each FMI version, and FMI 3.0's buildDescription.xml."""

import math
from collections.abc import Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from solarchimney_fmu import __version__
from solarchimney_fmu.contract.system import Role, System, Variable
from solarchimney_fmu.contract.units import UNITS
from solarchimney_fmu.export import dependencies

_SETTABLE = (Role.PARAMETER, Role.INPUT)
_CAUSALITIES = {Role.PARAMETER: "parameter", Role.INPUT: "input", Role.OUTPUT: "output"}


class Identity(NamedTuple):
    """What one FMU is called."""

    name: str
    identifier: str  # in C, and of the library's file
    token: str  # ties the XML to the binary
    c_files: Sequence[str]  # none in a Python FMU


def model_description(system: System, identity: Identity, fmi: int) -> bytes:
    root = Element("fmiModelDescription")
    _set(
        root,
        fmiVersion=f"{fmi}.0",
        modelName=identity.name,
        description=system.description,
        generationTool=f"solarchimney {__version__}",
        variableNamingConvention="structured",
    )
    {1: _fmi1, 2: _fmi2, 3: _fmi3}[fmi](root, system, identity)
    return _serialised(root)


def build_description(identity: Identity) -> bytes:
    root = _set(Element("fmiBuildDescription"), fmiVersion="3.0")
    configuration = _add(root, "BuildConfiguration", modelIdentifier=identity.identifier)
    _add_sources(_add(configuration, "SourceFileSet", language="C99"), "SourceFile", identity)
    return _serialised(root)


def _fmi1(root: Element, system: System, identity: Identity) -> None:
    _set(
        root,
        modelIdentifier=identity.identifier,
        guid=identity.token,
        numberOfContinuousStates=0,  # none that a co-simulation host has to integrate
        numberOfEventIndicators=0,
    )
    running = dependencies.while_running(system)
    variables = _add(root, "ModelVariables")
    for reference, variable in enumerate(system.variables):
        if variable.role is Role.RATE:
            continue
        is_port = variable.role in (Role.INPUT, Role.OUTPUT)
        scalar = _add(
            variables,
            "ScalarVariable",
            **_naming(variable, reference),
            variability="parameter" if variable.role is Role.PARAMETER else "continuous",
            causality=variable.role.value if is_port else "internal",
        )
        _add(scalar, "Real", **_quantity(variable))
        if variable.role is Role.OUTPUT:
            direct = _add(scalar, "DirectDependency")
            for known in (system.variables[index] for index in running[reference]):
                if known.role is Role.INPUT:
                    _add(direct, "Name").text = known.name
    _add(
        _add(_add(root, "Implementation"), "CoSimulation_StandAlone"),
        "Capabilities",
        canHandleVariableCommunicationStepSize=True,
        canHandleEvents=True,
        canNotUseMemoryManagementFunctions=True,
    )


def _fmi2(root: Element, system: System, identity: Identity) -> None:
    _set(root, guid=identity.token, numberOfEventIndicators=0)
    interfaces = {"CoSimulation": "canHandleVariableCommunicationStepSize"}
    if is_native := bool(identity.c_files):
        interfaces = {"ModelExchange": "completedIntegratorStepNotNeeded"} | interfaces
    for interface, own in interfaces.items():
        element = _add(
            root,
            interface,
            modelIdentifier=identity.identifier,
            canNotUseMemoryManagementFunctions=True,
            canGetAndSetFMUstate=True,
            canSerializeFMUstate=True,
            providesDirectionalDerivative=is_native,
            **{own: True},
        )
        if is_native:
            _add_sources(_add(element, "SourceFiles"), "File", identity)
    _add_units_and_defaults(root, system)

    # FMI 2.0 points at variables by their position, counted from 1.
    variables = _add(root, "ModelVariables")
    for reference, variable in enumerate(system.variables):
        scalar = _add(variables, "ScalarVariable", **_naming(variable, reference), **_use(variable))
        real = _add(scalar, "Real", **_quantity(variable))
        if variable.role is Role.RATE:
            _set(real, derivative=reference - system.x.numel() + 1)
    structure = _add(root, "ModelStructure")
    groups = ("Outputs", "Derivatives", "InitialUnknowns")
    for group, unknowns in zip(groups, _structure(system), strict=True):
        if unknowns:
            element = _add(structure, group)
            for unknown, knowns in unknowns.items():
                _add(element, "Unknown", index=unknown + 1, dependencies=[k + 1 for k in knowns])


def _fmi3(root: Element, system: System, identity: Identity) -> None:
    _set(root, instantiationToken=identity.token)
    _add(
        root,
        "CoSimulation",
        modelIdentifier=identity.identifier,
        canHandleVariableCommunicationStepSize=True,
        canGetAndSetFMUState=True,
        canSerializeFMUState=True,
        providesDirectionalDerivatives=True,
    )
    _add_units_and_defaults(root, system)

    variables = _add(root, "ModelVariables")
    for reference, variable in enumerate(system.variables):
        attributes = _naming(variable, reference) | _use(variable) | _quantity(variable)
        element = _add(variables, "Float64", **attributes)
        if variable.role is Role.RATE:
            _set(element, derivative=reference - system.x.numel())
    _add(
        variables,
        "Float64",
        name="time",
        valueReference=len(system.variables),
        description="The host's time",
        causality="independent",
        variability="continuous",
        unit="s",
    )
    structure = _add(root, "ModelStructure")
    tags = ("Output", "ContinuousStateDerivative", "InitialUnknown")
    for tag, unknowns in zip(tags, _structure(system), strict=True):
        for unknown, knowns in unknowns.items():
            _add(structure, tag, valueReference=unknown, dependencies=knowns)


def _structure(system: System) -> list[dict[int, list[int]]]:
    """The dependencies of the outputs, of the rates, and of all that is unknown at the start."""
    running = dependencies.while_running(system)
    outputs, rates = (
        {reference: running[reference] for reference in system.references(role)}
        for role in (Role.OUTPUT, Role.RATE)
    )
    return [outputs, rates, dependencies.at_start(system)]


def _naming(variable: Variable, reference: int) -> dict[str, object]:
    return {"name": variable.name, "valueReference": reference, "description": variable.description}


def _use(variable: Variable) -> dict[str, object]:
    use: dict[str, object] = {
        "causality": _CAUSALITIES.get(variable.role, "local"),
        "variability": "fixed" if variable.role is Role.PARAMETER else "continuous",
    }
    if variable.role not in _SETTABLE:
        use["initial"] = "calculated"
    return use


def _quantity(variable: Variable) -> dict[str, object]:
    quantity: dict[str, object] = {"unit": variable.unit}
    limits = {"min": variable.minimum, "max": variable.maximum}
    quantity |= {key: float(limit) for key, limit in limits.items() if math.isfinite(limit)}
    if variable.role in _SETTABLE:
        quantity["start"] = float(variable.start)
    if variable.role is Role.STATE:
        quantity["nominal"] = float(variable.nominal)
    return quantity


def _add_units_and_defaults(root: Element, system: System) -> None:
    definitions = _add(root, "UnitDefinitions")
    for unit in sorted({variable.unit for variable in system.variables} | {"s"}):
        _add(_add(definitions, "Unit", name=unit), "BaseUnit", **UNITS[unit])
    categories = _add(root, "LogCategories")
    for category in ("logStatusWarning", "logStatusError"):
        _add(categories, "Category", name=category)
    _add(root, "DefaultExperiment", startTime=0, stopTime=86400, stepSize=600)


def _add_sources(parent: Element, tag: str, identity: Identity) -> None:
    for file in identity.c_files:
        _add(parent, tag, name=file)


def _add(parent: Element, tag: str, **attributes: object) -> Element:
    return _set(SubElement(parent, tag), **attributes)


def _set(element: Element, **attributes: object) -> Element:
    for key, value in attributes.items():
        if isinstance(value, bool):
            value = str(value).lower()
        element.set(key, " ".join(map(str, value)) if isinstance(value, list) else str(value))
    return element


def _serialised(root: Element) -> bytes:
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n'.encode()
