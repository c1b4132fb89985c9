"""Remove fillers, repetitions, corrections and false starts from transcripts.

The names in `__all__` are the public API. Every submodule is private.
"""

from plainspoken._cleaner import Cleaner, clean
from plainspoken._errors import InputError, LanguageError, ModelError, OptionError, PlainspokenError
from plainspoken._recognition import SpeechModel, align
from plainspoken._results import Analysis, Removal
from plainspoken._stream import Stream
from plainspoken._training import train
from plainspoken.batch.api import clean_file, clean_result

__version__ = "0.1.0"
__all__ = [
    "Analysis",
    "Cleaner",
    "InputError",
    "LanguageError",
    "ModelError",
    "OptionError",
    "PlainspokenError",
    "Removal",
    "SpeechModel",
    "Stream",
    "align",
    "clean",
    "clean_file",
    "clean_result",
    "train",
]
