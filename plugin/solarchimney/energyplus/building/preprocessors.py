"""Text that is meant for one of EnergyPlus's preprocessors, and which one to run."""

import re

MACRO = re.compile(r"(?im)^[ \t]*##(include|fileprefix|includesilent|if|ifn?def|def1?|set1)\b")
#: A surface or another object that takes its ground temperatures from a preprocessor.
GROUND_RESULT = re.compile(
    r"(?i)Ground(Slab|Basement)Preprocessor|surfPropOthSdCoef(Slab|Basement)"
)

RUN_EPMACRO = (
    "this is a macro, which EPMacro must expand first. Run the model once with `energyplus "
    "--epmacro` of a full installation, or in EP-Launch, and use the .epmidf file that this writes."
)
RUN_PARAMETRIC = (
    "Run EnergyPlus's ParametricPreprocessor on the model first, as EP-Launch does, and use one "
    "of the files that it writes."
)
RUN_GROUND = (
    "Run the model once in EP-Launch, which calls ExpandObjects and then the Slab and Basement "
    "preprocessors, and use the .expidf file that this writes."
)
