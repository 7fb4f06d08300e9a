"""A Llama model as an ONNX graph that scores trees of tokens.

Each token's values are rounded to 8 bits by a scale of its own, and the products are of integers.
So a text's score is the same whatever else is in its batch.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
import onnxruntime
from onnx import TensorProto, helper, numpy_helper

from .start import StartToken
from .weights import BLOCK, ROTATION, Layer, Matrix, Sizes

_CONTRIBUTED = "com.microsoft"
_INPUTS = {
    "embedded": TensorProto.FLOAT,  # [batch, token, width]
    "positions": TensorProto.INT64,  # [batch, token]
    "mask": TensorProto.FLOAT,  # [batch, 1, 1, token, token], added to the attention
    "rows": TensorProto.INT64,  # the tokens, counted through the batch, that predict some other
    "targets": TensorProto.INT64,  # [n, 2]: an index into those, and the token that follows
}


def build_session(sizes: Sizes, layers: Iterable[Layer], output: Matrix, start: StartToken) -> Any:
    """Its one output is the log probability of each target."""
    graph, state = _Graph(sizes), "embedded"
    for layer, exact in zip(layers, start.queries_keys_values, strict=True):
        joined = graph.project(graph.normalised(state), layer.queries_keys_values)
        attended = graph.attend(graph.starting_with(exact, joined))
        state = graph.op("Add", state, graph.project(attended, layer.attended))
        gated = graph.gate(graph.project(graph.normalised(state), layer.gates_values))
        state = graph.op("Add", state, graph.project(gated, layer.mixed))
    state = graph.reshaped(graph.starting_with(start.state, state), -1, sizes.width)
    state = graph.op("Gather", state, "rows")
    scores = graph.op("LogSoftmax", graph.project(graph.normalised(state), output))
    return graph.session(graph.op("GatherND", scores, "targets"))


class _Graph:
    def __init__(self, sizes: Sizes) -> None:
        self._sizes = sizes
        self._nodes: list[Any] = []
        self._constants: dict[bytes, Any] = {}
        self._weights: dict[str, np.ndarray] = {}  # kept out of the graph, which 2 GB would break
        speeds = sizes.rope_base ** -(np.arange(0, sizes.head, 2) / sizes.head)
        angles = np.outer(np.arange(sizes.longest), speeds)
        self._turns = [self._constant(turn(angles), np.float32) for turn in (np.cos, np.sin)]
        first = self.op("Equal", "positions", self._constant(0, np.int64))
        self._is_start = self.reshaped(first, 0, 0, 1)

    def op(self, kind: str, *inputs: str, **attributes: Any) -> str:
        name = f"{kind}{len(self._nodes)}"
        self._nodes.append(helper.make_node(kind, inputs, [name], **attributes))
        return name

    def reshaped(self, values: str, *shape: int) -> str:
        return self.op("Reshape", values, self._constant(shape, np.int64))

    def starting_with(self, exact: np.ndarray, values: str) -> str:
        return self.op("Where", self._is_start, self._constant(exact, np.float32), values)

    def normalised(self, state: str) -> str:
        """The gains are in the weights."""
        ones = self._constant(np.ones(self._sizes.width), np.float32)
        return self.op("SimplifiedLayerNormalization", state, ones, epsilon=self._sizes.epsilon)

    def project(self, values: str, matrix: Matrix) -> str:
        largest = self.op("ReduceMax", self.op("Abs", values), axes=[-1])
        largest = self.op("Max", largest, self._constant(1e-20, np.float32))
        step, zero = self._constant(1 / 127, np.float32), self._constant(128, np.uint8)
        rounded = self.op("QuantizeLinear", self.op("Div", values, largest), step, zero)
        name = f"weights{len(self._weights)}"
        self._weights[name] = matrix.values
        scales = self._constant(matrix.scales, np.float32)
        products = self.op(
            "MatMulIntegerToFloat", rounded, name, step, scales, zero, domain=_CONTRIBUTED
        )
        return self.op("Mul", products, largest)

    def attend(self, joined: str) -> str:
        """Each head of keys and values serves a group of heads of queries."""
        width, n_key_heads, head = self._sizes.width, self._sizes.n_key_heads, self._sizes.head
        queries, keys, values = self._split(joined, width, *[n_key_heads * head] * 2)
        queries = self._by_head(self._turned(queries), [0, 2, 3, 1, 4])
        keys = self._by_head(self._turned(keys), [0, 2, 3, 4, 1])
        scores = self.op("FusedMatMul", queries, keys, alpha=head**-0.5, domain=_CONTRIBUTED)
        shares = self.op("Softmax", self.op("Add", scores, "mask"))
        mixed = self.op("MatMul", shares, self._by_head(values, [0, 2, 3, 1, 4]))
        return self.reshaped(self.op("Transpose", mixed, perm=[0, 3, 1, 2, 4]), 0, 0, width)

    def gate(self, joined: str) -> str:
        gates, values = self._split(joined)
        gated = self.op("Mul", self.op("QuickGelu", gates, alpha=1.0, domain=_CONTRIBUTED), values)
        blocks = self.reshaped(gated, 0, 0, -1, BLOCK)
        rotation = self._constant(ROTATION, np.float32)
        return self.reshaped(self.op("MatMul", blocks, rotation), 0, 0, -1)

    def session(self, output: str) -> Any:
        graph = helper.make_graph(
            self._nodes,
            "reader",
            [helper.make_tensor_value_info(name, kind, None) for name, kind in _INPUTS.items()],
            [helper.make_tensor_value_info(output, TensorProto.FLOAT, None)],
            [*self._constants.values(), *map(self._external, self._weights)],
        )
        versions = [helper.make_opsetid("", 17), helper.make_opsetid(_CONTRIBUTED, 1)]
        model = helper.make_model(graph, opset_imports=versions, ir_version=9)
        options = onnxruntime.SessionOptions()
        # Its threads would not survive a fork, and how they share a sum could change it.
        options.intra_op_num_threads = 1
        options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
        options.enable_mem_pattern = False
        options.log_severity_level = 4
        values = list(map(onnxruntime.OrtValue.ortvalue_from_numpy, self._weights.values()))
        options.add_external_initializers(list(self._weights), values)
        providers = ["CPUExecutionProvider"]
        return onnxruntime.InferenceSession(model.SerializeToString(), options, providers)

    def _constant(self, value: Any, dtype: type) -> str:
        array: np.ndarray = np.asarray(value, dtype)
        key = repr((array.dtype, array.shape)).encode() + array.tobytes()
        if key not in self._constants:
            self._constants[key] = numpy_helper.from_array(array, f"c{len(self._constants)}")
        return self._constants[key].name

    def _external(self, name: str) -> Any:
        tensor = TensorProto(name=name, data_type=TensorProto.INT8, dims=self._weights[name].shape)
        tensor.data_location = TensorProto.EXTERNAL
        tensor.external_data.add(key="location", value=name)
        return tensor

    def _split(self, values: str, *widths: int) -> list[str]:
        """In halves, if no widths are given."""
        names = [f"part{len(self._nodes)}.{k}" for k in range(len(widths) or 2)]
        inputs = [values, self._constant(widths, np.int64)] if widths else [values]
        self._nodes.append(helper.make_node("Split", inputs, names, axis=-1))
        return names

    def _turned(self, values: str) -> str:
        inputs = values, "positions", *self._turns
        return self.op("RotaryEmbedding", *inputs, interleaved=1, domain=_CONTRIBUTED)

    def _by_head(self, values: str, order: list[int]) -> str:
        grouped = self.reshaped(values, 0, 0, self._sizes.n_key_heads, -1, self._sizes.head)
        return self.op("Transpose", grouped, perm=order)
