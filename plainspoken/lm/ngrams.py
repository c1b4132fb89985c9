"""A back-off n-gram model as arrays, and its two file forms: ours and ARPA."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from plainspoken.core.store import pack_arrays, unpack_arrays

if TYPE_CHECKING:
    from numpy.typing import NDArray

SPECIAL_WORDS = ("<unk>", "<s>", "</s>")
UNKNOWN, BEGIN, END = range(3)
_STEPS_PER_NAT = 64


def pack_words(words: list[str]) -> NDArray[np.uint8]:
    return np.frombuffer("\n".join(words).encode(errors="surrogatepass"), np.uint8)


def unpack_words(packed: NDArray[np.uint8]) -> list[str]:
    return packed.tobytes().decode(errors="surrogatepass").split("\n") if len(packed) else []


def narrowed(numbers: NDArray[np.integer]) -> NDArray[np.integer]:
    return numbers.astype(np.min_scalar_type(int(numbers.max(initial=0))))


@dataclass(frozen=True)
class Ngrams:
    """A trie in breadth-first order: the empty n-gram, each word of the vocabulary, the bigrams, and so on."""

    order: int
    vocabulary: list[str]
    words: NDArray[np.int32]
    """Each n-gram's last word."""
    children: NDArray[np.int32]
    """How many n-grams continue each one."""
    costs: NDArray[np.float32]
    backoffs: NDArray[np.float32]

    def first_children(self) -> NDArray[np.int32]:
        first = np.ones(len(self.children) + 1, np.int32)
        first[1:] += np.cumsum(self.children, dtype=np.int32)
        return first

    def pack(self) -> bytes:
        """Bytes for a model file. Costs are rounded to 1/64."""
        return pack_arrays(
            {
                "order": np.array(self.order),
                "vocabulary": pack_words(self.vocabulary),
                "words": narrowed(self.words),
                "children": narrowed(np.trim_zeros(self.children, "b")),
                "costs": np.rint(self.costs * _STEPS_PER_NAT).astype(np.int16),
                "backoffs": np.rint(self.backoffs[self.children > 0] * _STEPS_PER_NAT).astype(np.int16),
            }
        )

    @classmethod
    def unpack(cls, data: bytes) -> Ngrams:
        arrays = unpack_arrays(data)
        vocabulary, words = unpack_words(arrays["vocabulary"]), arrays["words"].astype(np.int32)
        children, backoffs = np.zeros(len(words), np.int32), np.zeros(len(words), np.float32)
        children[: len(arrays["children"])] = arrays["children"]
        backoffs[children > 0] = arrays["backoffs"] / np.float32(_STEPS_PER_NAT)
        costs = arrays["costs"].astype(np.float32) / np.float32(_STEPS_PER_NAT)
        # The compiled queries check no index.
        sizes_agree = children.sum() + 1 == len(words) == len(costs) and children[0] == len(vocabulary) > END
        if not sizes_agree or children.min() < 0 or not 0 <= words.min() <= words.max() < len(vocabulary):
            raise ValueError("the language model's arrays do not fit together")
        return cls(int(arrays["order"]), vocabulary, words, children, costs, backoffs)

    def arpa_lines(self) -> Iterator[str]:
        parents = np.repeat(np.arange(len(self.words)), self.children).tolist()
        texts: list[tuple[str, ...]] = [()]
        sections: list[list[str]] = [[] for _ in range(self.order)]
        logs, backoffs = ((0.0 - array / math.log(10)).tolist() for array in (self.costs, self.backoffs))
        for entry, (parent, word) in enumerate(zip(parents, self.words[1:].tolist(), strict=True), 1):
            text = (*texts[parent], self.vocabulary[word])
            texts.append(text)
            backoff = f"\t{backoffs[entry]:.7g}" if len(text) < self.order else ""
            sections[len(text) - 1].append(f"{logs[entry]:.7g}\t{' '.join(text)}{backoff}\n")
        yield "\\data\\\n"
        yield from (f"ngram {order}={len(lines)}\n" for order, lines in enumerate(sections, 1))
        for order, lines in enumerate(sections, 1):
            yield f"\n\\{order}-grams:\n"
            yield from lines
        yield "\n\\end\\\n"
