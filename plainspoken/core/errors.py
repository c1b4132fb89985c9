"""The exceptions that the library raises. A message is one line: the file, the place, and the cure."""


class PlainspokenError(Exception):
    """The base of every error that Plainspoken raises on purpose."""


class InputError(PlainspokenError):
    """A transcript, corpus or settings file cannot be read, or an output cannot be written."""


class LanguageError(InputError):
    """The text is in a language that has no model."""


class ModelError(PlainspokenError):
    """A model is missing, damaged, half-written, or from a newer release."""


class OptionError(PlainspokenError, ValueError):
    """An argument has a value that is not allowed."""


class PlainspokenWarning(UserWarning):
    """Some speech was left as it is: a turn in a language with no model, or a second copy of the words."""
