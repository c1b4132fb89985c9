"""Remove fillers, repetitions, corrections and false starts from transcripts.

The names in `__all__` are the public API. Every submodule is private.
"""

from plainspoken.batch.api import clean_file, clean_result
from plainspoken.core.errors import (
    InputError,
    LanguageError,
    ModelError,
    OptionError,
    PlainspokenError,
    PlainspokenWarning,
)
from plainspoken.core.results import Analysis, Removal
from plainspoken.pipeline.cleaner import Cleaner, clean
from plainspoken.pipeline.speech_model import SpeechModel
from plainspoken.pipeline.stream import Stream
from plainspoken.training.api import align, train

__version__ = "0.3.0"
__all__ = [
    "Analysis",
    "Cleaner",
    "InputError",
    "LanguageError",
    "ModelError",
    "OptionError",
    "PlainspokenError",
    "PlainspokenWarning",
    "Removal",
    "SpeechModel",
    "Stream",
    "align",
    "clean",
    "clean_file",
    "clean_result",
    "train",
]
