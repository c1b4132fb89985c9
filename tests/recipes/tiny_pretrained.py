"""A tiny pretrained file with random weights, in the layout of `e5-small-q4.bin`."""

import struct
from itertools import accumulate
from string import ascii_lowercase

import numpy as np

WIDTH, DEPTH = 32, 2
PIECES = ["<s>", "<pad>", "</s>", "<unk>", "▁", *ascii_lowercase, *"äöüß,.?-", "...", *"我你他们房子看见一个呃"]
PIECES += [*(f"▁{letter}" for letter in ascii_lowercase), "▁the", "▁The", "▁unused", "我们", "我們", "<mask>"]


def _tensors(random):
    def floats(*shape, mean=0.0):
        return (mean + 0.1 * random.normal(size=shape)).astype("<f4").tobytes()

    def blocks(rows, columns):
        scale = np.float16(0.04).tobytes()
        return b"".join(scale + random.bytes(16) for _ in range(rows * columns // 32))

    yield from {
        "emb.word": blocks(len(PIECES), WIDTH),
        "emb.pos": floats(512, WIDTH),
        "emb.type": floats(2, WIDTH),
    }.items()
    for norm in ("emb.ln", *(f"l{layer}.{name}" for layer in range(DEPTH) for name in ("aln", "oln"))):
        yield from ((f"{norm}.w", floats(WIDTH, mean=1)), (f"{norm}.b", floats(WIDTH)))
    shapes = dict.fromkeys(("q", "k", "v", "ao"), (WIDTH, WIDTH)) | {"fi": (4 * WIDTH, WIDTH), "fo": (WIDTH, 4 * WIDTH)}
    for layer in range(DEPTH):
        for name, shape in shapes.items():
            yield from ((f"l{layer}.{name}.w", blocks(*shape)), (f"l{layer}.{name}.b", floats(shape[0])))


def write_pretrained(path):
    tensors, letters = dict(_tensors(np.random.default_rng(0))), [piece.encode() for piece in PIECES]
    head = b"E5S1" + struct.pack("<I7ifi", 1, WIDTH, DEPTH, 1, 4 * WIDTH, len(PIECES), 512, 2, 1e-12, 32)
    head += struct.pack("<5iQ", len(PIECES), 0, 2, 1, 3, sum(map(len, letters)))
    head += np.array([0, *accumulate(map(len, letters))], "<u4").tobytes() + np.full(len(PIECES), -5, "<f4").tobytes()
    head += b"".join(letters) + struct.pack("<iIi", 0, 0, len(tensors))
    start = len(head) + sum(len(name) + struct.calcsize("<HBIQQ") for name in tensors)
    for name, data in tensors.items():
        head += struct.pack("<H", len(name)) + name.encode() + struct.pack("<BIQQ", 0, 0, start, len(data))
        start += len(data)
    path.write_bytes(head + b"".join(tensors.values()))
    return path
