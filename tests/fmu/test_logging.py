"""What reaches the host's logger, as each version of the standard has it."""

import ctypes

import fmpy
import pytest
from fmpy.fmi1 import FMICallException, printLogMessage
from fmpy.fmi2 import fmi2CallbackFunctions, fmi2CallbackLoggerTYPE
from fmpy.logging import addLoggerProxy

WARNINGS, ERRORS = "logStatusWarning", "logStatusError"
PRINTER = fmi2CallbackLoggerTYPE(printLogMessage)


@pytest.fixture(autouse=True)
def logger_put_back():
    """FMPy sends every instance's messages to the last logger it was given, even a freed one."""
    yield
    addLoggerProxy(ctypes.byref(fmi2CallbackFunctions(logger=PRINTER)))


@pytest.fixture
def instance(built, tmp_path):
    """Gives an instance, and a function that provokes a warning and an error."""

    def instantiate(fmi, logging_on):
        description, messages = fmpy.read_model_description(built(fmi)), []
        fmu = fmpy.instantiate_fmu(
            fmpy.extract(built(fmi), tmp_path),
            description,
            "CoSimulation",
            debug_logging=logging_on,
            logger=lambda *arguments: messages.append(arguments[-1].decode()),
        )
        inputs = (v for v in description.modelVariables if v.causality == "input")
        set_real = fmu.setFloat64 if fmi == 3 else fmu.setReal

        def provoke(variable=None):
            messages.clear()
            set_real([(variable or next(inputs)).valueReference], [1e30])
            with pytest.raises(FMICallException):
                set_real([9999], [0])
            return [WARNINGS if text.startswith("Input") else ERRORS for text in messages]

        return fmu, provoke

    return instantiate


@pytest.mark.parametrize(("fmi", "while_off"), [(1, [WARNINGS, ERRORS]), (2, [ERRORS]), (3, [])])
@pytest.mark.parametrize("starts_on", [False, True])
def test_logging_is_switched_at_instantiation_and_later(instance, fmi, while_off, starts_on):
    fmu, provoke = instance(fmi, starts_on)
    expected = {True: [WARNINGS, ERRORS], False: while_off}
    assert provoke() == expected[starts_on]
    fmu.setDebugLogging(not starts_on, *[[]] * (fmi > 1))
    assert provoke() == expected[not starts_on]
    fmu.reset()
    assert provoke() == expected[not starts_on]


def test_each_category_is_switched_by_itself(instance):
    fmu, provoke = instance(3, False)
    for on, category, expected in [
        (True, "logEvents", []),
        (True, WARNINGS, [WARNINGS]),
        (True, ERRORS, [WARNINGS, ERRORS]),
        (False, WARNINGS, [ERRORS]),
        (False, "logAll", []),
    ]:
        fmu.setDebugLogging(on, [category])
        assert provoke() == expected


def test_a_warning_that_was_not_logged_is_still_due(instance, built):
    fmu, provoke = instance(2, False)
    variables = fmpy.read_model_description(built(2)).modelVariables
    (sun,) = (variable for variable in variables if variable.name == "irradiance")
    provoke(sun)
    fmu.setDebugLogging(True, [WARNINGS])
    assert [provoke(sun), provoke(sun)] == [[WARNINGS, ERRORS], [ERRORS]]


@pytest.mark.parametrize("fmi", [2, 3])
def test_a_failed_instantiation_gives_its_reason_though_logging_is_off(built, tmp_path, fmi):
    description, messages = fmpy.read_model_description(built(fmi)), []
    description.guid = "another"
    with pytest.raises(Exception, match="Failed to instantiate"):
        fmpy.instantiate_fmu(
            fmpy.extract(built(fmi), tmp_path),
            description,
            logger=lambda *arguments: messages.append(arguments[-1].decode()),
        )
    assert messages == ["The modelDescription.xml does not belong to this binary."]
