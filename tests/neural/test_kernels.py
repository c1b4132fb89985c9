"""Every kernel gives the same scores to the last bit, and so the same decisions."""

import platform
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from plainspoken.core.catalog import find_model
from plainspoken.neural import features
from plainspoken.neural.lstm import network
from plainspoken.neural.lstm.layers import Layers, for_bytes, run_layers
from plainspoken.text.tokens import tokenize

CROSS_COMPILER, EMULATOR = "aarch64-linux-gnu-gcc", "qemu-aarch64"
SAID = ["Um, we we agree.", "", "So", "I went to the, uh, to a st- store and, you know, bought it."]

pytestmark = pytest.mark.skipif(not network.kernel_names(), reason="not compiled")


def bundled():
    english = network.Network.from_files(find_model("en", None, "hybrid")[0].files)
    speech = [tokenize(text, "en").utterance for text in SAID]
    lengths = np.array([len(each.words) for each in speech], np.int32)
    return english.layers, *features.encode(speech, english.vocabulary), lengths


def made_up(width, saturated=False):
    """A saturated network has every input and weight at its largest, where narrow sums would overflow."""
    chance, lengths = np.random.default_rng(width), np.array([7, 0, 1, 12, 2, 1, 1, 3, 2, 1, 0, 5, 1, 4, 0], np.int32)

    def floats(*shape, around=0.0, spread=1.0):
        return chance.normal(around, spread, shape).astype(np.float32)

    def weights(inputs):
        if saturated:
            return chance.choice([-63, 63], (4 * width, 1)).repeat(inputs, axis=1).astype(np.int8)
        return chance.integers(-63, 64, (4 * width, inputs), np.int8)

    scale = 1e-4 if saturated else 3e-3
    passes = [(weights(n * width), floats(4 * width, spread=scale), floats(4 * width)) for n in (2, 2, 3, 3)]
    table = chance.integers(-127, 128, (30, width), np.int8), floats(30, spread=0.003)
    dense = floats(9, width, spread=0.3), floats(width, around=50.0 * saturated)
    layers = Layers(*table, *dense, floats(7, 2 * width, spread=0.2), floats(7), passes)
    return layers, chance.integers(0, 30, (40, 4), np.int32), np.maximum(floats(40, 9), 0), lengths


@pytest.fixture(scope="module")
def cases():
    return [bundled(), made_up(16), made_up(48), made_up(32, saturated=True)]


def scores(name, layers, *speech):
    return network.kernel.Kernel(layers, name).run(*speech)


def test_the_kernels_here_agree_with_each_other_and_nearly_with_numpy(cases):
    names = network.kernel_names()
    assert names[-1] == "plain C"
    assert names[0].startswith("NEON") == (platform.machine() in ("arm64", "aarch64"))
    for case in cases:
        assert len({scores(name, *case).tobytes() for name in names}) == 1
        assert np.allclose(scores(names[0], *case), run_layers(*case), atol=0.1)


def as_input(layers, rows, dense, lengths):
    """What run_kernel.c reads."""
    sizes = np.array([*layers.dense.shape[::-1], len(layers.output), len(lengths), *rows.shape], np.int32)
    passes = [array for each in layers.passes for array in for_bytes(each)]
    arrays = [sizes, *layers[:-1], *passes, rows, dense, lengths]
    return b"".join(np.int32(array.nbytes).tobytes() + array.tobytes() for array in arrays)


@pytest.mark.skipif(not (shutil.which(CROSS_COMPILER) and shutil.which(EMULATOR)), reason="needs an ARM emulator")
@pytest.mark.parametrize(
    ("architecture", "names"), [("armv8-a", ["NEON", "plain C"]), ("armv8.2-a+dotprod", ["NEON with dot products"])]
)
def test_the_kernels_on_arm_agree_with_the_one_here(cases, tmp_path, architecture, names):
    program, source = tmp_path / "kernel", Path(__file__).with_name("run_kernel.c")
    flags = ["-O2", "-ffp-contract=off", f"-march={architecture}", "-static", "-Wall", "-Werror"]
    subprocess.run([CROSS_COMPILER, *flags, "-I", Path(network.__file__).parent, source, "-o", program], check=True)
    for number, name in enumerate(names):
        for case in cases:
            printed = subprocess.check_output([EMULATOR, program, str(number)], input=as_input(*case))
            assert printed == f"{name}\n".encode() + scores(network.kernel_names()[0], *case).tobytes()
