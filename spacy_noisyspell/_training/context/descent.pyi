import numpy as np

from ..._kernels.lexicon import Lexicon

def read_examples(
    lexicon: Lexicon, windows: np.ndarray, stems: np.ndarray
) -> tuple[np.ndarray, np.ndarray]: ...
def number_cues(cues: np.ndarray, kept: np.ndarray) -> np.ndarray: ...
def fit_logistic(
    cues: np.ndarray,
    starts: np.ndarray,
    labels: np.ndarray,
    n_cues: int,
    epochs: float,
    rate: float,
    l1: float,
    l2: float,
) -> tuple[np.ndarray, np.ndarray]: ...
def fit_vectors(
    stream: np.ndarray,
    chances: np.ndarray,
    noise: np.ndarray,
    inputs: np.ndarray,
    outputs: np.ndarray,
    places: np.ndarray,
    biases: np.ndarray,
    rate: float,
    seed: int,
) -> None: ...
