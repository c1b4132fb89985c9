"""NVIDIA NeMo's hypotheses and manifests, and Parakeet as parakeet-mlx writes it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from plainspoken.formats.recognizers.json_fields import letters_at, strings_at, words_at
from plainspoken.formats.recognizers.layout import Copy, Layout


def _parakeet_mlx(data: Any) -> list[Layout]:
    sentences, tokens = strings_at(data, "sentences.*", "text"), words_at(data, "sentences.*.tokens.*")
    return [Layout(sentences, tokens, lambda: [Copy(strings_at(data, "", "text"))])] if sentences and tokens else []


def layouts(data: Any) -> list[Layout]:
    """In a manifest, `text` is the reference for `pred_text`: other speech, and no copy."""
    predicted, text = strings_at(data, "", "pred_text"), strings_at(data, "", "text")
    for prefix in ("timestamp.", "timestep.", ""):
        words = strings_at(data, f"{prefix}word.*", "word", are_words=True)
        segments = strings_at(data, f"{prefix}segment.*", "segment")
        if words or segments:
            break
    if not (predicted or words or segments):
        return _parakeet_mlx(data)
    whole = predicted or text

    def copies() -> Iterator[Copy]:
        yield Copy(whole if segments else [])
        yield Copy(letters_at(data, f"{prefix}char.*", "char"), is_spelled=True)

    return [Layout(segments or whole, words, copies), *([Layout(text, [])] if predicted and text else [])]
