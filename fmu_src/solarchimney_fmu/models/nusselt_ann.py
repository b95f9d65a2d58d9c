"""The 5-10-1 neural network of Ghritlahre and Prasad (2018), as far as it can be reconstructed."""

from solarchimney_fmu.contract.declarations import HeldInput, Output
from solarchimney_fmu.contract.model import EXTRAPOLATING, Model
from solarchimney_fmu.neural_networks import ribbed_duct


class NusseltAnn(Model):
    """Reconstruction of a published neural network for the Nusselt number of a ribbed duct."""

    kind = "nusselt_ann"
    known_error = (
        "This is a reconstruction of a misprinted table, with a scale that is inferred. It has "
        "not been compared with the measurements behind it, which are not published."
    )

    rough_sides = HeldInput(1, "1", 0, 4, "Number of duct walls with ribs; trained on 1 and 3")
    rib_pitch = HeldInput(10, "1", 1, 100, "Ribs' spacing over their height; trained from 10 to 20")
    rib_height = HeldInput(
        0.02, "1", 0, 0.5, "Ribs' height over the hydraulic diameter; trained from 0.0135 to 0.0247"
    )
    reynolds_number = HeldInput(
        9000, "1", 0, 1e7, "Reynolds number of the duct; trained from 5000 to 13000"
    )
    nusselt_number = Output("1", "Mean Nusselt number at the absorber")

    def equations(self) -> None:
        features = [self.rough_sides, self.rib_pitch, self.rib_height, self.reynolds_number]
        (self.nusselt_number,) = ribbed_duct.NETWORK.symbolic(features)
        self.status = EXTRAPOLATING * ribbed_duct.NETWORK.is_outside(features)
