"""The files of version 1, and copies of them with a change."""

import io
import json
import zipfile
from pathlib import Path

import numpy as np

VERSION_1 = Path(__file__).parent / "version-1"


def members_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def write_members(path, members):
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return path


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


def changed(source, target, keys=None, members=None):
    """Copy a file with other values for dotted keys of its manifest, and other members."""
    whole = members_of(VERSION_1 / source)
    manifest = json.loads(whole["lopviz.json"])
    for key, value in (keys or {}).items():
        *parents, last = key.split(".")
        place = manifest
        for parent in parents:
            place = place[parent]
        place[last] = value
    return write_members(target, whole | {"lopviz.json": json.dumps(manifest)} | (members or {}))
