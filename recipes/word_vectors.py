"""Word vectors from a small recurrent language model: python -m recipes.word_vectors CORPORA LANGUAGE > vectors.txt

It needs PyTorch. The output is in word2vec's text format, for `plainspoken train --word-vectors`.
"""

from __future__ import annotations

import random
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray

from recipes import data
from recipes.tagger_plans import PLANS

WIDTH, ROWS, STEPS, RIVALS, EPOCHS = 100, 64, 16, 256, 3
_LEAST_SEEN = 4


def train(sentences: list[list[str]]) -> tuple[list[str], NDArray[np.float32]]:
    """An Elman network, as in RNNLM, with one matrix for input and output and a sampled softmax."""
    torch.manual_seed(0)
    torch.set_num_threads(1)
    counts = Counter(word for sentence in sentences for word in sentence)
    words = [word for word, seen in counts.most_common() if seen >= _LEAST_SEEN]
    numbers = {word: number for number, word in enumerate(words, 2)}  # 0 is unknown, 1 ends a sentence.
    shuffled = random.Random(0).sample(sentences, len(sentences))
    text = torch.tensor([number for each in shuffled for number in (*[numbers.get(word, 0) for word in each], 1)])
    chances = torch.bincount(text, minlength=len(words) + 2).float() + 1
    text = text[: len(text) // ROWS * ROWS].view(ROWS, -1).T
    vectors, network = torch.nn.Embedding(len(words) + 2, WIDTH), torch.nn.RNN(WIDTH, WIDTH)
    output = torch.nn.Linear(WIDTH, WIDTH)
    torch.nn.init.normal_(vectors.weight, std=0.05)
    optimizer = torch.optim.AdamW(
        [*vectors.parameters(), *network.parameters(), *output.parameters()], 4e-3, fused=True
    )
    for _ in range(EPOCHS):
        state = None
        for at in range(0, len(text) - STEPS, STEPS):
            # Rivals come from the unigram distribution, so a word's vector need not encode its frequency.
            rivals = torch.multinomial(chances, RIVALS, replacement=True)
            rows = vectors(torch.cat([text[at : at + STEPS + 1].flatten(), rivals]))
            said = rows[:-RIVALS].view(STEPS + 1, ROWS, WIDTH)
            hidden, state = network(said[:-1], None if state is None else state.detach())
            guess = output(hidden)
            scores = torch.cat([(guess * said[1:]).sum(-1, keepdim=True), guess @ rows[-RIVALS:].T], -1)
            optimizer.zero_grad()
            (-scores.log_softmax(-1)[..., 0].mean()).backward()
            torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
            optimizer.step()
    found = vectors.weight.detach().numpy()[2:]
    return words, found - found.mean(axis=0)


def word_vectors(corpora: Path, language: str) -> tuple[list[str], NDArray[np.float32]]:
    return train([each.fluent_words() for name in PLANS[language].vector_texts for each in data.load(corpora, name)])


def main(corpora: Path, language: str) -> None:
    words, vectors = word_vectors(corpora, language)
    print(*vectors.shape)
    for word, vector in zip(words, vectors, strict=True):
        print(word, *(f"{value:.4f}" for value in vector))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
