"""The 5-10-1 neural network of Ghritlahre and Prasad (2018) for a Nusselt number, reconstructed.

Their Table 2 is unusable as printed. It works with its rows "bias in hidden layer" and "weights
in output layer" swapped, and with the inputs in the order below. The paper prints neither the
scale of the rib's height in millimetres, which is taken to follow the relative height, nor that of
the output, which is inferred from Prasad and Saini's correlation.
"""

import numpy as np

from solarchimney_fmu.neural_networks.feedforward import Layer, NeuralNetwork, Range

# Columns: rough sides, pitch, relative height, height, Reynolds number.
_HIDDEN_WEIGHTS = np.array(
    [
        [0.65618, -0.89021, 0.84696, -1.6812, -1.4096],
        [-0.70401, -1.4405, 0.69134, 0.58176, 0.30708],
        [0.65981, -0.60021, 1.0108, 0.36469, 0.41573],
        [0.32211, -0.56324, -0.18347, 1.9383, 0.36529],
        [-1.13, 0.84884, 1.3169, -0.17833, 1.3306],
        [-0.29873, -0.92699, 0.76975, -1.2988, -2.1738],
        [-0.29012, 0.61285, -1.3027, 0.49732, -0.90957],
        [-2.6822, -0.30841, -0.41506, -0.69711, -0.8305],
        [0.9532, 0.80315, -1.1263, -1.6392, 2.3302],
        [0.49385, 0.9229, 0.79524, -0.23192, 3.0614],
    ]
)
_HIDDEN_BIASES = [
    -2.747,
    2.2327,
    -2.2165,
    -2.8423,
    0.3216,
    0.5997,
    0.22509,
    -0.7262,
    0.87458,
    -1.2169,
]
_OUTPUT_WEIGHTS = [
    -0.2041,
    0.1129,
    -0.4623,
    1.1654,
    -0.0182,
    -0.6191,
    -0.3746,
    -0.1272,
    0.2569,
    -0.4994,
]
_OUTPUT_BIAS = 0.21892
# The two heights have the same scaled value, so one input feeds both columns.
_FEEDS = np.eye(4)[:, [0, 1, 2, 2, 3]]

NETWORK = NeuralNetwork(
    inputs=[
        Range("rough_sides", 1, 3),
        Range("rib_pitch", 10, 20),
        Range("rib_height", 0.0135, 0.0247),
        Range("reynolds_number", 5000, 13000),
    ],
    outputs=[Range("nusselt_number", 22.5, 75.7)],
    layers=[
        Layer(_FEEDS @ _HIDDEN_WEIGHTS.T, np.array(_HIDDEN_BIASES), "tanh"),
        Layer(np.array([_OUTPUT_WEIGHTS]).T, np.array([_OUTPUT_BIAS]), "linear"),
    ],
    about={"source": "A reconstruction of Table 2 of Ghritlahre and Prasad (2018)"},
)
