"""Model folders: a manifest and checksummed data files, none of them executable."""

from __future__ import annotations

import hashlib
import io
import json
import os
import shutil
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from plainspoken.core.errors import ModelError

if TYPE_CHECKING:
    from numpy.typing import NDArray

RESOURCES = Path(__file__).parent.parent / "resources"
SHARED = "shared"
"""The folder among the resources that holds, once, each file that several bundled models have."""
RETIRED = "_retired"
"""The folder of models that are no longer offered, but that users' older models refer to."""
FORMAT_VERSION = 2
MANIFEST = "manifest.json"
WORDS_FILE = "network-words.txt"
"""A network's vocabulary, which language detection reads too."""
_CURE = "copy or train the model again"


@dataclass(frozen=True)
class Source:
    """A corpus that a model was trained on."""

    name: str
    licence: str = "unknown"
    credit: str = ""


@dataclass
class Model:
    """The content of a model folder."""

    language: str
    engines: list[str]
    """The engines that run from these files, the best first."""
    files: Mapping[str, bytes]
    settings: dict[str, Any] = field(default_factory=dict)
    training_data: list[Source] = field(default_factory=list)
    folder: Path | None = None


def shared_name(name: str, checksum: str) -> str:
    return checksum[:16] + Path(name).suffix if checksum.isalnum() else name


class _CheckedFiles(Mapping[str, bytes]):
    """Reads a file when it is asked for, and only if it matches its checksum."""

    def __init__(self, folder: Path, checksums: dict[str, str]) -> None:
        self._folder, self._checksums = folder, checksums

    def __getitem__(self, name: str) -> bytes:
        path = self._folder / name
        if name not in self._checksums:
            raise ModelError(f"{self._folder / MANIFEST}: does not list {name}; {_CURE}")
        if not path.exists() and (shared := RESOURCES / SHARED / shared_name(name, self._checksums[name])).exists():
            path = shared
        try:
            data = path.read_bytes()
        except OSError as error:
            raise ModelError(f"{path}: {error.strerror}, so the model is incomplete; {_CURE}") from error
        if hashlib.sha256(data).hexdigest() != self._checksums[name]:
            raise ModelError(f"{path}: damaged or half-written (its checksum differs); {_CURE}")
        return data

    def __contains__(self, name: object) -> bool:
        return name in self._checksums

    def __iter__(self) -> Iterator[str]:
        return iter(self._checksums)

    def __len__(self) -> int:
        return len(self._checksums)


def open_model(folder: Path) -> Model:
    path = folder / MANIFEST
    if not folder.is_dir():
        raise ModelError(f"{folder}: no such model; give a model folder, or a name from `plainspoken info`")
    try:
        manifest = json.loads(path.read_bytes())
        version = manifest["format_version"]
        if version > FORMAT_VERSION:
            raise ModelError(
                f"{path}: format version {version} is newer than this release reads ({FORMAT_VERSION}); "
                "upgrade Plainspoken"
            )
        checksums = {name: str(checksum) for name, checksum in dict(manifest["files"]).items()}
        if any(Path(name).name != name for name in checksums) or not manifest["engines"]:
            raise ValueError("a file outside the folder, or no engine")
        return Model(
            language=str(manifest["language"]),
            engines=[str(name) for name in manifest["engines"]],
            files=_CheckedFiles(folder, checksums),
            settings=dict(manifest["settings"]),
            training_data=[Source(**source) for source in manifest["training_data"]],
            folder=folder,
        )
    except OSError as error:
        raise ModelError(f"{path}: {error.strerror}: not a model, or a half-written one; {_CURE}") from error
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise ModelError(f"{path}: damaged manifest ({type(error).__name__}: {error}); {_CURE}") from error


def check_destination(folder: Path) -> None:
    """Refuse a folder that holds anything but a model, since saving replaces it whole."""
    if not folder.exists():
        return
    if not folder.is_dir():
        raise ModelError(f"{folder}: is a file; choose a new folder for the model")
    present = {path.name for path in folder.iterdir()}
    try:
        present -= {MANIFEST, *open_model(folder).files}
    except ModelError:
        if present:
            raise ModelError(f"{folder}: is neither empty nor a model; choose a new folder") from None
    if present:
        raise ModelError(f"{folder}: holds {min(present)}, which is no part of a model; choose a new folder")


def save_model(model: Model, folder: Path) -> None:
    """Write beside `folder` and rename, so that no reader meets half a model."""
    check_destination(folder)
    target = folder.resolve()
    fresh, old = (target.with_name(f".{target.name}.{os.getpid()}.{role}") for role in ("new", "old"))
    files = dict(sorted(model.files.items()))
    manifest = {
        "format_version": FORMAT_VERSION,
        "language": model.language,
        "engines": model.engines,
        "training_data": [asdict(source) for source in model.training_data],
        "settings": model.settings,
        "files": {name: hashlib.sha256(data).hexdigest() for name, data in files.items()},
    }
    files[MANIFEST] = (json.dumps(manifest, ensure_ascii=False, indent=1) + "\n").encode()
    try:
        fresh.mkdir(parents=True)
        for name, data in files.items():
            with (fresh / name).open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        if target.exists():
            target.rename(old)
        fresh.rename(target)
    except OSError as error:
        raise ModelError(f"{folder}: cannot save the model ({error.strerror}); choose another folder") from error
    finally:
        if old.exists() and not target.exists():
            old.rename(target)
        shutil.rmtree(fresh, ignore_errors=True)
        shutil.rmtree(old, ignore_errors=True)


def pack_arrays(arrays: Mapping[str, NDArray[Any]], compress: bool = False) -> bytes:
    """An `.npz` file without timestamps, so that equal arrays give equal bytes. Uncompressed loads faster."""
    import numpy as np

    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, array in arrays.items():
            entry = zipfile.ZipInfo(f"{name}.npy")
            entry.compress_type = zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
            with archive.open(entry, "w") as file:
                np.lib.format.write_array(file, np.asarray(array), allow_pickle=False)
    return buffer.getvalue()


def unpack_arrays(data: bytes) -> dict[str, NDArray[Any]]:
    import numpy as np

    with np.load(io.BytesIO(data), allow_pickle=False) as archive:
        return dict(archive)
