"""Store once each file that several bundled models have: `python -m recipes.share`. Run it after any other recipe."""

from __future__ import annotations

import argparse
import json
from collections import defaultdict
from pathlib import Path

from plainspoken.core.store import MANIFEST, RESOURCES, SHARED, shared_name


def share_files(resources: Path) -> None:
    """Also gives a file back to its model, or deletes it, when the others have been rebuilt without it."""
    places = defaultdict(list)
    for manifest in sorted(resources.glob(f"*/*/{MANIFEST}")):
        for name, checksum in json.loads(manifest.read_bytes())["files"].items():
            places[resources / SHARED / shared_name(name, checksum)].append(manifest.with_name(name))
    (resources / SHARED).mkdir(exist_ok=True)
    for shared, paths in places.items():
        home = shared if len(paths) > 1 else paths[0]
        for copy in (shared, *paths):
            if copy != home and copy.exists():
                copy.replace(home)
    for orphan in set((resources / SHARED).iterdir()) - set(places):
        orphan.unlink()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=RESOURCES, help="the folder of the bundled models")
    share_files(parser.parse_args().output)
