"""The key of a design that holds a neural network."""

from dataclasses import dataclass

from solarchimney_fmu.contract.declarations import SettingError, Structural
from solarchimney_fmu.neural_networks.feedforward import NeuralNetwork, from_data


@dataclass(eq=False)
class NeuralNetworkKey(Structural):
    """In a design file it is a path, and the reader puts that file's content in its place."""

    description: str
    default: None = None

    def checked(self, value: object) -> NeuralNetwork:
        try:
            return value if isinstance(value, NeuralNetwork) else from_data(value)
        except ValueError as error:
            raise SettingError(self.name, f"cannot be used, as {error}") from None
